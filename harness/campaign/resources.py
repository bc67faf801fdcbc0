"""Where a campaign runs, how many runs at a time, and with how much memory."""

import math
from dataclasses import dataclass

from harness.execution.machine import fair_share, usable_cores, usable_memory
from harness.execution.pool import LocalPool, Pool
from ksubgraph import InputError
from ksubgraph.core.quantities import parse_memory_limit


@dataclass(frozen=True)
class Resources:
    """On a cluster `jobs` may be None for all, and each machine may work out its own share."""

    jobs: int | None
    threads: int
    memory_limit: int | None
    scheduler: str | None = None
    share_per_machine: bool = False

    @property
    def known_memory(self) -> float:
        """The bytes that a run is sure to be allowed."""
        return 0 if self.share_per_machine else self.memory_limit or math.inf

    def open_pool(self) -> Pool:
        if self.scheduler is None:
            return LocalPool(self.jobs or 1, pin=not self.crowded)
        try:
            from harness.execution.cluster.pool import ClusterPool
        except ModuleNotFoundError as error:
            if error.name not in ("dask", "distributed"):
                raise
            raise InputError("--scheduler needs Dask: pip install 'ksubgraph[cluster]'") from None
        return ClusterPool(
            self.scheduler, self.jobs, self.threads, share_memory=self.share_per_machine
        )

    @property
    def crowded(self) -> bool:
        return self.scheduler is None and (self.jobs or 1) * self.threads > usable_cores()


def choose_resources(
    jobs: int | None, threads: int, memory_limit: str | None, scheduler: str | None = None
) -> Resources:
    check_positive("--threads", threads)
    if jobs is not None:
        check_positive("--jobs", jobs)
    memory = None if memory_limit is None else parse_memory_limit(memory_limit)
    if scheduler is not None:
        return Resources(jobs, threads, memory, scheduler, share_per_machine=memory_limit is None)
    jobs = jobs or max(1, usable_cores() // threads)
    if memory_limit is None:
        memory = fair_share(usable_memory(), jobs)
    return Resources(jobs, threads, memory)


def check_positive(flag: str, number: int) -> None:
    if isinstance(number, bool) or not isinstance(number, int) or number < 1:
        raise InputError(f"{flag} is a whole number of at least 1, not {number!r}")
