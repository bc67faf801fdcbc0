"""Every expected number here is worked out by hand, in the expression or beside it."""

import math

import numpy as np
import pytest
from pytest import approx

from ksubgraph.core.tolerance import Tolerance
from reports import notices
from reports.analysis.averages import ratio_intervals, shifted_log
from reports.analysis.traces import primal_integral
from reports.analysis.trends import AXES, GAP, ROOT_GAP, TIME, measured, trend
from reports.plots.cactus import cactus_curves
from reports.plots.profile import profile_curves
from reports.plots.progress import progress
from reports.tables.best_method import best_method
from reports.tables.heuristics import heuristics
from reports.tables.outcomes import outcomes
from reports.tables.papers import papers
from reports.tables.ranking import ranking_by_weights, rankings
from reports.tables.timing import timing
from tests.reports.records import campaign_of, heuristic, record, refused, rows_of, unsolved


def ranking_of(*runs):
    return rows_of(rankings(campaign_of(*runs))[0])


def root(instance, root_bound, status="finished", method="exact", **fields):
    spec = f"{method}:root=true"
    return record(
        instance, spec, status, 0.1, None, bound=root_bound, root_bound=root_bound, **fields
    )


def test_ranking():
    rows = ranking_of(
        record("a", "slow", seconds=3),
        unsolved("b", "slow", value=80, bound=120),
        record("a", "fast", seconds=1),
        record("b", "fast", seconds=7),
    )
    assert list(rows) == ["fast", "slow"]
    fast, slow = rows.values()
    assert (fast["solved"], slow["solved"]) == (2, 1)
    assert fast["seconds"] == approx(math.sqrt(2 * 8) - 1)
    assert slow["seconds"] == approx(math.sqrt(4 * 11) - 1)
    assert slow["ratio"] == approx((math.sqrt(44) - 1) / 3)
    assert slow["gap_percent"] == approx((0 + 50) / 2)
    assert slow["distance_percent"] == approx((0 + 20) / 2)
    assert fast["primal_integral_percent"] == approx((10 + 70) / 2)
    assert math.isnan(slow["ratio_low"]), "two instances give no interval"


def test_minimising_and_an_optimum_of_zero():
    fields = {"minimize": True, "at_most": True, "smallest_weight": 20.0}
    row = ranking_of(record(value=0, **fields), unsolved("a", "b", value=5, bound=-3, **fields))[
        "b"
    ]
    assert row["distance_percent"] == approx(100 * 5 / 20)
    assert row["gap_percent"] == approx(100 * 8 / 20)


@pytest.mark.parametrize("sense", [1, -1])
def test_primal_integral(sense):
    trace = [[1, None, sense * 500], [2, sense * -300, None], [4, sense * 50, None]]
    trace += [[8, sense * 100, None], [30, sense * 100, None]]
    tolerance = Tolerance(1, 1, sense)
    assert primal_integral(trace, sense * 100, tolerance, 10) == approx((4 + 4 * 0.5) / 10)
    assert primal_integral(trace, sense * 100, tolerance, 5) == approx((4 + 0.5) / 5)
    assert primal_integral([], sense * 100, tolerance, 5) == 1


def test_seeds_share_their_instance():
    row = ranking_of(record("a", seconds=1), unsolved("a", seed=1), record("b", seconds=3))["exact"]
    assert (row["solved"], row["instances"], row["runs_solved"], row["runs"]) == (1, 2, 2, 3)
    assert row["seconds"] == approx(math.sqrt(math.sqrt(2 * 11) * 4) - 1)


def test_thread_counts_are_ranked_apart():
    rows = ranking_of(record(seconds=4), record(seconds=1, threads=4))
    assert {method: row["ratio"] for method, row in rows.items()} == approx(
        {"exact (4 threads)": 1, "exact": 4}
    )


def test_root_runs_stay_out_of_the_ranking_and_its_limit():
    campaign = campaign_of(record(seconds=5), root("a", 100, time_limit=1))
    assert campaign.limit == 10
    assert list(rows_of(rankings(campaign)[0])) == ["exact"]
    assert rankings(campaign_of(root("a", 100))) == []


def test_a_contradicted_run_earns_nothing():
    runs = record(method="wrong", value=99, seconds=0.1), record(method="right")
    row = ranking_of(*runs)["wrong"]
    assert (row["solved"], row["distance_percent"], row["primal_integral_percent"]) == (0, 100, 100)
    assert math.isnan(row["seconds"])
    tally = rows_of(outcomes(campaign_of(*runs)))["wrong"]
    assert (tally["optimal"], tally["contradicted"]) == (0, 1)


def test_an_unsupported_run_is_not_a_quick_one():
    campaign = campaign_of(
        record("a", "picky", seconds=1),
        refused("b", "picky", weights="signed"),
        record("a", "plain", seconds=3),
        record("b", "plain", seconds=3, weights="signed"),
        refused("a", "absent"),
    )
    rows = rows_of(rankings(campaign)[0])
    assert list(rows) == ["plain", "picky"]
    assert (rows["picky"]["unsupported"], rows["picky"]["seconds"]) == (1, approx(22**0.5 - 1))
    assert "worsens every figure of picky." in rankings(campaign)[0].note
    assert "worsens" not in ranking_by_weights(campaign)[0].note
    within = ranking_by_weights(campaign)[0].data
    assert list(zip(within.weights, within.method, strict=True)) == [
        ("0-1", "picky"),
        ("0-1", "plain"),
        ("signed", "plain"),
    ]


@pytest.mark.parametrize(
    ("limit", "words"), [(None, "with no limit"), (60, "at its own limit (60 s)")]
)
def test_a_longer_run_is_ranked_from_its_trace_and_serves_as_the_reference(limit, words):
    trace = [[1, 90, 150], [9, 90, 108], [20, 100, 105], [30, 100, 100]]
    campaign = campaign_of(
        record("a", "long", seconds=30, time_limit=limit, trace=trace),
        record("b", "long", seconds=10.2, time_limit=limit, trace=[[9.9, 100, 100]]),
        unsolved("a", "short", value=80),
        unsolved("b", "short", value=80),
    )
    rows = rows_of(rankings(campaign)[0])
    assert (campaign.limit, rows["long"]["solved"], rows["long"]["seconds"]) == (10, 1, approx(10))
    assert rows["long"]["gap_percent"] == approx(100 * 18 / 90 / 2)
    assert rows["long"]["distance_percent"] == approx(10 / 2)
    assert rows["short"]["distance_percent"] == approx(20)
    assert notices.beyond_the_ranking(campaign) == [
        f"long proved 2 of 2 {words}, in at most 30.0 s each."
    ]
    assert "Rankings are taken at 10 s" in notices.warnings(campaign)[0]


def test_what_comes_in_the_grace_is_kept_but_proves_nothing():
    row = ranking_of(unsolved(value=100, bound=100, seconds=10.5))["exact"]
    assert (row["solved"], row["gap_percent"], row["distance_percent"]) == (0, 0, 0)


def test_a_limit_that_a_resumed_campaign_has_outgrown_no_longer_counts():
    later = {"time_limit": 60, "command": ["run", "--time-limit", "60"], "finished_at": "2027"}
    kept, redone = record("a", seconds=2), record("b", seconds=40, **later)
    assert ranking_of(kept, redone)["exact"]["solved"] == 2
    assert campaign_of(kept, redone, unsolved("c")).limit == 10
    assert campaign_of({**kept, "folder": "elsewhere"}, redone).limit == 10


def test_without_a_limit_a_failure_is_charged_the_longest_time():
    runs = (
        record("a", seconds=3, time_limit=None),
        record("b", "exact", "error", 0.1, None, time_limit=None),
    )
    assert ranking_of(*runs)["exact"]["seconds"] == approx(3)


def test_an_interrupted_campaign_is_ranked_on_what_all_methods_ran():
    runs = [record(name, method) for name in "abc" for method in "xyz"] + [record("d", "x")]
    campaign = campaign_of(*runs)
    (table,) = rankings(campaign)
    assert table.data.solved.tolist() == [3, 3, 3]
    assert "covers 3 of the 4 instances" in notices.warnings(campaign)[0]


def test_a_method_with_few_runs_gets_a_ranking_of_its_own():
    runs = [record(name, method) for name in "abcde" for method in "xy"] + [record("a", "new")]
    campaign = campaign_of(*runs)
    main, second = rankings(campaign)
    assert {m: row["solved"] for m, row in rows_of(main).items()} == {"x": 5, "y": 5}
    assert {m: row["solved"] for m, row in rows_of(second).items()} == {"new": 1, "x": 1, "y": 1}
    assert notices.warnings(campaign) == ["Left out of the ranking for lack of runs: new."]


def test_methods_with_no_instance_in_common_are_not_compared():
    campaign = campaign_of(record("a", "x"), record("b", "x"), record("c", "y"))
    assert [list(table.data.method) for table in rankings(campaign)] == [["x"]]
    assert set(rows_of(outcomes(campaign))) == {"x", "y"}


def test_the_bootstrap_resamples_instances_in_pairs():
    times = np.geomspace(1e4, 1e8, 8)
    low, high = ratio_intervals(shifted_log(np.c_[times, 3 * times]), base=0)
    assert (low[1], high[1]) == approx((3, 3), rel=1e-3)


def test_the_bootstrap_interval_of_a_binomial():
    # A resample draws the slow instance 0 times with chance 0.33, and 4 or more with chance 0.007.
    low, high = ratio_intervals(shifted_log(np.c_[[1] * 5, [1, 1, 1, 1, 63]]), base=0)
    assert (low[1], high[1]) == approx((1, (2**2 * 64**3) ** (1 / 5) - 1))


def test_profile_and_cactus():
    (runs,) = campaign_of(
        *(record("a", "x", seconds=1), record("b", "x", seconds=8), unsolved("c", "x")),
        *(record("a", "y", seconds=3), record("b", "y", seconds=2), unsolved("c", "y")),
        unsolved("b", "y", seed=1),
        *(unsolved("d", method) for method in "xy"),
    ).contests

    def points(steps):
        return list(zip(*steps, strict=True))

    curves, best = profile_curves(runs)
    assert points(curves["x"]) == [(1, 25), (4, 50)]
    assert points(curves["y"]) == [(1, 12.5), (3, 37.5)]
    assert points(best) == [(1, 50)]
    curves, best = cactus_curves(runs)
    assert points(curves["y"]) == [(2, 0.5), (3, 1.5)]
    assert points(best) == [(1, 1), (2, 2)]


def test_a_median_counts_unsolved_runs_as_the_slowest():
    campaign = campaign_of(
        *(record("a", seconds=1), record("b", seconds=2), unsolved("c")),
        *(record("d", seconds=1, n=30), unsolved("e", n=30, bound=None), refused("f", n=30)),
    )
    times = trend(measured(campaign, TIME), AXES[0])
    assert times[["x", "y", "instances", "complete"]].values.tolist() == [
        [20, 2, 3, 2],
        [30, math.inf, 3, 1],
    ]
    gaps = trend(measured(campaign, GAP), AXES[0])
    assert gaps[["y", "complete"]].values.tolist() == [[0, 2], [math.inf, 1]]


def test_root_gaps_come_from_whole_root_runs_against_the_best_value():
    campaign = campaign_of(
        *(record(name, root_bound=300) for name in "abc"),
        root("a", 125.5),
        root("b", 180, "time_limit"),
        root("c", 100 + 1e-9),
        record("d", value=-40, minimize=True),
        root("d", -50, minimize=True),
    )
    assert measured(campaign, ROOT_GAP).y.tolist() == approx([25.5, math.inf, 0, 25])


def test_a_bounding_method_has_one_root_gap_for_each_instance():
    runs = [record(name, "cuts", "finished", bound=110, root_bound=110.5) for name in "ab"]
    runs.append(root("a", 110.5, method="cuts"))
    (row,) = papers(campaign_of(*({**run, "kind": "bounding"} for run in runs))).data.itertuples()
    assert (row.roots, row.root_gap_percent) == (2, approx(10.5))


def test_the_papers_layout():
    table = papers(
        campaign_of(
            record("a", seconds=1, nodes=10),
            record("b", seconds=4, nodes=30),
            unsolved("c", value=100, bound=130, nodes=9999),
            *(root("a", 110), root("b", 130), root("c", 500, "time_limit")),
            unsolved("d", k=5, bound=None),
        )
    )
    assert table.cells == [
        ("0-1", "20", "5", "50", "exact", "0/1", "\u2013", "\u2013", "none", "\u2013", "\u2013"),
        ("0-1", "20", "10", "50", "exact", "2/3", "20.0", "2.50", "30.0", "20.0", "2/3"),
    ]


def test_the_best_method_for_each_density_and_k():
    (table,) = best_method(
        campaign_of(
            *(record("a", m, seconds=t, density=25) for m, t in {"x": 3, "y": 2, "z": 5}.items()),
            *(unsolved("b", m, density=75) for m in "xyz"),
        )
    )
    assert table.cells == [
        ("0-1", "25", "10", "1", "1", "y", "2.00", "x (3.00 s)"),
        ("0-1", "75", "10", "1", "0", "", "\u2013", ""),
    ]


def test_heuristics_over_seeds():
    reaching = [
        heuristic(seed=s, seconds=9, trace=[[0.1, 50, None], [s, 100, None]]) for s in (1, 4)
    ]
    (table,) = heuristics(campaign_of(*reaching, heuristic(value=94)))
    # The distances are 0, 0 and 6%, so their sample deviation is the root of (4 + 4 + 16) / 2.
    distances, times = ("0", "2.00", "6.00", "3.46"), ("1.00", "4.00", "none")
    # Over 10 s, the integrals are 0.1 + 0.9 / 2, 0.1 + 3.9 / 2 and 0.5 + 9.5 x 0.06.
    assert table.cells == [("guess", "2/3", "66.7", *distances, *times, "12.2")]


@pytest.mark.parametrize(
    ("seconds", "cpu_seconds", "threads", "causes"),
    [
        (10, 9, 1, []),
        (10, 5, 1, ["it waited, or the machine was busy"]),
        (10, 19, 1, ["it used more threads than given"]),
        (10, 19, 2, []),
        (10, 10, 4, []),
        (0.05, 0.0, 1, []),
        (10, None, 1, []),
    ],
)
def test_cpu_and_wall_time(seconds, cpu_seconds, threads, causes):
    campaign = campaign_of(record(seconds=seconds, cpu_seconds=cpu_seconds, threads=threads))
    assert timing(campaign).data.cause.tolist() == causes
    assert len(notices.warnings(campaign)) == len(causes)


def test_the_ranking_says_who_handed_in_results_well_after_the_limit():
    punctual = [record(), unsolved(method="near", seconds=10.5)]
    assert "after the limit" not in rankings(campaign_of(*punctual))[0].note
    late = [unsolved(method="late", seconds=14), unsolved("a", "empty", None, None, seconds=15)]
    assert "1 run of late took up to 14.0 s" in rankings(campaign_of(*punctual, *late))[0].note


def test_the_progress_plot_names_a_method_with_nothing_to_draw():
    (plot,) = progress(campaign_of(record(), unsolved("a", "empty", None, None)))
    assert plot.remark == "No value or bound to draw: empty."
