"""Send a plan's runs to a pool, and store each record as it comes."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from harness.campaign.plan import Plan
from harness.display.progress import Progress
from harness.execution.extensions import Extensions
from harness.execution.isolation.task import Outcome, Task
from harness.execution.pool import TICK, Pool
from harness.results.records import Run, make_record
from harness.results.store import Store


@dataclass(frozen=True)
class Dispatcher:
    """The fields after `store` are the same for every run."""

    plan: Plan
    store: Store
    extensions: Extensions
    memory_limit: int | None
    suite: str | None
    command: Sequence[str]

    def make(
        self, runs: Iterable[Run], pool: Pool, progress: Progress, interrupted: Callable[[], bool]
    ) -> int:
        """Return how many runs are left, which is none unless it was interrupted."""
        waiting = deque(enumerate(runs))
        active: dict[int, tuple[Run, Task]] = {}

        def collect(timeout: float) -> None:
            for number, outcome in pool.collect(timeout):
                # The signal that stops a campaign may have reached a solver too.
                if not (outcome.cancelled or (interrupted() and outcome.result.status == "error")):
                    progress.finished(number, self._keep(*active.pop(number), outcome))

        try:
            while (waiting or active) and not interrupted():
                while waiting and pool.has_room() and not interrupted():
                    number, run = waiting.popleft()
                    task = self._task(run)
                    active[number] = run, task
                    progress.submitted(number, run, pool.submit(number, task))
                collect(TICK)
                progress.tick(pool.slots())
        finally:
            pool.close()
        collect(0)
        return len(waiting) + len(active)

    def _task(self, run: Run) -> Task:
        instance = self.plan.cases[run.subject].instance()
        proof = self.store.partial_proof(run.file_name) if run.wants_proof else None
        return run.task(instance, self.extensions, self.memory_limit, proof)

    def _keep(self, run: Run, task: Task, outcome: Outcome) -> dict[str, object]:
        """The record is written last, so that the files it names are there."""
        log = self.store.save_log(run.file_name, outcome.log)
        proof = None
        if task.proof and outcome.verified is not None:
            proof = self.store.save_proof(run.file_name, task.proof)
        record = make_record(
            run, outcome, command=self.command, suite=self.suite, log=log, proof=proof
        )
        self.store.append(record)
        return record
