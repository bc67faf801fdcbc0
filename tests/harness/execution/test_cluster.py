"""Campaigns on a real cluster."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import psutil
import pytest

from harness.campaign.resources import choose_resources
from harness.execution.isolation.task import Task
from ksubgraph import InputError
from ksubgraph.proofs import verify_proof
from tests.harness.cluster import Cluster
from tests.harness.support import (
    FAULTS,
    is_gone,
    lines_in,
    make_runs,
    selection_of,
    wait_for,
)

pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with ExitStack() as stack:
        made = Cluster(tmp_path_factory.mktemp("cluster"), stack)
        made.add_worker()
        yield made


def kill_dask_worker_of(note):
    """Kill the Dask worker whose run wrote the note, and see its own workers die with it."""
    wait_for(note.exists)
    _, *pids = note.read_text().split()
    note.unlink()
    os.kill(psutil.Process(int(pids[1])).ppid(), signal.SIGKILL)
    wait_for(lambda: all(map(is_gone, pids)))


@pytest.mark.slow
def test_runs_need_no_shared_files_and_are_isolated_as_at_home(cluster, graph, tmp_path):
    plugin, folder = tmp_path / "mine.py", tmp_path / "out"
    plugin.write_text(FAULTS.read_text())
    selection = selection_of(graph, "fine,dies:how=segfault,proves", plugins=[plugin], proofs=True)
    [case] = selection.plan.cases.values()
    plugin.unlink()
    graph.unlink()
    records = make_runs(folder, selection, scheduler=str(cluster.file), jobs=None)
    crashed, fine, proved = sorted(records, key=lambda record: record.method)
    assert fine.vertices == [1, 2, 3, 4]
    assert verify_proof(case.instance(), folder / proved.proof).bound == proved.bound
    assert (crashed.status, crashed.bound) == ("error", 1000)
    assert "Segmentation fault" in (folder / crashed.log).read_text()
    assert fine.memory_limit == 800 * 2**20
    assert fine.machine["cpu"]


@pytest.mark.slow
def test_closing_the_pool_stops_what_runs_on_the_cluster(cluster, graph, tmp_path):
    note = tmp_path / "note"
    selection = selection_of(graph, "fine")
    [case] = selection.plan.cases.values()
    with closing(choose_resources(None, 1, None, cluster.address).open_pool()) as pool:
        pool.submit(0, Task(case.instance(), f"hangs:note={note}", extensions=selection.extensions))
        wait_for(note.exists)
    wait_for(lambda: is_gone(note.read_text().split()[1]))
    assert pool.collect(0) == []


@pytest.mark.slow
def test_a_lost_workers_runs_are_made_again_once_and_recorded_once(cluster, graph, tmp_path):
    first, second, folder = tmp_path / "first", tmp_path / "second", tmp_path / "out"
    selection = selection_of(graph, f"fine,hangs-once:note={first},hangs:note={second}")
    with ThreadPoolExecutor(1) as thread:
        campaign = thread.submit(make_runs, folder, selection, scheduler=cluster.address)
        try:
            for note in (first, second, second):
                cluster.add_worker()
                kill_dask_worker_of(note)
        except BaseException:
            cluster.scheduler.kill()  # or the campaign would never end
            raise
        fine, redone, abandoned = campaign.result()
    assert lines_in(folder) == 3
    assert (fine.status, redone.status) == ("finished", "finished")
    assert "lost with its worker" in (folder / redone.log).read_text()
    assert abandoned.status == "error"
    assert "lost the worker" in abandoned.message
    assert not second.exists()


@pytest.mark.slow
def test_a_lost_scheduler_stops_the_campaign_with_its_records_kept(cluster, graph, tmp_path):
    """It comes last, as it ends the cluster."""
    note, folder = tmp_path / "note", tmp_path / "out"
    selection = selection_of(graph, f"fine,hangs:note={note}")
    with ThreadPoolExecutor(1) as thread:
        campaign = thread.submit(make_runs, folder, selection, scheduler=cluster.address)
        try:
            wait_for(note.exists)
        finally:
            cluster.scheduler.kill()
        with pytest.raises(InputError, match=r"lost the scheduler .* the same command resumes"):
            campaign.result()
    assert lines_in(folder) == 1
    wait_for(lambda: is_gone(note.read_text().split()[1]))


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("", "needs an address"),
        ("absent.json", "no scheduler file"),
        ("pigeon://loft", "cannot reach"),
    ],
)
def test_a_bad_address_is_bad_input(address, cause):
    with pytest.raises(InputError, match=cause):
        choose_resources(None, 1, None, address).open_pool()
