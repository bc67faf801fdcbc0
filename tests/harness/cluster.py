"""A real scheduler and real workers, each a process of its own, on loopback."""

import json
import subprocess

from tests.harness.support import started, wait_for

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.file, self._stack = folder, folder / "scheduler.json", stack
        self.scheduler = self._start("scheduler", "--port", "0")
        wait_for(lambda: self.file.exists() and self.file.read_text().endswith("}"))
        self.address = json.loads(self.file.read_text())["address"]

    def add_worker(self):
        sizes = ["--nthreads", "1", "--memory-limit", "1000MiB"]
        return self._start("worker", "--no-nanny", "--local-directory", self.folder, *sizes)

    def _start(self, role, *arguments):
        arguments = [*LOOPBACK, "--scheduler-file", self.file, *arguments]
        process = started(f"distributed.cli.dask_{role}", *arguments, cwd=self.folder, **QUIET)
        return self._stack.enter_context(process)
