"""No table or plot pools unlike runs, or compares methods on different instances."""

import math

import pytest
from pytest import approx

from reports import notices
from reports.analysis.trends import AXES, ROOT_GAP, TIME, measured, trend
from reports.plots.progress import hardest
from reports.tables.heuristics import heuristics
from reports.tables.optima import optima
from reports.tables.papers import papers
from reports.tables.ranking import rankings
from tests.reports.records import campaign_of, heuristic, record, refused, rows_of, unsolved


def versions(number="0.1.0", commit=None, **libraries):
    return {"versions": {"ksubgraph": number, "commit": commit, "libraries": libraries}}


def labels(*runs):
    return sorted(set(campaign_of(*runs).runs.label))


OTHER_SETUPS = [
    ({"definition": "a" * 16}, {"definition": "b" * 16}, "version aaaaaaa", "version bbbbbbb"),
    ({"program": "a" * 16}, {"program": "b" * 16}, "program aaaaaaa", "program bbbbbbb"),
    (versions("0.1.0"), versions("0.2.0"), "ksubgraph 0.1.0", "ksubgraph 0.2.0"),
    (
        versions(commit="c" * 40),
        versions(commit="c" * 40 + "-dirty"),
        "ksubgraph 0.1.0 at ccccccc",
        "ksubgraph 0.1.0 at ccccccc-dirty",
    ),
    (versions(highspy="1.7"), versions(highspy="1.9"), "highspy 1.7", "highspy 1.9"),
    ({"time_limit": 10}, {"time_limit": 60}, "10 s", "60 s"),
    ({"machine": {"cpu": "A"}}, {"machine": {"cpu": "B"}}, "A", "B"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("old", "new", "old_name", "new_name"), OTHER_SETUPS)
def test_two_setups_on_one_instance_are_ranked_apart(old, new, old_name, new_name):
    campaign = campaign_of(record(seconds=8, folder="old", **old), record(folder="new", **new))
    times = {method: row["seconds"] for method, row in rows_of(rankings(campaign)[0]).items()}
    assert times == approx({f"exact ({old_name})": 8, f"exact ({new_name})": 1})
    assert "kept apart" in notices.warnings(campaign)[0]


@pytest.mark.parametrize(("old", "new", "old_name", "new_name"), OTHER_SETUPS[1:])
def test_two_setups_that_share_a_campaign_are_warned_of(old, new, old_name, new_name):
    runs = record("a", **old), record("b", **new)
    assert labels(*runs) == ["exact"]
    (warning,) = notices.warnings(campaign_of(*runs))
    assert f"{old_name}, {new_name}" in warning


def test_an_edited_plugin_is_never_one_method():
    assert len(labels(record("a", definition="1"), record("b", definition="2"))) == 2


def test_what_is_no_other_setup():
    assert labels(record(folder="a"), record(folder="b")) == ["exact"]
    assert labels(record(**versions(gurobipy="12")), record(seed=1, **versions())) == ["exact"]
    runs = (heuristic(seed=seed, **versions(highspy=str(seed))) for seed in (1, 2))
    assert labels(*runs) == ["guess"]
    resumed = record(seed=0), record(seed=1, seconds=40, time_limit=60)
    assert labels(*resumed) == ["exact"]


def test_a_campaign_shared_by_two_versions_stays_one_beside_a_third():
    published = [record(name, folder="old", **versions(v)) for name, v in ("a1", "b1", "c2")]
    assert labels(*published, record("a", folder="new", **versions("3"))) == [
        "exact (ksubgraph 1 + ksubgraph 2)",
        "exact (ksubgraph 3)",
    ]


def test_a_baseline_that_ran_in_both_folders_solves_whole_instances():
    published = [record(name, time_limit=60, seconds=30, folder="old") for name in "abc"]
    campaign = campaign_of(*published, unsolved("a", folder="new"))
    assert notices.beyond_the_ranking(campaign) == [
        "exact (60 s) proved 3 of 3 at its own limit (60 s), in at most 30.0 s each."
    ]


def test_a_slower_method_that_ran_only_the_easy_instances_does_not_look_faster():
    published = [record(name, "old", seconds=t) for name, t in {"a": 1, "b": 8, "c": 9}.items()]
    campaign = campaign_of(*published, record("a", "new", seconds=2), record("d", "old", n=30))
    points = trend(measured(campaign, TIME), AXES[0])
    assert sorted(points[["x", "solver", "y", "instances"]].values.tolist()) == [
        [20, "new", 2, 1],
        [20, "old", 1, 1],
        [30, "old", 1, 1],
    ]
    rows = papers(campaign).data.query("n == 20")
    assert rows[["method", "seconds", "instances"]].values.tolist() == [
        ["new", 2, 1],
        ["old", 1, 1],
    ]


def test_root_gaps_are_compared_on_shared_instances():
    bounds = [("a", "x", 110), ("b", "x", 200), ("a", "y", 120)]
    campaign = campaign_of(
        *(record(name) for name in "ab"),
        *(record(i, f"{m}:root=true", "finished", bound=b, root_bound=b) for i, m, b in bounds),
    )
    assert trend(measured(campaign, ROOT_GAP), AXES[0]).y.tolist() == approx([10, 20])
    assert papers(campaign).data.root_gap_percent.dropna().tolist() == approx([10, 20])


def test_a_method_gains_nothing_in_a_median_by_declining_the_hard_instances():
    campaign = campaign_of(
        *(record(name, "plain", seconds=t) for name, t in {"a": 1, "b": 8, "c": 9}.items()),
        *(record("a", "picky", seconds=2), refused("b", "picky"), refused("c", "picky")),
    )
    points = trend(measured(campaign, TIME), AXES[0])
    assert dict(zip(points.solver, points.y, strict=True)) == {"picky": math.inf, "plain": 8}


def test_heuristics_are_compared_on_shared_instances():
    campaign = campaign_of(
        *(record(name) for name in "ab"),
        *(heuristic("a", "x"), heuristic("b", "x", value=50), heuristic("a", "y", value=99)),
    )
    (table,) = heuristics(campaign)
    assert table.data[["method", "instances", "mean_percent"]].values.tolist() == [
        ["x", 1, 0],
        ["y", 1, approx(1)],
    ]


def test_a_run_with_no_bound_has_no_gap_and_ranks_behind():
    campaign = campaign_of(
        *(unsolved(name, "loose", value=100, bound=190) for name in "ab"),
        unsolved("a", "patchy", value=100, bound=101),
        unsolved("b", "patchy", value=100, bound=None),
    )
    table = rankings(campaign)[0]
    assert table.data[["method", "gap_percent", "no_gap"]].values.tolist() == [
        ["loose", approx(90), 0],
        ["patchy", approx(1), 1],
    ]
    assert "1/2" in table.cells[1]


@pytest.mark.parametrize("proven", [True, False])
@pytest.mark.parametrize("published", [7833.83252, 7833.8291])
def test_a_reference_in_single_precision_is_not_better_than_the_optimum(published, proven):
    known = {"reference": published, "reference_proven": proven, "granularity": 0}
    campaign = campaign_of(record(value=7833.83, **known))
    (row,) = optima(campaign).data.itertuples()
    assert (row.best, row.best_bound, row.reference) == (7833.83,) * 3
    assert campaign.sound
    assert not campaign.check.news


def test_the_progress_plot_picks_the_instances_that_are_slowest_to_prove():
    times = {"a": 0.1, "b": 9, "c": 0.2, "d": 7, "e": 8}
    campaign = campaign_of(
        *(
            record(name, seconds=t, weights="signed" if name == "a" else "0-1")
            for name, t in times.items()
        ),
        # A weak method has something to draw only where the instance is easy.
        *(unsolved(name, "weak", *[] if t < 1 else [None, None]) for name, t in times.items()),
    )
    names = campaign.runs.groupby("problem").name.first()
    assert list(names[hardest(campaign)]) == ["b", "d", "e"]


def test_an_older_optimum_by_the_wide_scale_keeps_its_subset_and_loses_its_bound():
    older = {"largest_weight": 1e9, "smallest_weight": None}
    campaign = campaign_of(
        record(value=420, bound=420, root_bound=420, **older),
        heuristic(value=750, **older),
    )
    (found,) = campaign.check.contradictions
    assert (found.kind, campaign.sound) == ("optimal only by the wide scale", False)
    row = rows_of(rankings(campaign)[0])["exact"]
    assert (row["solved"], row["no_gap"], row["distance_percent"]) == (0, 1, approx(44))
    (known,) = optima(campaign).data.itertuples()
    assert (known.best, known.standing, math.isnan(known.best_bound)) == (750, "open", True)
    assert campaign_of(record(smallest_weight=None)).sound
