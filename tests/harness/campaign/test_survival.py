"""The harness itself is interrupted or killed, or loses its reader or its disk space."""

import os
import resource
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from harness.results.reading import read_records
from tests.harness.support import (
    FAULTS,
    is_gone,
    lines_in,
    make_runs,
    selection_of,
    started,
    wait_for,
)


def campaign(graph, methods, *more, **options):
    arguments = ["--instances", graph, "--k", "4", "--plugin", FAULTS, "--methods", methods]
    folder = graph.with_name("out")
    return started("harness", "run", *arguments, "--out", folder, "--jobs", "1", *more, **options)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux adopts daemons")
def test_a_killed_harness_orphans_nothing_and_frees_its_folder(harness, graph, tmp_path):
    note, folder = tmp_path / "note", tmp_path / "out"
    with campaign(graph, f"fine,hangs:note={note}") as process:
        wait_for(note.exists)
        assert psutil.Process(process.pid).net_connections() == []
        second = ["run", "--instances", graph, "--k", "2", "--methods", "greedy", "--out", folder]
        status, _, err = harness(*second)
        assert status == 2
        assert f"another harness (process {process.pid} " in err
        process.kill()
    scratch, *pids = note.read_text().split()
    wait_for(lambda: all(map(is_gone, pids)))
    assert not Path(scratch).exists()
    [record] = read_records(folder)
    assert make_runs(folder, selection_of(graph, "fine")) == [record]


@pytest.mark.slow
def test_ctrl_c_keeps_everything_reports_and_says_how_to_go_on(graph, tmp_path):
    note, folder = tmp_path / "note", tmp_path / "out"
    with campaign(graph, f"fine,hangs:note={note},patient", process_group=0) as process:
        wait_for(note.exists)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        out, err = process.communicate()
    assert process.returncode == 130
    assert "Traceback" not in err
    assert "Interrupted with 2 runs to go" in err
    assert f"To go on: python -m harness run --instances {graph} --k 4" in err
    assert str(folder / "report" / "index.html") in out
    assert [record.method for record in read_records(folder)] == ["fine"]
    assert is_gone(note.read_text().split()[1])


@pytest.mark.slow
@pytest.mark.parametrize("reached", [1, 3], ids=["the solver", "every process"])
def test_a_batch_systems_sigterm_leaves_its_runs_to_do(graph, tmp_path, reached):
    note = tmp_path / "note"
    with campaign(graph, f"sleeps:note={note}") as process:
        wait_for(note.exists)
        for pid in (process.pid, *note.read_text().split()[:reached]):
            with suppress(ProcessLookupError):
                os.kill(int(pid), signal.SIGTERM)
        _, err = process.communicate()
    assert process.returncode == 130
    assert "Interrupted with 1 run to go" in err
    assert lines_in(tmp_path / "out") == 0


@pytest.mark.slow
@pytest.mark.parametrize("arguments", ["list formats", "rudy -clique 3"])
def test_a_reader_that_has_gone_is_not_taken_for_a_fault(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with started("harness", *arguments.split(), stdout=writer) as process:
        os.close(writer)
        _, err = process.communicate()
    assert (process.returncode, err) == (141, "")


@pytest.mark.slow
def test_a_full_disk_stops_the_campaign_and_loses_nothing(graph, tmp_path):
    """A limit on the size of files cuts a write short just as a full disk does."""
    folder = tmp_path / "out"

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    with campaign(graph, "fine", "--seeds", "20", preexec_fn=fill_disk) as process:
        _, err = process.communicate()
    assert process.returncode == 2
    assert err.splitlines()[-1].startswith(f"error: cannot write to the folder {folder}")
    kept = read_records(folder)
    assert 0 < len(kept) == err.count("] small_k4") < 20
    assert (folder / "runs.jsonl").read_bytes().endswith(b"}\n")
    assert make_runs(folder, selection_of(graph, "fine", seeds=20))[: len(kept)] == kept
    assert lines_in(folder) == 20


@pytest.mark.slow
def test_kills_in_mid_flight_lose_and_repeat_nothing(graph, tmp_path):
    folder, seeds = tmp_path / "out", 100
    kept = []
    for _ in range(2):
        quiet = {"stderr": subprocess.DEVNULL}
        with campaign(graph, "fine:pause=0.01", "--seeds", seeds, **quiet) as process:
            wait_for(lambda kept=kept: lines_in(folder) > len(kept) + 5)
            below = [child.pid for child in psutil.Process(process.pid).children(recursive=True)]
        wait_for(lambda below=below: all(map(is_gone, below)))
        assert read_records(folder)[: len(kept)] == kept
        kept = read_records(folder)
    records = make_runs(folder, selection_of(graph, "fine:pause=0.01", seeds=seeds), jobs=2)
    assert records[: len(kept)] == kept
    assert lines_in(folder) == len(records) == seeds
