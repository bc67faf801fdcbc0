"""CPU time and memory: exact from inside the worker, and sampled over its tree from outside."""

import re
import resource
import time
from contextlib import suppress
from pathlib import Path

import psutil

# Finding a tree's members means reading the whole process table. On a machine with thousands of
# processes it is done less often, so as to take at most this share of a core.
SCANNING_SHARE = 0.01


class OwnUsage:
    """What this process uses from now on."""

    def __init__(self) -> None:
        self._memory_before = psutil.Process().memory_info().rss
        self._peak_was_reset = False
        with suppress(OSError):
            Path("/proc/self/clear_refs").write_text("5")
            self._peak_was_reset = True
        self.cpu_before = _own_cpu()

    def cpu_seconds(self) -> float:
        """Over all threads, and the children that have ended."""
        return _own_cpu() - self.cpu_before

    def peak_memory(self) -> int:
        """Linux knows the peak. Elsewhere this is the present size, and samples must do."""
        if self._peak_was_reset:
            status = Path("/proc/self/status").read_bytes()
            if match := re.search(rb"VmHWM:\s*(\d+) kB", status):
                return 1024 * int(match[1])
        return psutil.Process().memory_info().rss

    def growth(self) -> int:
        return psutil.Process().memory_info().rss - self._memory_before


class TreeUsage:
    """Samples of all the processes below one."""

    def __init__(self, root: int) -> None:
        self._root = psutil.Process(root)
        self._members: list[psutil.Process] = []
        self._next_scan = 0.0

    def sample(self, limit: int | None) -> tuple[int, float]:
        """Resident bytes now, and CPU seconds since the processes began."""
        self._scan()
        memory, cpu = 0, 0.0
        for process in self._members:
            with suppress(psutil.Error):
                memory += process.memory_info().rss
                cpu += sum(process.cpu_times()[:4])
        if limit is not None and memory > limit and len(self._members) > 1:
            memory = sum(map(_proportional_size, self._members))
        return memory, cpu

    def kill(self) -> None:
        for process in self._members:
            with suppress(psutil.Error):
                process.kill()

    def _scan(self) -> None:
        if time.monotonic() < self._next_scan:
            return
        before = time.thread_time()
        with suppress(psutil.Error):
            self._members = self._root.children(recursive=True) or self._members
        self._next_scan = time.monotonic() + (time.thread_time() - before) / SCANNING_SHARE


def _own_cpu() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def _proportional_size(process: psutil.Process) -> int:
    """Forked processes share pages. This slower measure counts each once, where it exists."""
    with suppress(psutil.Error, AttributeError):
        return process.memory_full_info().pss
    with suppress(psutil.Error):
        return process.memory_info().rss
    return 0
