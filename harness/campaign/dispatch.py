"""Send runs to a pool, and store each record as it comes."""

from collections import deque
from collections.abc import Callable

from harness.campaign.observer import Observer
from harness.campaign.resuming import Agenda
from harness.campaign.runs import Run
from harness.campaign.selection import Selection
from harness.execution.isolation.task import Outcome, Task
from harness.execution.pool import TICK, Pool
from harness.results.records import Record
from harness.results.store import Store


def dispatch(
    agenda: Agenda, store: Store, pool: Pool, observer: Observer, interrupted: Callable[[], bool]
) -> int:
    """Return how many runs are left, which is none unless it was interrupted."""
    selection, waiting = agenda.selection, deque(enumerate(agenda.runs))
    active: dict[int, tuple[Run, Task]] = {}

    def collect(timeout: float) -> None:
        for number, outcome in pool.collect(timeout):
            # The signal that stops a campaign may have reached a solver too.
            if not (outcome.cancelled or (interrupted() and outcome.result.status == "error")):
                run, task = active.pop(number)
                observer.finished(run, _keep(selection, store, run, task, outcome))

    try:
        while (waiting or active) and not interrupted():
            while waiting and pool.has_room() and not interrupted():
                number, run = waiting.popleft()
                active[number] = run, (task := _task(selection, store, run))
                observer.submitted(run, pool.submit(number, task))
            collect(TICK)
            observer.tick(pool.slots())
    finally:
        pool.close()
    collect(0)
    return len(waiting) + len(active)


def _task(selection: Selection, store: Store, run: Run) -> Task:
    instance = selection.plan.cases[run.subject].instance()
    proof = store.partial_proof(run.file_name) if run.wants_proof else None
    return run.task(instance, selection.extensions, selection.resources.memory_limit, proof)


def _keep(selection: Selection, store: Store, run: Run, task: Task, outcome: Outcome) -> Record:
    """The record is written last, so that the files it names are there."""
    files = {"log": store.save_log(run.file_name, outcome.log)}
    if task.proof and outcome.verified is not None:
        files["proof"], files["proof_hash"] = store.save_proof(run.file_name, task.proof)
    record = run.record(outcome, selection.request.command, suite=selection.suite, **files)
    store.append(record)
    return record
