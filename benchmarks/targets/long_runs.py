"""What the measurements of long proofs share: the command, and a Dask cluster on loopback."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from generators import rudy_text

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def write_graph(expression: str, folder: Path) -> Path:
    path = folder / "graph.rud"
    path.write_text(rudy_text(expression))
    return path


@contextmanager
def started(module: str, *arguments: object) -> Iterator[subprocess.Popen[str]]:
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def solving(graph: Path, *flags: object) -> Any:
    """The process of `solve` for k = n/4, as a context manager."""
    fixed = ["--k", "25%", "--time-limit", "none", "--method", "sdp-lowrank", "--json"]
    return started("harness", "solve", graph, *fixed, *flags)


def record_of(process: subprocess.Popen[str]) -> dict[str, Any]:
    return json.loads(process.communicate()[0])


def solved(graph: Path, *flags: object) -> dict[str, Any]:
    with solving(graph, *flags) as process:
        return record_of(process)


class Cluster:
    """Its processes end with `stack`. Each worker has one thread."""

    def __init__(self, folder: Path, stack: ExitStack) -> None:
        self._folder, self._stack, self.file = folder, stack, folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0")
        while not (self.file.exists() and self.file.read_text().endswith("}")):
            assert self.scheduler.poll() is None, "the scheduler did not start"
            time.sleep(0.1)

    def add_worker(self) -> subprocess.Popen[str]:
        return self._start(
            "worker", "--no-nanny", "--nthreads", 1, "--local-directory", self._folder
        )

    def _start(self, role: str, *arguments: object) -> subprocess.Popen[str]:
        arguments = (*LOOPBACK, "--scheduler-file", self.file, *arguments)
        return self._stack.enter_context(started(f"distributed.cli.dask_{role}", *arguments))
