"""Choose cores to pin a worker to, which no other worker on this machine has."""

import fcntl
import os
import re
from contextlib import suppress
from pathlib import Path

import psutil

CPUS = Path("/sys/devices/system/cpu")
# Seconds spent seeing which cores other programs are using.
LOOK_FOR_LOAD = 0.05
BUSY_PERCENT = 50


class Claim:
    """`cores` is empty where the system cannot pin, or has too few cores unclaimed.

    A claim is a lock on the kernel's own folder for the core: every user sees the same one, there
    is no file to leave behind, and it ends when its holder dies.
    """

    def __init__(self, wanted: int) -> None:
        self.cores: list[int] = []
        self._locks: list[int] = []
        if wanted and hasattr(os, "sched_setaffinity"):
            for core in _by_preference():
                if len(self.cores) < wanted:
                    self._take(core)
        if len(self.cores) < wanted:
            self.release()

    def release(self) -> None:
        while self._locks:
            os.close(self._locks.pop())
        self.cores = []

    def _take(self, core: int) -> None:
        with suppress(OSError):
            lock = os.open(CPUS / f"cpu{core}", os.O_RDONLY)
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                os.close(lock)
            else:
                self._locks.append(lock)
                self.cores.append(core)


def _by_preference() -> list[int]:
    """Idle cores first, and each physical core once before any of them twice."""
    load = psutil.cpu_percent(LOOK_FOR_LOAD, percpu=True)
    busy = {core for core, percent in enumerate(load) if percent > BUSY_PERCENT}
    return sorted(os.sched_getaffinity(0), key=lambda core: (core in busy, _is_twin(core), core))


def _is_twin(core: int) -> bool:
    """Whether it is a further hardware thread of a physical core."""
    with suppress(OSError, ValueError):
        siblings = (CPUS / f"cpu{core}/topology/thread_siblings_list").read_text()
        return int(re.split(r"\D", siblings)[0]) != core
    return False
