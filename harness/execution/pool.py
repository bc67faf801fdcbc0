"""Where runs are made: the interface that a campaign drives, and this machine's workers."""

import threading
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Protocol

from harness.execution.isolation.reserve import Reserve
from harness.execution.isolation.task import Outcome, Task, Watch
from ksubgraph import InputError

# Seconds between looks at Ctrl-C and the display, when no run ends.
TICK = 0.1


class Pool(Protocol):
    """Tasks are known by the numbers that they were submitted with."""

    def slots(self) -> int:
        """How many runs can be made at once, at present."""

    def has_room(self) -> bool: ...

    def submit(self, number: int, task: Task) -> Watch: ...

    def collect(self, timeout: float) -> list[tuple[int, Outcome]]:
        """The outcomes that are ready, waiting a while for the first. Each is given once."""

    def close(self) -> None:
        """Stop whatever still runs. What had finished can still be collected."""


class LocalPool:
    """A thread for each job, which does little but wait for its worker.

    Workers end with the pool, unless they come from a `reserve` that outlasts it.
    """

    def __init__(self, jobs: int, *, pin: bool = False, reserve: Reserve | None = None) -> None:
        self._jobs, self._own = jobs, Reserve(pin=pin)
        self._reserve = reserve or self._own
        self._threads = ThreadPoolExecutor(jobs)
        self._running: dict[Future[Outcome], int] = {}
        self._closing = threading.Event()

    @property
    def closed(self) -> bool:
        return self._closing.is_set()

    def slots(self) -> int:
        return self._jobs

    def has_room(self) -> bool:
        return len(self._running) < self._jobs

    def submit(self, number: int, task: Task) -> Watch:
        watch = Watch(self._closing.is_set)
        self._running[self._threads.submit(self._run, task, watch)] = number
        return watch

    def collect(self, timeout: float) -> list[tuple[int, Outcome]]:
        done, _ = wait(self._running, timeout, FIRST_COMPLETED)
        return [(self._running.pop(future), future.result()) for future in done]

    def close(self) -> None:
        self._closing.set()
        self._threads.shutdown()
        self._own.close()

    def _run(self, task: Task, watch: Watch) -> Outcome:
        try:
            with self._reserve.take() as supervisor:
                return supervisor.run(task, watch)
        except OSError as error:
            raise InputError(f"cannot run a worker: {error.strerror}. Try fewer --jobs") from None
