"""Make runs one after another in a warm worker, and replace it whenever it is in doubt."""

import os
import sys
from dataclasses import replace
from pathlib import Path

from harness.execution.isolation.attempt import Attempt
from harness.execution.isolation.cores import Claim
from harness.execution.isolation.log import Log
from harness.execution.isolation.process import WorkerProcess
from harness.execution.isolation.task import Outcome, Task, Watch

# Memory that runs leave behind counts against later ones. Beyond this many bytes, or this share
# of the limit, a new worker is worth its warm-up.
MOST_RETAINED_BYTES = 256 * 2**20
MOST_RETAINED_SHARE = 0.1


class Supervisor:
    """One slot of a local pool or of a Dask worker. Use it from one thread at a time."""

    def __init__(self, *, pin: bool = False) -> None:
        self._pin = pin
        self._claim = Claim(0)
        self._process: WorkerProcess | None = None
        self._setup: tuple[object, ...] | None = None
        self._retained = 0

    def run(self, task: Task, watch: Watch | None = None) -> Outcome:
        """Whatever the method does, this returns an outcome, within the task's limits."""
        watch = watch or Watch()
        # A worker keeps these from its start, and a program may change them between its calls.
        setup = task.threads, task.extensions, Path.cwd(), [*sys.path], {**os.environ}
        if self._setup != setup:
            self.close()
            self._setup = setup
        used = self._process is not None
        outcome = self._attempt(task, watch)
        # Before the clock starts, a used worker may have failed through what came earlier.
        if used and watch.started is None and outcome.result.status in ("error", "memory_limit"):
            outcome = self._attempt(task, watch)
        return replace(outcome, pinned=sorted(self._claim.cores) or None)

    def close(self) -> None:
        self._retire()
        self._claim.release()

    def _attempt(self, task: Task, watch: Watch) -> Outcome:
        if self._process is None:
            if self._pin and not self._claim.cores:
                self._claim = Claim(task.threads)
            self._process, self._retained = WorkerProcess(task.threads, self._claim.cores), 0
        attempt = Attempt(self._process, task, watch)
        self._process = None
        outcome = attempt.make()
        if attempt.reusable:
            self._process = attempt.process
            self._retained += attempt.memory_growth
            share = MOST_RETAINED_SHARE * (task.memory_limit or float("inf"))
            if self._retained > min(MOST_RETAINED_BYTES, share):
                self._retire()
        return outcome

    def _retire(self) -> None:
        if self._process:
            self._process.end(Log())
            self._process = None
