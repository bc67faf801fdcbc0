"""The part of a spread search that runs inside a Dask worker, in its own threads."""

import pickle
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from threadpoolctl import ThreadpoolController

from harness.execution.cluster.remote import cancellation
from ksubgraph.version import __version__
from methods.search.sharing import Job, Reply, Turn, take_turn


def load_job(pickled: bytes, version: str) -> tuple[Job, str]:
    _check_version(version)
    return pickle.loads(pickled), version


def take_turn_here(loaded: tuple[Job, str], pickled: bytes) -> Reply:
    job, version = loaded
    _check_version(version)  # the job may have been loaded by another worker
    turn: Turn = pickle.loads(pickled)
    with _SERIAL_BLAS.hold():
        return take_turn(job, turn, cancellation())


def _check_version(version: str) -> None:
    if version != __version__:
        raise RuntimeError(f"a worker has ksubgraph {__version__}, not {version}")


class _SerialBlas:
    """A node's matrices are too small to share. The limit holds while any thread has a turn."""

    def __init__(self) -> None:
        self._lock, self._limit = threading.Lock(), ExitStack()
        self._turns = 0
        self._libraries: ThreadpoolController | None = None

    @contextmanager
    def hold(self) -> Iterator[None]:
        with self._lock:
            # Finding them takes milliseconds, and they are loaded once a job is.
            self._libraries = self._libraries or ThreadpoolController()
            if not self._turns:
                self._limit.enter_context(self._libraries.limit(limits=1))
            self._turns += 1
        try:
            yield
        finally:
            with self._lock:
                self._turns -= 1
                if not self._turns:
                    self._limit.close()


_SERIAL_BLAS = _SerialBlas()
