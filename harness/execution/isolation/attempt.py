"""One task in one worker: follow its messages, hold it to its limits, and say how it ended."""

import math
import signal
import time
from dataclasses import replace

from harness.execution.isolation.log import Log
from harness.execution.isolation.process import Message, WorkerProcess
from harness.execution.isolation.task import GRACE, Outcome, Task, Watch
from harness.units import duration, size
from ksubgraph.core.statuses import Ending
from methods.runtime.execution import Exit
from methods.runtime.ledger import Event, Ledger

# Early enough for the kill to land within the grace.
KILL_AFTER_LIMIT = GRACE - 0.1
# Seconds between looks at memory. A run can overshoot its limit by what it takes in this time.
SAMPLE_INTERVAL = 0.05
# Seconds for a worker to tidy up after a run. What the method left behind can make it hang there.
TIDYING_LIMIT = 60.0
# Seconds for an interrupted run to save its checkpoint. After that the save before it stands.
SAVING_LIMIT = 30.0
# A batch system or a shutdown sends these to every process, and may reach the worker first. So its
# death is a fault only if the harness is not stopped within this many seconds.
STOP_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)
STOP_PATIENCE = 1.0
# A message is one line of a record; the log has the rest.
LONGEST_MESSAGE = 1000


class Attempt:
    """After `make`, the worker has been ended unless `reusable`."""

    def __init__(self, process: WorkerProcess, task: Task, watch: Watch) -> None:
        self.process, self.task, self.watch = process, task, watch
        self.ledger = watch.ledger = Ledger(task.instance, task.time_limit)
        self.reusable = False
        self.memory_growth = 0
        self._log = Log()
        self._deadline = time.monotonic() + task.warm_up_limit
        self._exit: Exit | None = None
        self._done = self._cancelled = False
        self._cpu_before = self._cpu_seconds = 0.0
        self._peak_memory = 0
        self._verified: bool | None = None
        self._proof_fault: str | None = None

    def make(self) -> Outcome:
        self.watch.phase, self.watch.started, self.watch.paused_at = "starting", None, None
        stop = None
        try:
            self.process.send(self.task)
            stop = self._follow()
        finally:
            if not self.reusable:
                self._take(self.process.end(self._log))
        if not self._done:
            self._account_for(stop or self._death())
        return self._outcome()

    def _follow(self) -> Exit | None:
        """Return when the task is done or its worker is dead, or with the reason to kill it."""
        next_sample = time.monotonic() + SAMPLE_INTERVAL
        while True:
            wait = min(next_sample, self._deadline) - time.monotonic()
            self._take(self.process.receive(self._log, max(wait, 0)))
            if time.monotonic() >= self._deadline and not self._done:
                # Valuing a large subset takes seconds, in which the run may have ended in time.
                self._take(self.process.receive(self._log, 0))
            if self._done or not self.process.alive:
                return None
            if self.watch.cancelled():
                self._await_last_save()
                return self._cancel()
            if time.monotonic() >= self._deadline:
                self._sample()
                return self._overdue()
            if time.monotonic() >= next_sample:
                if excess := self._sample():
                    return excess
                next_sample = time.monotonic() + SAMPLE_INTERVAL

    def _await_last_save(self) -> None:
        if self.task.checkpoint is None or self.watch.phase != "running" or self._exit:
            return
        self.process.interrupt()
        deadline = time.monotonic() + SAVING_LIMIT
        while self._exit is None and self.process.alive and time.monotonic() < deadline:
            self._take(self.process.receive(self._log, SAMPLE_INTERVAL))

    def _take(self, messages: list[Message]) -> None:
        watch = self.watch
        for message in messages:
            match message:
                case ["event", kind, seconds, payload] if self._exit is None:
                    self.ledger.add(Event(kind, seconds, payload))
                case ["compiling"] if watch.paused_at is not None:
                    watch.compiled = "compiling"
                case ["compiling"]:
                    watch.compiled = watch.phase
                    if watch.phase == "starting":
                        watch.phase = "compiling"
                    elif watch.phase == "running":
                        self._log.note("numba compiled on the clock: the method needs a warm-up")
                case ["started", started, cpu_before]:
                    watch.phase, self._peak_memory = "running", 0
                    self._run_clock(started, cpu_before)
                case ["paused", seconds]:
                    watch.paused_at = seconds
                    self._deadline = time.monotonic() + self.task.warm_up_limit
                case ["resumed", started, cpu_before]:
                    self._run_clock(started, cpu_before)
                case ["ended", exit_, cpu_seconds, peak_memory]:
                    self._exit, self._cpu_seconds = Exit(*exit_), cpu_seconds
                    self._peak_memory = max(self._peak_memory, peak_memory or 0)
                    self._deadline = time.monotonic() + TIDYING_LIMIT
                case ["verifying"]:
                    watch.phase, self._deadline = "verifying", math.inf
                case ["verified", fault]:
                    self._verified, self._proof_fault = fault is None, fault
                    self._deadline = time.monotonic() + TIDYING_LIMIT
                case ["done", growth, clean]:
                    self._done, self.memory_growth = True, growth
                    self.reusable = clean and self.process.alive

    def _run_clock(self, started: float, cpu_before: float) -> None:
        """After a pause, both are later by what the pause took."""
        self.watch.started, self.watch.paused_at, self._cpu_before = started, None, cpu_before
        self._deadline = started + self.ledger.time_limit + KILL_AFTER_LIMIT

    def _sample(self) -> Exit | None:
        limit = self.task.memory_limit
        memory, cpu = self.process.usage.sample(limit)
        if self._exit is None:
            self._peak_memory = max(self._peak_memory, memory)
            if self.watch.started is not None and self.watch.paused_at is None:
                self._cpu_seconds = max(self._cpu_seconds, cpu - self._cpu_before)
        if limit is not None and memory > limit:
            return self._stop("memory_limit", f"killed at {size(memory)}, over its {size(limit)}")
        return None

    def _overdue(self) -> Exit:
        if self.watch.started is None or self.watch.paused_at is not None:
            return self._stop("error", f"killed after {duration(self.task.warm_up_limit)}")
        return self._stop("time_limit", "killed: it did not stop at its limit")

    def _death(self) -> Exit:
        death = self._stop("error", _cause_of_death(self.process.status))
        if -(self.process.status or 0) in STOP_SIGNALS:
            deadline = time.monotonic() + STOP_PATIENCE
            while time.monotonic() < deadline:
                if self.watch.cancelled():
                    return self._cancel()._replace(seconds=death.seconds)
                time.sleep(SAMPLE_INTERVAL)
        return death

    def _cancel(self) -> Exit:
        self._cancelled = True
        if self.task.checkpoint and self._exit and self._exit.ending == "time_limit":
            self._exit = self._exit._replace(message="interrupted")
        return self._stop("time_limit", "interrupted")

    def _stop(self, ending: Ending, cause: str) -> Exit:
        return Exit(ending, self.watch.elapsed, cause)

    def _account_for(self, stop: Exit) -> None:
        """The worker never finished: blame whichever part of the task it was at."""
        if self._exit is None:
            early = self.watch.started is None and not self._cancelled
            self._exit = stop._replace(message=f"in its warm-up, {stop.message}") if early else stop
        elif self.watch.phase == "verifying" and self._verified is None:
            if stop.ending == "time_limit":  # the check has no limit: it was cut short from here
                return
            self._verified, self._proof_fault = False, f"in the check, {stop.message}"

    def _outcome(self) -> Outcome:
        assert self._exit
        result = self.ledger.result(*self._exit)
        if self._proof_fault and result.status != "invalid":
            result = replace(result, message=f"its proof failed: {self._proof_fault}")
        if result.message and result.status != "unsupported":
            self._log.note(result.message)
        if result.message and len(result.message) > LONGEST_MESSAGE:
            result = replace(result, message=result.message[:LONGEST_MESSAGE] + "...")
        return Outcome(
            result,
            cpu_seconds=self._cpu_seconds,
            peak_memory=self._peak_memory or None,
            memory_limit=self.task.memory_limit,
            log=bytes(self._log),
            verified=self._verified,
            cancelled=self._cancelled and (not self._done or result.message == "interrupted"),
        )


def _cause_of_death(status: int | None) -> str:
    if status is None:
        return "its worker was killed from outside"
    if status >= 0:
        return f"its process exited with status {status}"
    name = signal.Signals(-status).name if -status in list(signal.Signals) else f"signal {-status}"
    if -status == signal.SIGKILL:
        return f"its process was killed from outside by {name}, perhaps for want of memory"
    return f"its process died of {name} ({signal.strsignal(-status)})"
