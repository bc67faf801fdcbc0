"""The part that runs inside a Dask worker."""

import pickle
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from distributed import get_client, get_worker

from harness.execution.isolation.reserve import Reserve
from harness.execution.isolation.supervisor import Supervisor
from harness.execution.isolation.task import Outcome, Task, Watch
from harness.execution.machine import fair_share, usable_memory
from methods.runtime.ledger import Ledger

# A run that has outlived two workers is the likeliest cause, and must not take a third.
MOST_STARTS = 2
# Seconds that a warm worker, and its core, are kept for a next run.
IDLE_PATIENCE = 15.0
WAIT_STEP = 0.1


class Reply(NamedTuple):
    outcome: Outcome
    proof: bytes | None = None


def run_remotely(pickled: bytes, tally: list[str], share_memory: bool) -> Reply | None:
    """`tally` is where the scheduler counts the starts of this run. None means cancelled."""
    task: Task = pickle.loads(pickled)
    worker = get_worker()
    capacity, cancelled = worker.state.nthreads, cancellation()
    if share_memory:
        memory = min(worker.memory_manager.memory_limit or usable_memory(), usable_memory())
        task = replace(task, memory_limit=fair_share(memory, max(1, capacity // task.threads)))
    with _SLOTS.take(task.threads, capacity, cancelled) as supervisor:
        if cancelled():
            return None
        client = get_client()
        starts = client.get_metadata(tally, 0)
        if starts >= MOST_STARTS:
            return Reply(lost(task))
        client.set_metadata(tally, starts + 1)
        reply = _make(task, supervisor, Watch(cancelled))
    if reply.outcome.cancelled:
        return None
    note = b"[ksubgraph] an earlier start of this run was lost with its worker\n" * starts
    return reply._replace(outcome=replace(reply.outcome, log=note + reply.outcome.log))


def cancellation() -> Callable[[], bool]:
    """Dask cannot stop the present task, but marks it when its client cancels it or is gone."""
    worker = get_worker()
    key = worker.get_current_task()

    def cancelled() -> bool:
        state = worker.state.tasks.get(key)
        leaving = worker.status.name in ("closing", "closed")
        return leaving or state is None or state.state == "cancelled"

    return cancelled


def lost(task: Task) -> Outcome:
    cause = "the cluster lost the worker that had this run, and then another"
    result = Ledger(task.instance, task.time_limit).result("error", 0.0, cause)
    return Outcome(result, memory_limit=task.memory_limit, log=f"[ksubgraph] {cause}\n".encode())


def _make(task: Task, supervisor: Supervisor, watch: Watch) -> Reply:
    if task.proof is None:
        return Reply(supervisor.run(task, watch))
    with tempfile.TemporaryDirectory(prefix="ksubgraph-") as folder:
        proof = Path(folder, task.proof.name)
        outcome = supervisor.run(replace(task, proof=proof), watch)
        return Reply(outcome, None if outcome.verified is None else proof.read_bytes())


class _Slots:
    """This process's warm workers. Dask counts a task as one thread, so runs are counted here."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._threads_in_use = 0
        self._reserve = Reserve(pin=True, patience=IDLE_PATIENCE)

    @contextmanager
    def take(
        self, threads: int, capacity: int, cancelled: Callable[[], bool]
    ) -> Iterator[Supervisor]:
        with self._changed:
            while self._threads_in_use > max(0, capacity - threads) and not cancelled():
                self._changed.wait(WAIT_STEP)
            self._threads_in_use += threads
        try:
            with self._reserve.take() as supervisor:
                yield supervisor
        finally:
            with self._changed:
                self._threads_in_use -= threads
                self._changed.notify_all()


_SLOTS = _Slots()
