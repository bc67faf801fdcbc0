import gzip
import json
import threading
import time
from pathlib import Path

import networkx as nx
import pytest

import ksubgraph as ks
from harness.cli import main
from tests.harness.support import ROOT

SAMPLE = ROOT / "tests/released/v0_1_0/campaign"
SCRIPT = """
import functools, os
from dataclasses import dataclass
import networkx as nx
import ksubgraph as ks

WORDS = {"some", "words", "whose", "order", "varies"}

@dataclass
class Step:
    size: int = 1

@functools.cache
def start(depth):
    return start(depth - 1) if depth else Step().size + len(WORDS) - 5

@ks.method("mine")
def mine(instance, context, *, shift: int = 0):
    context.report_counters(pid=os.getpid())
    context.report_solution([start(2) + i for i in range(instance.k)])

runs = ks.run(instances=nx.path_graph(6), k=2, methods=mine, out="out", jobs=1, report=False)
print(runs.vertices[0], runs.counters[0]["pid"] != os.getpid(), runs.finished_at[0])
"""


@pytest.mark.slow
def test_a_script_needs_no_main_guard_and_is_run_again_only_when_its_method_changes(python):
    first = python(SCRIPT)
    assert first.startswith("[1, 2] True")
    assert python("# A comment moves every line.\nother = 1\n" + SCRIPT) == first
    assert python(SCRIPT.replace("size: int = 1", "size: int = 3")).startswith("[3, 4] True")


@pytest.mark.slow
def test_a_method_of_the_caller_is_held_to_the_limits_and_cannot_take_the_caller_down():
    @ks.method("stuck")
    def stuck(instance, context):
        context.report_solution(range(instance.k))
        time.sleep(600)

    @ks.method("leaves")
    def leaves(instance, context):
        import os

        os._exit(3)

    graphs = {
        "ring": nx.cycle_graph(5),
        "grid": ks.Instance.from_networkx(nx.grid_graph([2, 2]), 1),
    }
    with pytest.warns(UserWarning, match="Cross-check"):
        runs = ks.run(instances=graphs, k=2, methods=[stuck, "leaves"], only="g*", time_limit=0.1)
    assert dict(zip(runs.method, runs.status, strict=True)) == {
        "stuck": "time_limit",
        "leaves": "error",
    }
    assert (set(runs.instance), runs.value.max()) == ({"grid_k2"}, 1)
    assert Path("results/instances/report/index.html").exists()


def test_what_cannot_be_sent_is_named_before_anything_runs():
    lock = threading.Lock()

    @ks.method("locked")
    def locked(instance, context):
        lock.acquire()

    with pytest.raises(ks.InputError, match=r"locked uses .*_thread\.lock.* plugin file"):
        ks.run("quick", methods=locked)
    assert not Path("results").exists()


@pytest.mark.slow
def test_the_call_and_the_command_resume_each_other(capsys):
    Path("path.rud").write_text("4 3\n1 2 5\n2 3 7\n3 4 1\n")
    flags = {"k": [2, "75%"], "methods": "mip1", "time_limit": 9, "minimize": True, "jobs": 1}
    runs = ks.run(instances=Path("path.rud"), **flags, report=False)
    assert sorted(runs.value) == [0, 1]
    assert capsys.readouterr() == ("", "")
    assert runs.equals(ks.load("results/path"))
    named = ks.run(instances={"road": "path.rud"}, **flags | {"k": 2}, out="named", report=False)
    assert (named.instance[0], named.source[0]) == ("road_k2_min", runs.source[0])
    assert main([*runs.command[0], "--dry-run"]) == 0
    assert "2 already done, 0 to do" in capsys.readouterr().out


def test_load_keeps_fields_and_text_that_it_does_not_know():
    old = json.loads((SAMPLE / "runs.jsonl").read_text().partition("\n")[0])
    line = json.dumps(old | {"instance": "\udcff", "later": [1], "others": 2})
    Path("runs.jsonl.gz").write_bytes(gzip.compress(line.encode()))
    runs = ks.load(".", SAMPLE)
    assert len(runs) == 19
    assert runs.loc[0, ["instance", "later", "others", "folder"]].tolist() == [
        "\udcff",
        [1],
        2,
        ".",
    ]


@pytest.mark.slow
def test_report_returns_its_page(capsys):
    assert ks.report(SAMPLE, out="page") == Path("page/index.html")
    assert "sdp-lowrank" in Path("page/index.html").read_text("utf-8")
    assert capsys.readouterr() == ("", "")
    with pytest.raises(ks.InputError, match="there is no results folder absent"):
        ks.report("absent")
