"""The worker's parent. When the worker ends, or its own input closes, it kills all below it.

Only the supervisor holds the other end of that input, so it closes however the supervisor dies.
The worker cannot watch for that itself, as it may be stuck in native code.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from harness.execution.isolation.launch import adopt_orphans, command


def main() -> None:
    tasks, messages, *cores = map(int, sys.argv[1:])
    adopt_orphans()
    # A batch system signals every process of a job, and this one must outlast the others.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: None)
    folder = tempfile.mkdtemp(prefix="ksubgraph-")
    try:
        with _pinned(cores):
            worker = subprocess.Popen(
                command("harness.execution.isolation.worker", tasks, messages),
                stdin=subprocess.DEVNULL,
                pass_fds=(tasks, messages),
                process_group=0,
                env=os.environ | {"TMPDIR": folder},
            )
        os.close(tasks)
        _tell(messages, "spawned", worker.pid, folder)
        threading.Thread(target=_watch_lifeline, args=(worker.pid,), daemon=True).start()
        status = worker.wait()
        _kill_all(worker.pid)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    _tell(messages, "exited", status)
    os._exit(0)


@contextmanager
def _pinned(cores: list[int]) -> Iterator[None]:
    """A child started meanwhile keeps these cores, with every thread that it will ever have."""
    if not cores:
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, cores)
    yield
    os.sched_setaffinity(0, allowed)


def _watch_lifeline(worker: int) -> None:
    os.read(0, 1)
    # Without adoption, a child that left the group can be found only while the worker lives.
    strays = [] if sys.platform == "linux" else psutil.Process().children(recursive=True)
    _kill(worker, strays)
    with suppress(ProcessLookupError):
        os.kill(worker, signal.SIGKILL)  # in case it has left its own group


def _kill_all(group: int) -> None:
    """Each round's orphans become our children, so this ends only when none is left."""
    with suppress(ChildProcessError):
        while True:
            _kill(group, psutil.Process().children(recursive=True))
            os.wait()
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass


def _kill(group: int, processes: list[psutil.Process]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


def _tell(messages: int, *message: object) -> None:
    with suppress(BrokenPipeError):
        # The first newline ends whatever the worker was in the middle of writing.
        os.write(messages, f"\n{json.dumps(message)}\n".encode())
