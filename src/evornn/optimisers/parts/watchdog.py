"""Stops a call into a user's code that does not return."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from contextvars import ContextVar
from typing import NoReturn

CALL_SECONDS, IMPORT_SECONDS = 10.0, 60.0
_WATCHING = ContextVar("watching", default=False)


class Overdue(BaseException):
    """Not an Exception, which the loop that it is to end might catch."""


@contextlib.contextmanager
def watching() -> Iterator[None]:
    """Within it, `limited` holds. Only the main thread can be interrupted, and only by a free timer."""
    is_main = threading.current_thread() is threading.main_thread()
    if not (is_main and hasattr(signal, "setitimer")) or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return
    before, token = signal.signal(signal.SIGALRM, _interrupt), _WATCHING.set(True)
    try:
        yield
    finally:
        _WATCHING.reset(token)
        signal.signal(signal.SIGALRM, before)


@contextlib.contextmanager
def limited(seconds: float) -> Iterator[None]:
    if not _WATCHING.get():
        yield
        return
    renew(seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def renew(seconds: float) -> None:
    """Within `limited`, starts its time again."""
    if _WATCHING.get():
        signal.setitimer(signal.ITIMER_REAL, seconds, 1)


def _interrupt(*_: object) -> NoReturn:
    raise Overdue
