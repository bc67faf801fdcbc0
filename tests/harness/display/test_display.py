"""What a person reads: the plan, the closing lines, and the message for a mistake."""

import re
from pathlib import Path

import pytest

from harness.display.progress import folded
from harness.display.summary import show_summary
from tests.harness.support import FAULTS, record, selection_of


def test_the_plan_fits_a_terminal_and_names_every_method(harness):
    status, out, _ = harness("run", "--suite", "quick", "--dry-run")
    assert status == 0
    assert max(map(len, out.splitlines())) <= 80
    assert re.search(r"^  5 s each, with root=true: sdp-lowrank, sdp, ", out, re.MULTILINE)
    assert out.count("branch-and-cut") == 2


@pytest.mark.parametrize("width", range(30, 100, 7))
def test_a_narrow_terminal_keeps_each_figure_in_one_piece(width):
    line = "[1/2] graph  eigen:root=true  finished   0.61 s  value 266  bound 402  gap 51.13%"
    lines = folded(line, width)
    assert max(map(len, lines)) <= width
    assert " ".join(lines).split() == line.split()
    assert (lines == [line]) == (width >= len(line))
    for figure in ("0.61 s", "value 266", "bound 402", "gap 51.13%"):
        assert any(figure in part for part in lines)


def test_the_methods_are_listed_in_two_columns_on_a_narrow_terminal(harness, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "xterm")
    _, out, _ = harness("list", "methods")
    assert "Rhys's linearisation: a variable for each edge. [linear," in out


@pytest.mark.slow
def test_a_campaign_ends_by_saying_each_thing_once(harness):
    Path("mine.toml").write_text(
        '[[instances]]\nrecipe = "planted n=12 density=20 size=4 seed=1"\nk = 4\n'
    )
    arguments = ["--suite", "mine.toml", "--methods", "declines,mip1", "--plugin", FAULTS]
    status, out, err = harness("run", *arguments, "--jobs", "1")
    assert status == 0
    # The value of a planted clique is a reference, though nobody published it.
    assert re.search(r"mip1 +optimal .* value 6  = reference", err)
    assert re.search(r"^method +runs +optimal +unsupported += reference +total time", out, re.M)
    assert re.search(r"^mip1 +1 +1 +- +1 of 1 ", out, re.MULTILINE)
    assert re.search(r"^declines +1 +- +1 +- ", out, re.MULTILINE)
    assert out.count("proved") == 1
    assert "Reference optima reached: 1 of 1." in out
    # A root run has no subset to set beside the reference.
    _, out, _ = harness("run", "--suite", "mine.toml", "--methods", "mip1,mip1:root=true")
    assert re.search(r"^mip1:root=true +1 +- +1 +- ", out, re.MULTILINE)


def test_the_summary_counts_checked_proofs(graph, capsys):
    proved = {"status": "optimal", "proof_wanted": True}
    records = [record(0, verified=True, **proved), record(1, **proved)]
    show_summary(selection_of(graph, "greedy", seeds=2), records)
    assert re.search(r"proof checked.*\n.*\ngreedy +2 +2 +1 of 2 +2 s", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("arguments", "ending"),
    [
        ("solve smal.txt --k 2", "Did you mean 'small.txt'?"),
        ("solve Small.TXT --k 2", "Did you mean 'small.txt'?"),
        ("solve other.txt --k 2", "there is no such file"),
        ("run --instances smal.txt --k 2", "Did you mean 'small.txt'?"),
        ("run --suite=mien.toml", "Did you mean 'mine.toml'?"),
        ("verify small.txt --k 2 --proof smal.txt", "Did you mean 'small.txt'?"),
        ("report results/quik/", "Did you mean 'results/quick'?"),
        ("check result/quick", "Did you mean 'results/quick'?"),
        ("report small.txt/quick", "small.txt/quick"),
        ("run --suite quick --seeds 1 2", "commas and no spaces: see `run --help`"),
        ("list", "list needs WHAT: choose from suites, methods, formats"),
        ("solve", "solve needs FILE: see `solve --help`"),
        ("generate --suite quick", "generate needs --out: see `generate --help`"),
        ("run --suite", "run needs a value after --suite: see `run --help`"),
    ],
)
def test_a_mistake_gets_the_nearest_name_in_plain_words(harness, graph, arguments, ending):
    Path("results/quick").mkdir(parents=True)
    Path("mine.toml").touch()
    status, out, err = harness(*arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.endswith(ending + "\n")
