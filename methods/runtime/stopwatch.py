"""A clock that can be stopped, by several threads at once."""

import threading
from collections.abc import Callable


class Stopwatch:
    """It counts the time of `clock` from when it is made, except while someone holds it."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock, self._holds, self._lock = clock, 0, threading.Lock()
        # The time so far, and the clock's reading when it last went on, to be read as one.
        self._state: tuple[float, float | None] = 0.0, clock()

    @property
    def elapsed(self) -> float:
        before, since = self._state
        return before if since is None else before + self._clock() - since

    def hold(self, on_stop: Callable[[], object] = lambda: None) -> None:
        with self._lock:
            self._holds += 1
            if self._holds == 1:
                self._state = self.elapsed, None
                on_stop()

    def release(self, on_start: Callable[[], object] = lambda: None) -> None:
        with self._lock:
            self._holds -= 1
            if not self._holds:
                self._state = self.elapsed, self._clock()
                on_start()
