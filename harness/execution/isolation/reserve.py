"""Supervisors between runs, with their workers still warm."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from harness.execution.isolation.supervisor import Supervisor


class Reserve:
    """Any thread may take from it. A worker that is idle for `patience` seconds is ended."""

    def __init__(self, *, pin: bool = False, patience: float = math.inf) -> None:
        self._pin, self._patience = pin, patience
        self.forget()

    def forget(self) -> None:
        """Start with none, as the child of a fork must: those that it sees are its parent's."""
        self._lock = threading.Lock()
        self._idle: list[tuple[float, Supervisor]] = []
        self._sweeping = False

    @contextmanager
    def take(self) -> Iterator[Supervisor]:
        with self._lock:
            supervisor = self._idle.pop()[1] if self._idle else Supervisor(pin=self._pin)
        try:
            yield supervisor
        finally:
            with self._lock:
                self._idle.append((time.monotonic(), supervisor))
                if self._patience < math.inf and not self._sweeping:
                    self._sweeping = True
                    threading.Thread(target=self._sweep, daemon=True).start()

    def close(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop()[1].close()

    def _sweep(self) -> None:
        while True:
            time.sleep(1)
            with self._lock:
                while self._idle and time.monotonic() - self._idle[0][0] > self._patience:
                    self._idle.pop(0)[1].close()
                if not self._idle:
                    self._sweeping = False
                    return
