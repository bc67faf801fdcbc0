"""What the tests of the harness share."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import psutil

from harness.campaign.request import RunRequest
from harness.campaign.resources import choose_resources
from harness.campaign.running import run
from harness.campaign.selection import select
from harness.display.campaign import CampaignDisplay
from harness.results.reading import read_records
from harness.results.records import Record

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
    defaults = {"instances": [str(graph)], "k": ["4"]} if graph else {}
    defaults |= {"methods": [methods] if methods else [], "plugins": [FAULTS]}
    return select(RunRequest(**(defaults | flags)))


def make_runs(folder, selection, *, scheduler=None, jobs=1, memory_limit=None, **flags):
    """`run` without its report, which takes far longer than these runs do."""
    resources = choose_resources(jobs, 1, memory_limit, scheduler)
    request = replace(selection.request, report=False, **flags)
    selection = replace(selection, request=request, resources=resources, folder=folder)
    assert run(selection, CampaignDisplay("again")).left == 0
    return read_records(folder)


def record(seed=0, **fields):
    """With no more than a record must have."""
    instance = {"instance": "a", "graph": "ab", "n": 9, "density": 50, "largest_weight": 1}
    question = {"granularity": 1, "k": 3, "at_most": False, "minimize": False}
    run = {"spec": "greedy", "seed": seed, "threads": 1, "status": "finished", "seconds": 1}
    return Record(**(instance | question | run | fields))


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
