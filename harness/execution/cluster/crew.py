"""A Dask cluster as the crew of one search. A turn is a task, which Dask repeats if it is lost."""

import threading
import warnings
from collections import Counter
from contextlib import suppress
from queue import Empty, SimpleQueue

import cloudpickle
from distributed import Future, KilledWorker

from harness.execution.cluster.connection import CONNECT_TIMEOUT, connect, is_lost
from harness.execution.cluster.turns import load_job, take_turn_here
from ksubgraph.version import __version__
from methods.runtime.context import Abandoned
from methods.search.sharing import Job, Reply, Turn

# Seconds between questions to the scheduler about its workers.
SURVEY_INTERVAL = 0.5
# Dask gives a task up when it has outlived four workers. A node that does so twice is the cause.
MOST_LOSSES = 2


class DaskCrew:
    """Calls that can wait on the network are made in threads, so that the limit is always kept."""

    def __init__(self, address: str) -> None:
        self._address, self._client = address, connect(address)
        self._ended: SimpleQueue[tuple[Turn, Reply | BaseException | None]] = SimpleQueue()
        self._out: set[Future] = set()
        self._losses = Counter[tuple[int, ...]]()
        self._closing = threading.Event()
        self._size = 0
        self._survey()
        threading.Thread(target=self._keep_surveying, daemon=True).start()

    def begin(self, job: Job) -> None:
        # The result of a task, unlike scattered data, is made again if all its copies are lost.
        self._job = self._submit(load_job, cloudpickle.dumps(job), __version__)

    def size(self) -> int:
        if self._client.status != "running":
            raise self._failure(ConnectionError())
        return self._size

    def send(self, turn: Turn) -> None:
        # As bytes, or Dask would search the turn for things of its own.
        future = self._submit(take_turn_here, self._job, cloudpickle.dumps(turn))
        self._out.add(future)
        future.add_done_callback(
            lambda _: threading.Thread(target=self._fetch, args=(turn, future), daemon=True).start()
        )

    def receive(self, timeout: float) -> tuple[Turn, Reply | None] | None:
        try:
            turn, reply = self._ended.get(timeout=timeout)
        except Empty:
            return None
        if isinstance(reply, KilledWorker):
            self._losses[path := turn.nodes[0].path] += 1
            if self._losses[path] >= MOST_LOSSES:
                raise Abandoned(f"the workers at {self._address} keep dying: see their logs")
            return turn, None
        if isinstance(reply, BaseException):
            raise self._failure(reply)
        return turn, reply

    def close(self) -> None:
        self._closing.set()
        with suppress(Exception):
            self._client.close(timeout=CONNECT_TIMEOUT)  # which cancels all that it submitted

    def _submit(self, *call: object) -> Future:
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # "large graph"
                return self._client.submit(*call, pure=False)
        except Exception as error:
            raise self._failure(error) from None

    def _fetch(self, turn: Turn, future: Future) -> None:
        """If the worker dies before its reply is fetched, this waits for the second start."""
        try:
            self._ended.put((turn, future.result()))
        except BaseException as error:
            self._ended.put((turn, error))
        self._out.discard(future)
        future.release()

    def _failure(self, error: BaseException) -> Abandoned:
        if is_lost(self._client, error):
            return Abandoned(f"lost the scheduler at {self._address}")
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        return Abandoned(
            f"the cluster at {self._address} could not search ({cause}). "
            "Its scheduler and workers need this version of ksubgraph"
        )

    def _keep_surveying(self) -> None:
        while not self._closing.wait(SURVEY_INTERVAL):
            self._survey()

    def _survey(self) -> None:
        with suppress(Exception):  # a lost scheduler shows in the client's status
            self._size = sum(self._client.nthreads().values())
