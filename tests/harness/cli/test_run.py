import json
import re
from datetime import datetime
from pathlib import Path

import pytest

from generators import rudy_text
from harness.results.reading import read_records
from ksubgraph.formats import read_graph
from tests.harness.support import FAULTS, ROOT, lines_in, make_runs, selection_of, started

SAMPLE = Path(__file__).parents[1] / "samples" / "format1"


@pytest.mark.slow
def test_a_campaign_from_plan_to_report(harness, graph):
    methods = "fine,dies:how=raise,declines"
    arguments = ["run", "--instances", graph, "--k", "3,50%", "--methods", methods, "--jobs", "1"]
    status, out, err = harness(*arguments, "--plugin", FAULTS, "--memory-limit", "1G")
    folder = Path("results", "small")
    assert status == 1
    assert err.startswith("Plan: 2 instances x 3 methods = 6 runs\n")
    assert re.search(r"\[6/6\] small_k3 +declines +unsupported: it never applies", err)
    assert "[bold]it broke[/]" in err
    assert "\x1b" not in out + err
    assert re.search(r"^fine +2 +- +2 +- +- ", out, re.MULTILINE)
    assert (folder / "report" / "index.html").exists()

    fine, dead, declined = read_records(folder)[:3]
    assert fine.value == read_graph(graph).graph.value(range(6))
    assert (fine.vertices, fine.log) == ([1, 2, 3, 4, 5, 6], None)
    assert (fine.time_limit, fine.memory_limit) == (60, 2**30)
    assert fine.command[:2] == ["run", "--instances"]
    assert datetime.fromisoformat(fine.finished_at).utcoffset().total_seconds() == 0
    assert "Traceback" in (folder / dead.log).read_text()
    assert str(folder / dead.log) in out
    assert declined.message == "it never applies"

    # Fields may be added to a format, but none may go, and each must be described.
    assert read_records(SAMPLE)[0].others == {}
    manual = (ROOT / "docs" / "records.md").read_text()
    assert [field for field in fine.fields() if f"`{field}`" not in manual] == []


def test_a_folder_of_format_1_is_still_read_and_checked(harness):
    records = read_records(SAMPLE)
    assert {record.status for record in records} == {"optimal", "finished", "unsupported"}
    status, out, _ = harness("check", SAMPLE)
    assert status == 0
    assert "No contradiction" in out


@pytest.mark.slow
def test_the_same_command_does_only_what_is_missing(graph, tmp_path):
    folder = tmp_path / "out"

    def made(time_limit="0.2", **resumption):
        before = lines_in(folder)
        selection = selection_of(graph, "fine,patient,dies:how=raise", time_limit=time_limit)
        make_runs(folder, selection, **resumption)
        lines = (folder / "runs.jsonl").read_text().splitlines()[before:]
        return [json.loads(line)["method"].partition(":")[0] for line in lines]

    assert made() == ["fine", "patient", "dies"]
    assert made() == made(time_limit="0.1") == []
    assert made(time_limit="0.25") == ["patient"]
    assert made(retry_errors=True) == ["dies"]
    assert made(force=True) == ["fine", "patient", "dies"]
    assert len(read_records(folder)) == 3


@pytest.mark.slow
def test_a_changed_graph_or_option_is_not_taken_for_done(harness, graph, tmp_path):
    def done(spec, *more):
        arguments = ["--instances", graph, "--k", "4", "--plugin", FAULTS, "--methods", spec]
        status, out, _ = harness("run", *arguments, *more, "--out", "out", "--dry-run")
        assert status == 0
        return "1 already done" in out

    make_runs(tmp_path / "out", selection_of(graph, "fine"))
    assert done("fine")
    assert done("fine:offset=0")
    assert not done("fine:offset=1")
    assert not done("fine", "--minimize")
    assert not done("fine", "--threads", "2")
    graph.write_text(rudy_text("-rnd_graph 12 50 2"))
    assert not done("fine")


def test_a_dry_run_shows_the_plan_and_writes_nothing(harness):
    arguments = ["--suite", "kcluster120", "--only", "*_1", "--methods", "greedy,tabu"]
    status, out, err = harness("run", *arguments, "--time-limit", "58", "--jobs", "1", "--dry-run")
    assert (status, err) == (0, "")
    assert "9 instances x 2 methods = 18 runs" in out
    assert "At most 18 min" in out
    assert str(Path("results", "kcluster120")) in out
    assert not Path("results").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "give either --suite"),
        ("--suite quick --instances small.txt", "give either --suite"),
        ("--suite kclustr160", "Did you mean 'kcluster160'"),
        ("--suite quick --k 5", "go with --instances"),
        ("--suite quick --methods gredy", "Did you mean 'greedy'"),
        ("--suite quick --methods mip1:solvr=cbc", "Did you mean 'solver'"),
        ("--suite quick --methods ,", "--methods is empty"),
        ("--suite quick --time-limit soon", "'soon' is not a time limit"),
        ("--suite quick --time-limit 0", "'0' is not a time limit"),
        ("--suite quick --memory-limit 4", "'4' is not a memory limit"),
        ("--suite quick --jobs 0", "--jobs is a whole number of at least 1"),
        ("--suite quick --jobs many", "--jobs"),
        ("--suite quick --threads -1", "--threads"),
        ("--suite quick --seeds 0", "--seeds"),
        ("--suite quick --sedes 2", "--seeds"),
        ("--suite quick --only nothing*", "--only matches nothing"),
        ("--suite quick --plugin absent.py", "absent.py cannot be read"),
        ("--instances absent.txt --k 2", "absent.txt"),
        ("--instances small.txt", "--k"),
        ("--instances small.txt --k 13", "outside 0..12"),
        ("--instances small.txt --k -1", "outside 0..12"),
        ("--instances small.txt --k 2 --methods greedy --proofs", "--proofs needs a method"),
        ("--instances small.txt --k 2 --methods greedy --out small.txt", "it is a file"),
    ],
)
def test_bad_input_gets_one_message_before_anything_runs(harness, graph, arguments, cause):
    status, out, err = harness("run", *arguments.split())
    assert (status, out) == (2, "")
    assert cause in err
    assert err.count("\n") == 1
    assert not Path("results").exists()


@pytest.mark.parametrize(
    ("what", "row"),
    [
        ("suites", r"kcluster160 .* 45"),
        ("methods", r"mip1 .* root=false\|true"),
        ("formats", "rudy"),
    ],
)
def test_list(harness, what, row):
    status, out, _ = harness("list", what)
    assert status == 0
    assert re.search(f"^{row}", out, re.MULTILINE)


def test_list_shows_a_plugins_methods(harness):
    assert re.search(
        r"^dies .* how=\.\.\.", harness("list", "methods", "--plugin", FAULTS)[1], re.M
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [("--help", {"numpy"}), ("list methods", {"numba", "cvxpy", "pulp", "highspy", "pyscipopt"})],
)
def test_light_commands_import_nothing_heavy(monkeypatch, arguments, unwanted):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    with started("harness", *arguments.split()) as process:
        _, err = process.communicate()
    imported = {line.rpartition("|")[2].strip() for line in err.splitlines()}
    assert process.returncode == 0
    assert "cyclopts" in imported
    assert not imported & unwanted
