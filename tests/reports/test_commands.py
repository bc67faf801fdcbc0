"""`report`, `check` and `compare`, and the frames that they read from folders."""

import math
import re

import pytest

from generators import load_suite, rebuild
from harness.cli import main
from harness.results.frames import load_frame
from tests.reports.records import folder_of, heuristic, record, refused, unsolved

PATH_OF_FOUR = "4 3\n1 2 5\n2 3 7\n3 4 1\n"


@pytest.fixture
def graph_file(tmp_path):
    path = tmp_path / "path.rud"
    path.write_text(PATH_OF_FOUR)
    return path


@pytest.fixture
def on_file(graph_file):
    graph = rebuild(str(graph_file))
    return {"source": str(graph_file), "graph": graph.hash, "n": 4, "k": 2, "largest_weight": 7}


@pytest.fixture
def command(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("vertices", "at_most", "fault"),
    [
        ([2, 3], False, None),
        ([1, 2], False, "wrong value: its subset has the value 5, not 7"),
        ([], True, "wrong value: its subset has the value 0, not 7"),
        ([2, 9], False, "holds 9, which is not a vertex"),
        ([2, 2], False, "repeats vertex 2"),
        ([2], False, "has 1 vertices, not 2"),
        ([2, 3, 4], True, "has 3 vertices, not at most 2"),
    ],
)
def test_subsets_are_valued_again(command, tmp_path, on_file, vertices, at_most, fault):
    folder = folder_of(
        tmp_path / "r", record(value=7, vertices=vertices, at_most=at_most, **on_file)
    )
    status, text = command("check", folder)
    assert status == bool(fault)
    assert (fault or "valued again on the rebuilt graph: 1 of 1.") in text
    assert not (folder / "report").exists()


@pytest.mark.parametrize("content", [None, PATH_OF_FOUR.replace("7", "8"), "not a graph"])
def test_a_missing_or_changed_file_accuses_nobody(command, tmp_path, graph_file, on_file, content):
    folder = folder_of(
        tmp_path / "r", record(method="a-plugin", value=7, vertices=[2, 3], **on_file)
    )
    graph_file.unlink() if content is None else graph_file.write_text(content)
    status, text = command("check", folder)
    assert status == 0
    assert "rebuilt graph: 0 of 1. For the others the graph's source is missing" in text


def test_a_published_graph_finds_its_optimum_for_its_own_variant(tmp_path):
    case = load_suite("kcluster120").cases[0]
    instance = case.instance()
    run = heuristic(graph=instance.hash, k=instance.k, n=instance.n, source=case.source, value=1)
    frame = load_frame([folder_of(tmp_path, run, {**run, "minimize": True})])
    assert frame.reference_proven.tolist() == [True, False]
    assert frame.reference[0] > instance.k
    assert math.isnan(frame.reference[1])


def test_folders_are_checked_together_and_a_copy_counts_once(command, tmp_path):
    first = folder_of(tmp_path / "first", record("[b]\x1b"))
    second = folder_of(tmp_path / "second", record("[b]\x1b"), heuristic("[b]\x1b", value=101))
    status, text = command("check", first, second, first)
    assert status == 1
    assert "Contradiction: [b]\\x1b: value beats a bound" in text
    assert f"The evidence contradicts exact, seed 0, in {first}." in text
    assert "1 contradiction in 2 runs on 1 instance." in text


@pytest.mark.slow
def test_report_goes_into_the_first_folder_or_to_out(command, tmp_path):
    first = folder_of(tmp_path / "first", refused())
    second = folder_of(tmp_path / "second", record("b", status="error", value=None, message="oh"))
    status, text = command("report", first)
    assert (status, text.splitlines()[-1]) == (0, f"Report: {first / 'report/index.html'}")
    status, text = command("report", first, second, "--out", tmp_path / "both")
    assert status == 1
    assert "Failure: b: exact, seed 0, ended error: oh" in text
    assert "2 runs on 2 instances" in (tmp_path / "both/index.html").read_text("utf-8")


def test_compare(command, tmp_path):
    old = folder_of(tmp_path / "old", record("a"), record("b"))
    status, text = command("compare", old, old)
    assert (status, "within noise" in text) == (0, True)
    assert "Times are shifted geometric means over the pairs with no fault" in text
    status, text = command("compare", old, folder_of(tmp_path / "slow", unsolved("a")))
    assert (status, "regression (status of 1)" in text) == (0, True)
    assert "Compared 1 run; 1 more only in" in text
    status, text = command("compare", old, folder_of(tmp_path / "wrong", record("a", value=99)))
    assert (status, "optima differ" in text) == (1, True)
    status, text = command("compare", old, folder_of(tmp_path / "other", record("c")))
    assert (status, "no run in common" in text) == (2, True)


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ([], "there is no finished run in"),
        ([record(seconds=None)], "has no valid 'seconds'"),
        ([record(value=math.nan)], "has no valid 'value'"),
        ([record(cpu_seconds="long")], "has no valid 'cpu_seconds'"),
        ([record(trace=[[1, 2]])], "has no valid 'trace'"),
    ],
)
def test_bad_folders(command, tmp_path, records, message):
    status, text = command("check", folder_of(tmp_path, *records))
    assert (status, message in text) == (2, True)


def test_no_folder(command):
    assert command("report") == (2, "error: name at least one results folder\n")


@pytest.mark.slow
def test_report_names_the_head_of_the_ranking(command, tmp_path):
    _, text = command("report", folder_of(tmp_path / "two", heuristic("a"), record("a")))
    assert re.search(r"Top of the ranking on 1 instance, .*: exact \(1 solved\), guess\.", text)


@pytest.mark.slow
def test_report_takes_a_grid_that_the_shell_has_expanded(command, tmp_path):
    runs = [heuristic(method=f"tabu:tenure={tenure}", value=tenure) for tenure in (5, 7, 9)]
    status, text = command(
        *("report", folder_of(tmp_path, *runs), "--methods", "tabu:tenure=5", "tabu:tenure=7"),
        *("--rename", "tabu:tenure=5=Short", "--baseline", "Short", "--figure-width", "8.5cm"),
    )
    assert (status, "too few instances to tell: tabu:tenure=7." in text) == (0, True)
    assert "tenure=9" not in (tmp_path / "report/tables/ranking.csv").read_text("utf-8")
    assert 'width="240.94' in (tmp_path / "report/figures/heuristics.svg").read_text("utf-8")
