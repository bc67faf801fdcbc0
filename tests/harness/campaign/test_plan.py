import math
from dataclasses import replace

import pytest
from msgspec import structs

from harness.campaign.resuming import why_again
from harness.display.outline import describe_length
from tests.harness.support import record, selection_of

SUITE = """
methods = ["fine", "patient", "fine:offset=1"]
time_limit = 10
method_limits = { "fine:offset=1" = "none" }

[[instances]]
files = ["small.txt"]
k = [3, 4]
"""


@pytest.fixture
def suite(graph):
    path = graph.with_name("mine.toml")
    path.write_text(SUITE)
    return str(path)


def test_the_longest_limit_goes_first_and_every_method_has_its_turn(suite):
    runs = selection_of(None, "", suite=suite, seeds=2).plan.runs
    turn = [("fine:offset=1", None), ("fine", 10), ("patient", 10)]
    assert [(run.spec.text, run.time_limit) for run in runs] == 4 * turn
    assert [(run.seed, run.subject.k) for run in runs[::3]] == [(0, 4), (0, 3), (1, 4), (1, 3)]


def test_a_suites_exception_follows_the_method_however_it_is_typed(suite):
    limits = selection_of(None, "fine:pause=0:offset=1,declines", suite=suite).plan.limits
    assert [limit for _, limit in limits] == [None, 10]


def test_a_time_limit_on_the_command_line_is_for_all(suite):
    runs = selection_of(None, "", suite=suite, time_limit="2m").plan.runs
    assert {run.time_limit for run in runs} == {120}


def test_the_first_runs_cover_the_whole_grid():
    runs = selection_of(None, "greedy", suite="rudy40").plan.runs
    assert len({(run.subject.density, run.subject.k) for run in runs[:9]}) == 9


def test_nothing_is_planned_twice(graph):
    twin = graph.with_name("twin.txt")
    twin.write_text(graph.read_text())
    plan = selection_of(graph, "fine,fine:offset=0", instances=[str(graph), str(twin)]).plan
    assert [(run.subject.instance, run.spec.text) for run in plan.runs] == [("small_k4", "fine")]
    assert plan.repeats == {"twin_k4": "small_k4"}


def test_only_takes_several_patterns(graph):
    plan = selection_of(graph, "fine", k=["2,3", "50%"], only=["*k2", "small_k[6-9]"]).plan
    assert sorted(run.subject.k for run in plan.runs) == [2, 6]


def test_file_names_are_safe_and_distinct(graph):
    run = selection_of(graph, "fine").plan.runs[0]
    odd = replace(run, subject=structs.replace(run.subject, instance="../é $(x)" + "y" * 300))
    assert odd.file_name.isascii()
    assert len(odd.file_name) < 200
    assert not set(odd.file_name) & set("./ $()")
    assert len({run.file_name, replace(run, threads=2).file_name}) == 2


@pytest.mark.parametrize(
    ("stored", "asked", "needed"),
    [
        ({"status": "optimal"}, {"time_limit": None}, False),
        ({"status": "finished"}, {"time_limit": 20}, False),
        ({"status": "time_limit"}, {"time_limit": 10}, False),
        ({"status": "time_limit"}, {"time_limit": 5}, False),
        ({"status": "time_limit"}, {"time_limit": 20}, True),
        ({"status": "time_limit"}, {"time_limit": None}, True),
        ({"status": "time_limit", "time_limit": None}, {"time_limit": 20}, False),
        ({"status": "memory_limit"}, {}, False),
        ({"status": "memory_limit", "memory_limit": 99}, {}, True),
        ({"status": "error"}, {"time_limit": None}, False),
        ({"status": "error"}, {"definition": "edited"}, True),
        ({"status": "optimal"}, {"wants_proof": True}, True),
        ({"status": "unsupported"}, {"wants_proof": True}, False),
        ({"status": "time_limit", "proof_wanted": True}, {"wants_proof": True}, False),
    ],
)
def test_what_is_made_again(graph, stored, asked, needed):
    run = selection_of(graph, "fine", time_limit="10").plan.runs[0]
    old = record(**{"definition": run.definition, "time_limit": 10, "memory_limit": 100} | stored)
    assert bool(why_again(replace(run, **asked), old, 100, retry_errors=False)) == needed


@pytest.mark.parametrize(
    ("stored", "needed"),
    [
        ({"status": "error"}, True),
        ({"status": "invalid"}, True),
        ({"status": "optimal", "verified": False}, True),
        ({"status": "optimal", "verified": True}, False),
        ({"status": "unsupported"}, False),
    ],
)
def test_what_retry_errors_makes_again(graph, stored, needed):
    run = selection_of(graph, "fine").plan.runs[0]
    old = record(definition=run.definition, **stored)
    assert bool(why_again(run, old, math.inf, retry_errors=True)) == needed


def test_the_longest_time_allows_for_grace_and_for_an_uneven_end(graph):
    runs = selection_of(graph, "fine", time_limit="8", seeds=3).plan.runs
    for slots, longest in ((1, "At most 30 s"), (2, "At most 20 s")):
        [line] = describe_length(runs, slots)
        assert longest in line
    whole, part = describe_length([replace(runs[0], time_limit=58), *runs[1:]], 1)
    assert "At most 80 s" in whole
    assert "the runs of 8 s take at most 20 s" in part
    endless = [replace(runs[0], time_limit=None), runs[1]]
    assert "No time limit on 1 run; at most 10 s" in next(describe_length(endless, 1))
