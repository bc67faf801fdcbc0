import pytest

from reports.analysis.campaign import Campaign
from reports.analysis.columns import as_frame
from reports.analysis.comparison import changes, paired
from reports.tables.changes import changes_by_method, changes_by_run
from tests.reports.records import heuristic, record, refused, rows_of, unsolved


def compared(old, new):
    frame = as_frame([*old, *new])
    campaign = Campaign.of(frame.assign(is_old=frame.index < len(old)))
    before, after = paired(campaign, campaign.runs.is_old)
    changed = changes(before, after)
    return rows_of(changes_by_method(before, after, changed)), changes_by_run(changed).data


def root(bound):
    return record("a", "m:root=true", "finished", value=None, bound=bound, root_bound=bound)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (record(seconds=1), record(seconds=1.6), None),
        (record(seconds=0.01), record(seconds=0.1), None),
        (record(seconds=1), record(seconds=2.5), ("time", "regression")),
        (record(seconds=1), record(seconds=2.5, cpu_seconds=1), ("time", "may be noise")),
        (record(seconds=1), unsolved(), ("status", "regression")),
        (record(seconds=1), unsolved(cpu_seconds=1), ("status", "may be noise")),
        (record(seconds=9), unsolved(), ("status", "may be noise")),
        (unsolved(), record(seconds=2), ("status", "improvement")),
        (record(), record(status="error", value=None), ("status", "regression")),
        (record(), refused(), ("status", "regression")),
        (record(), record(value=99), ("status", "regression")),
        (heuristic(), heuristic(value=99), ("value", "regression")),
        (heuristic(minimize=True), heuristic(value=99, minimize=True), ("value", "improvement")),
        (unsolved(value=91), unsolved(value=90), ("value", "may be noise")),
        (unsolved(value=None), unsolved(), ("value", "may be noise")),
        (root(120), root(121), ("root bound", "regression")),
        (root(120), root(120 + 1e-9), None),
        # More time is not an improvement of the method.
        (unsolved(), record(seconds=40, time_limit=60, trace=[[5, 90, 120], [40, 100, 100]]), None),
        (record(seconds=6), record(seconds=40, time_limit=60), ("time", "regression")),
    ],
)
def test_one_run(old, new, expected):
    _, runs = compared([old], [new])
    assert list(zip(runs.what, runs.verdict, strict=True)) == ([expected] if expected else [])


@pytest.mark.parametrize(
    ("factors", "verdict"),
    [
        ([1.5] * 8, "regression (slower)"),
        ([0.6] * 8, "improvement (faster)"),
        ([1.1] * 8, "within noise"),
        ([1.5] * 4, "too few timed runs to tell"),
        ([1.9, 0.6, 1.9, 0.7, 1.9, 1.0], "within noise"),
    ],
)
def test_a_methods_time(factors, verdict):
    old = [record(str(i), seconds=1) for i in range(len(factors))]
    new = [record(str(i), seconds=factor) for i, factor in enumerate(factors)]
    assert compared(old, new)[0]["exact"]["verdict"] == verdict


@pytest.mark.parametrize(
    ("worse", "verdict"), [(5, "within noise"), (6, "regression (most runs at the limit)")]
)
def test_doubtful_changes_count_when_they_all_go_one_way(worse, verdict):
    # Six tosses fall the same way with chance 1/32, and five with chance 1/16.
    old, new = ([unsolved(str(i), value=value) for i in range(worse)] for value in (91, 90))
    assert compared(old, new)[0]["exact"]["verdict"] == verdict


@pytest.mark.parametrize(
    ("seconds", "verdict"),
    [(1, "too few timed runs to tell"), (0.05, "wall time moved, but not CPU time")],
)
def test_a_busy_machine_is_no_regression(seconds, verdict):
    old = [record(str(i), seconds=seconds) for i in range(8)]
    new = [record(str(i), seconds=3 * seconds, cpu_seconds=seconds) for i in range(8)]
    assert compared(old, new)[0]["exact"]["verdict"] == verdict


def test_only_the_same_runs_are_paired():
    old = [record("a", seconds=1), record("b", seconds=9), record("a", seed=1, seconds=9)]
    new = [record("c", seconds=9), record("a", seconds=1.5), record("a", threads=2, seconds=9)]
    (row,) = compared(old, new)[0].values()
    assert (row["runs"], row["ratio"]) == (1, pytest.approx(1.5))


def test_two_versions_are_paired_but_those_of_one_side_are_not_pooled():
    old = [record(name, definition="1") for name in "ab"]
    assert list(compared(old, [{**run, "definition": "2"} for run in old])[0]) == ["exact"]
    rows, _ = compared(old, [record("a", definition="2"), record("b", seconds=4, definition="3")])
    assert {name: (row["instances"], row["ratio"]) for name, row in rows.items()} == {
        "exact (version 1 to version 2)": (1, pytest.approx(1)),
        "exact (version 1 to version 3)": (1, pytest.approx(4)),
    }
