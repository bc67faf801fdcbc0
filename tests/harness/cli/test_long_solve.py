"""`solve --checkpoint` and `--scheduler`, with real processes, signals and a real cluster."""

import json
import os
import shutil
import signal
from contextlib import ExitStack, closing
from pathlib import Path

import psutil
import pytest

import ksubgraph as ks
from generators import rudy_graph, rudy_text
from ksubgraph.proofs import verify_proof
from methods.search.checkpoint import Checkpoint
from tests.harness.cluster import Cluster
from tests.harness.support import is_gone, started, wait_for

# The first takes some dozens of nodes, and the second many thousands.
SHORT, ENDLESS = "-rnd_graph 120 50 11", "-rnd_graph 200 50 1"
OPTIMUM = 313


def written(expression, folder):
    (folder / "g.rud").write_text(rudy_text(expression))
    return folder / "g.rud"


def saved_nodes(path, instance):
    """From a copy, since the run holds the file."""
    try:
        copy = shutil.copy(path, path.with_name("copy"))
        with closing(Checkpoint(copy, instance)) as checkpoint:
            return sum(search.visited for search in checkpoint.searches)
    except (FileNotFoundError, ks.InputError):
        return 0


def solving(folder, *flags, limit="none"):
    arguments = ["g.rud", "--k", "25%", "--checkpoint", "c", "--time-limit", limit, "--json"]
    return started("harness", "solve", *arguments, *flags, cwd=folder)


@pytest.mark.slow
def test_a_kill_keeps_the_last_save_and_a_signal_keeps_all(tmp_path):
    instance, path = ks.Instance.from_file(written(ENDLESS, tmp_path), "25%"), tmp_path / "c"
    with solving(tmp_path, "--proof", "p", "--threads", 1) as process:
        nodes = wait_for(lambda: saved_nodes(path, instance))
        process.kill()
    for number, everyone in ((signal.SIGINT, False), (signal.SIGTERM, True)):
        with solving(tmp_path, "--proof", "p", "--threads", 1) as process:
            assert "Going on from c" in "".join(process.stderr.readline() for _ in range(2))
            nodes = saved_nodes(path, instance)
            wait_for(lambda nodes=nodes: saved_nodes(path, instance) > nodes)
            below = psutil.Process(process.pid).children(recursive=True) if everyone else []
            for pid in (process.pid, *(child.pid for child in below)):
                os.kill(pid, number)
            output, errors = process.communicate()
        record = json.loads(output)
        assert (process.returncode, record["message"]) == (130, "interrupted")
        assert everyone or "No proof was written: the run was interrupted first" in errors
        assert record["counters"]["earlier_nodes"] == nodes
        assert record["nodes"] == saved_nodes(path, instance)
    last = ks.solve(instance, checkpoint=path, proof=tmp_path / "p", time_limit=0.01)
    assert verify_proof(instance, tmp_path / "p").bound == last.bound <= record["bound"]
    assert not list(tmp_path.glob(".*"))


@pytest.mark.slow
def test_python_goes_on_from_a_limit_and_says_when_a_proof_must_start_again(tmp_path):
    graph, files = rudy_graph(SHORT), {"checkpoint": tmp_path / "c", "threads": 1}
    assert ks.solve(graph, 30, time_limit=0.1, **files).status == "time_limit"
    with pytest.warns(UserWarning, match="kept no certificates"):
        first = ks.solve(graph, 30, time_limit=0.2, proof=tmp_path / "p", **files)
    last = ks.solve(graph, 30, proof=tmp_path / "p", **files)
    assert (last.status, last.value, last.method) == ("optimal", OPTIMUM, "sdp-lowrank")
    assert last.counters["earlier_nodes"] == first.nodes
    assert verify_proof(last.instance, last.proof).optimal


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--checkpoint c --method tabu", "--checkpoint works with sdp-lowrank only, not tabu"),
        ("--scheduler s.json --method sdp", "--scheduler works with sdp-lowrank only, not sdp"),
        ("--checkpoint c --method sdp-lowrank:root=true", "stops at the root"),
        ("--checkpoint small.txt", "would overwrite the graph's own file"),
        ("--checkpoint c --proof c", "would overwrite the checkpoint"),
        ("--checkpoint nowhere/c", "there is no folder"),
        ("--checkpoint notes", "is damaged, or is some other kind of file"),
        ("--scheduler s.json --checkpoint c", "there is no scheduler file"),
    ],
)
def test_bad_input_is_refused_before_any_file_is_touched(harness, graph, flags, cause):
    Path("notes").write_text("mine")
    status, _, errors = harness("solve", graph, "--k", "4", *flags.split())
    assert status == 2
    assert cause in " ".join(errors.split())
    assert sorted(path.name for path in Path().iterdir()) == ["notes", "small.txt"]
    assert Path("notes").read_text() == "mine"


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with ExitStack() as stack:
        made = Cluster(tmp_path_factory.mktemp("cluster"), stack)
        made.workers = [made.add_worker(), made.add_worker()]
        yield made


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*no workers yet")
def test_a_proof_through_reductions_outlives_a_worker(cluster, tmp_path):
    graph = ks.Instance.from_file(written(SHORT, tmp_path), 30).graph
    instance = ks.Instance(graph.signed(-1), 30, minimize=True).asking(require=(0,), forbid=(1,))
    answer = ks.solve(instance, scheduler=cluster.file, proof=tmp_path / "p")
    assert (answer.status, answer.value) == ("optimal", -OPTIMUM)
    assert answer.counters["turns"] > 1
    assert verify_proof(instance, tmp_path / "p").optimal

    with solving(tmp_path, "--scheduler", cluster.address, "--proof", "p") as process:
        wait_for(lambda: saved_nodes(tmp_path / "c", ks.Instance(graph, 30)) > 1)
        cluster.workers[0].kill()
        record = json.loads(process.communicate()[0])
    assert (record["status"], record["value"], record["verified"]) == ("optimal", OPTIMUM, True)


@pytest.mark.slow
def test_a_search_says_that_it_waits_for_workers_and_then_goes_on(cluster, tmp_path):
    instance = ks.Instance.from_file(written(ENDLESS, tmp_path), "25%")
    with solving(tmp_path, "--scheduler", cluster.address, limit=90) as process:
        wait_for(lambda: saved_nodes(tmp_path / "c", instance) > 1)
        for worker in cluster.workers:
            worker.kill()
        assert any(line.endswith("waiting for workers\n") for line in process.stderr)
        cluster.workers = [cluster.add_worker()]
        assert any("gap" in line and "waiting" not in line for line in process.stderr)


@pytest.mark.slow
def test_a_lost_scheduler_ends_the_run_with_its_search_saved(cluster, tmp_path):
    """It comes last, as it ends the cluster."""
    instance = ks.Instance.from_file(written(ENDLESS, tmp_path), "25%")
    with solving(tmp_path, "--scheduler", cluster.address, "--proof", "p") as process:
        wait_for(lambda: saved_nodes(tmp_path / "c", instance) > 1)
        below = psutil.Process(process.pid).children(recursive=True)
        cluster.scheduler.kill()
        output, errors = process.communicate()
    record = json.loads(output)
    assert "Traceback" not in errors
    assert "The same command goes on from c" in errors
    assert "No proof was written: the run ended in an error first" in errors
    assert (process.returncode, record["status"]) == (1, "error")
    assert record["message"] == f"lost the scheduler at {cluster.address}"
    assert record["nodes"] == saved_nodes(tmp_path / "c", instance)
    assert all(is_gone(child.pid) for child in below)
