"""The CPU seconds of a trainer, without those of compiling or loading its kernels."""

import contextlib
import time
from collections.abc import Iterator

from numba.core import event  # noqa: TID251 (this module is in Numba's reference manual)

_UNTIMED = "evornn:untimed"


@contextlib.contextmanager
def untimed() -> Iterator[None]:
    """Leaves a block out of any running stopwatch."""
    with event.trigger_event(_UNTIMED):
        yield


class Stopwatch(event.Listener):
    seconds = 0.0
    _pauses = 0

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        with event.install_listener("numba:compiler_lock", self), event.install_listener(_UNTIMED, self):
            self.seconds -= time.process_time()
            yield
            self.seconds += time.process_time()

    def on_start(self, _: object) -> None:
        if self._pauses == 0:
            self.seconds += time.process_time()
        self._pauses += 1

    def on_end(self, _: object) -> None:
        self._pauses -= 1
        if self._pauses == 0:
            self.seconds -= time.process_time()
