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
    """Ends a call that took too long. It is not an Exception, which the user's loop might catch."""


@contextlib.contextmanager
def watching() -> Iterator[None]:
    """Turns `limited` on. Only the main thread can be interrupted, and only if no other timer is set."""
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
