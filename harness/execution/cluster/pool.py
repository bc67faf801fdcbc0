"""A Dask cluster as a pool. Only the harness writes records, so none can be written twice."""

import pickle
import threading
import uuid
import warnings
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import NamedTuple

from distributed import Future, KilledWorker

from harness.execution.cluster.connection import CONNECT_TIMEOUT, connect, is_lost
from harness.execution.cluster.remote import Reply, lost, run_remotely
from harness.execution.isolation.task import Outcome, Task, Watch
from ksubgraph import InputError

# Seconds between questions to the scheduler about its workers.
SURVEY_INTERVAL = 1.0
RESUME = "Every finished run is kept, and the same command resumes"


class Submission(NamedTuple):
    task: Task
    watch: Watch
    future: Future


class ClusterPool:
    """Calls that can wait on the network are made in threads, so that Ctrl-C is always heard."""

    def __init__(self, address: str, jobs: int | None, threads: int, *, share_memory: bool) -> None:
        self._address, self._jobs, self._threads = address, jobs, threads
        self._share_memory = share_memory
        self._client = connect(address)
        self._name = f"ksubgraph-{uuid.uuid4().hex}"
        self._submitted: dict[int, Submission] = {}
        self._arrived: SimpleQueue[tuple[int, Reply | BaseException | None]] = SimpleQueue()
        self._closing = threading.Event()
        self._slots = 0
        self._survey()
        threading.Thread(target=self._keep_surveying, daemon=True).start()

    def slots(self) -> int:
        return min(self._slots, self._jobs or self._slots)

    def has_room(self) -> bool:
        # A backlog hides the network's delay, and tells an adaptive cluster to grow.
        return len(self._submitted) < (self._jobs or 2 * self._slots + 1)

    def submit(self, number: int, task: Task) -> Watch:
        self._send(number, task, watch := Watch())
        return watch

    def collect(self, timeout: float) -> list[tuple[int, Outcome]]:
        outcomes: list[tuple[int, Outcome]] = []
        with suppress(Empty):
            while self._closing.is_set() or not outcomes:
                number, reply = self._arrived.get(timeout=timeout)
                task, watch, _ = self._submitted.pop(number)
                if isinstance(reply, Reply):
                    outcomes.append((number, _unpack(task, reply)))
                elif self._closing.is_set():
                    continue
                elif isinstance(reply, KilledWorker):
                    outcomes.append((number, lost(task)))
                elif reply is None:  # its worker gave it up, as it was leaving
                    self._send(number, task, watch)
                else:
                    raise self._failure(reply)
        return outcomes

    def close(self) -> None:
        if self._closing.is_set():
            return
        self._closing.set()
        with suppress(Exception):
            if self._client.status == "running":
                self._client.sync(self._forget_starts, callback_timeout=CONNECT_TIMEOUT)
        with suppress(Exception):
            self._client.close(timeout=CONNECT_TIMEOUT)  # which cancels all that it submitted

    async def _forget_starts(self) -> None:
        await self._client.set_metadata([self._name], {})

    def _send(self, number: int, task: Task, watch: Watch) -> None:
        # As bytes, or Dask would search the task for things of its own.
        arguments = pickle.dumps(task), [self._name, str(number)], self._share_memory
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # "large graph"
                future = self._client.submit(run_remotely, *arguments, pure=False, priority=-number)
        except Exception as error:
            raise self._failure(error) from None
        self._submitted[number] = Submission(task, watch, future)
        future.add_done_callback(
            lambda _: threading.Thread(target=self._fetch, args=(number,), daemon=True).start()
        )

    def _fetch(self, number: int) -> None:
        """If the worker dies before its reply is fetched, this waits for the second start."""
        try:
            self._arrived.put((number, self._submitted[number].future.result()))
        except BaseException as error:
            self._arrived.put((number, error))

    def _failure(self, error: BaseException) -> InputError:
        if is_lost(self._client, error):
            return InputError(f"lost the scheduler at {self._address}. {RESUME}")
        cause = f"{type(error).__name__}: {error}"
        return InputError(
            f"the cluster at {self._address} could not make a run ({' '.join(cause.split())}). "
            f"Its scheduler and workers need this version of ksubgraph. {RESUME}"
        )

    def _keep_surveying(self) -> None:
        while not self._closing.wait(SURVEY_INTERVAL):
            self._survey()

    def _survey(self) -> None:
        with suppress(Exception):  # a lost scheduler shows in the futures
            capacities = self._client.nthreads().values()
            self._slots = sum(max(1, capacity // self._threads) for capacity in capacities)
            assigned = {key for keys in self._client.processing().values() for key in keys}
            for _, watch, future in list(self._submitted.values()):
                watch.phase = "sent" if future.key in assigned else "waiting"


def _unpack(task: Task, reply: Reply) -> Outcome:
    if task.proof and reply.proof is not None:
        try:
            task.proof.write_bytes(reply.proof)
        except OSError as error:
            raise InputError(f"cannot write {task.proof}: {error.strerror}. {RESUME}") from None
    return reply.outcome
