"""The machine that a run is made on: what it is, and how much of it may be used."""

import math
import os
import platform
import socket
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import psutil

# The rest is left to the system, the harness, and what a run takes between two measurements.
USABLE_SHARE_OF_MEMORY = 0.8
CGROUPS = Path("/sys/fs/cgroup")


def usable_cores() -> int:
    """The cores that this process may run on, or fewer where a container has a quota."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quotas = [*_cgroup_values("", "cpu.max")]
    quotas += _cgroup_values("cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us")
    shares = [int(quota) / int(period) for quota, period in quotas if quota.isdigit()]
    return max(1, math.floor(min([allowed or 1, *shares])))


def usable_memory() -> int:
    """Bytes of memory: the machine's, or fewer where a container or a batch job has a limit."""
    limits = [*_cgroup_values("", "memory.max"), *_cgroup_values("memory", "memory.limit_in_bytes")]
    return min([psutil.virtual_memory().total, *(int(x) for (x,) in limits if x.isdigit())])


def fair_share(memory: int, jobs: int) -> int:
    """The memory limit of each of `jobs` runs, in whole megabytes."""
    return int(USABLE_SHARE_OF_MEMORY * memory / jobs) >> 20 << 20


@cache
def describe_machine() -> dict[str, Any]:
    return {
        "host": socket.gethostname(),
        "cpu": _cpu_name(),
        "cores": usable_cores(),
        "memory": usable_memory(),
        "system": f"{platform.system()} {platform.release()} {platform.machine()}",
    }


def _cpu_name() -> str:
    with suppress(OSError, subprocess.SubprocessError):
        if platform.system() == "Darwin":
            ask = ["sysctl", "-n", "machdep.cpu.brand_string"]
            return subprocess.check_output(ask, text=True).strip()
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.machine()


def _cgroup_values(controller: str, *files: str) -> Iterator[list[str]]:
    """The words in these files for our control group and each above it. Version 2's is ''."""
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if controller not in controllers.split(","):
                continue
            for level in (Path(group), *Path(group).parents):
                folder = CGROUPS / controller / level.relative_to("/")
                with suppress(OSError):
                    yield [word for name in files for word in (folder / name).read_text().split()]
