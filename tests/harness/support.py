"""What the tests of the harness share."""

import os
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path

import psutil

from generators.suites.problem import PLAIN
from harness.campaign.resources import choose_resources
from harness.campaign.running import Resumption, carry_out
from harness.campaign.selection import select
from harness.results.store import Store, read_records

ROOT = Path(__file__).parents[2]
FAULTS = Path(__file__).parent / "plugins" / "faults.py"
# Only a failing test waits this long; a passing one may be on a very busy machine.
PATIENCE = 60


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


def is_gone(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def lines_in(folder):
    path = folder / "runs.jsonl"
    return path.read_bytes().count(b"\n") if path.exists() else 0


def selection_of(graph, methods, **flags):
    defaults = {
        "suite": None,
        "instances": [str(graph)] if graph else [],
        "ks": ["4"] if graph else [],
        "problem": PLAIN,
        "only": [],
        "plugins": [FAULTS],
        "time_limit": None,
        "seeds": 1,
        "threads": 1,
        "proofs": False,
    }
    return select(methods=[methods] if methods else [], **(defaults | flags))


def make_runs(folder, selection, *, scheduler=None, jobs=1, memory_limit=None, **resumption):
    """`run` without its report, which takes far longer than these runs do."""
    resources = choose_resources(jobs, 1, memory_limit, scheduler)
    with closing(Store(folder)) as store:
        assert carry_out(selection, resources, store, Resumption(**resumption)) == 0
    return read_records(folder)


@contextmanager
def started(module, *arguments, **options):
    """A program of its own, which does not outlive the test."""
    process = subprocess.Popen(
        [sys.executable, "-m", module, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        text=True,
        **({"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options),
    )
    with process:
        try:
            yield process
        finally:
            process.kill()
