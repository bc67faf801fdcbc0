"""Stop a run's clock whenever numba compiles or loads a kernel, so that none needs a warm-up."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager

from numba.core import event

from methods.runtime.context import Context


@contextmanager
def kernels_off_the_clock(context: Context) -> Iterator[None]:
    with closing(_Pauses(context)) as pauses, event.install_listener("numba:compiler_lock", pauses):
        yield


class _Pauses(event.Listener):
    """numba takes its lock for both, and again for each callee."""

    def __init__(self, context: Context) -> None:
        self._context, self._lock = context, threading.Lock()
        self._open: list[AbstractContextManager[None]] = []

    def on_start(self, _: object) -> None:
        with self._lock:
            self._open.append(pause := self._context.off_the_clock())
            pause.__enter__()

    def on_end(self, _: object) -> None:
        with self._lock:
            if self._open:  # another thread may have been compiling before the run began
                self._open.pop().__exit__(None, None, None)

    def close(self) -> None:
        """Start the clock again, though a thread that is none of the run's is still compiling."""
        while self._open:
            self.on_end(None)
