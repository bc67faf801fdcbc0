"""Each statistic against a case worked out by hand or by enumeration, with no use of scipy."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from reports.analysis.significance import holm
from reports.summary import against_baseline
from reports.tables.baseline import baseline_tables
from reports.tables.ranks import ranks
from tests.reports.records import campaign_of, heuristic, record, refused, rows_of, unsolved

OUT = None  # a run that met the limit of 10 s


def timed(**times):
    return [
        unsolved(f"g{place}", method)
        if seconds is OUT
        else record(f"g{place}", method, seconds=seconds)
        for method, own in times.items()
        for place, seconds in enumerate(own)
    ]


def against_base(runs):
    return replace(campaign_of(*runs), baseline="base")


def duels(runs, criterion="time"):
    tables = {table.name: table for table in baseline_tables(against_base(runs))}
    return rows_of(tables[f"baseline-{criterion}"])


def tally(row):
    return row["wins"], row["ties"], row["losses"]


def enumerated_p(signed_ranks):
    """The share of all choices of signs whose sum is as far from zero."""
    sums = np.array(list(itertools.product((-1, 1), repeat=len(signed_ranks)))) @ signed_ranks
    return np.mean(abs(sums) >= abs(sum(signed_ranks)))


def test_a_duel_with_ties_and_time_outs():
    base = [3, 7, 1, OUT, OUT, 2, 5, 8]
    new = [1, 3, 3, OUT, 0, 2, 1, OUT]
    row = duels(timed(base=base, new=new))["new"]
    # Base's t + 1 over new's: 2, 2, 1/2, 1, 11/1.0001, 1, 3, 9/11. Three share the ranks 2 to 4.
    assert tally(row) == (4, 2, 2)
    # Eight sets of those ranks sum to at most 4, as the losses do.
    assert row["p"] == approx(enumerated_p([3, 3, -3, 6, 5, -1])) == approx(2 * 8 / 64)
    means = [
        math.prod(factors) ** (1 / 8) - 1
        for factors in ([2, 4, 4, 11, 1.0001, 3, 2, 11], [4, 8, 2, 11, 11, 3, 6, 9])
    ]
    assert row["effect"] == approx(means[0] / means[1])
    assert row["low"] < row["effect"] < 1 < row["high"]
    assert row["verdict"] == "unclear"


def test_many_instances_take_the_normal_approximation_corrected_for_ties():
    row = duels(timed(base=[3] * 60, new=[1] * 40 + [7] * 15 + [3] * 5))["new"]
    # All 55 untied instances share one rank, which makes it the sign test.
    assert row["p"] == approx(math.erfc((40 - 15) / math.sqrt(55) / math.sqrt(2)))
    assert (tally(row), row["verdict"]) == ((40, 5, 15), "better")


def test_holm():
    corrected = holm(np.array([0.04, np.nan, 0.01, 0.03, 0.005, 0.9]))
    assert corrected == approx([0.09, np.nan, 0.04, 0.09, 0.025, 0.9], nan_ok=True)
    assert holm(np.array([0.6, 0.7])).tolist() == [1, 1]


def test_verdicts_are_after_holms_correction():
    base = [2, 3, 4, 5, 6, 7, 8]
    runs = timed(base=base, fast=[1] * 7, slow=[OUT] * 7, same=base, once=[1, *base[1:]])
    rows = duels(runs)
    assert rows["fast"]["p"] == rows["slow"]["p"] == approx(2 / 2**7)
    assert rows["fast"]["p_holm"] == rows["slow"]["p_holm"] == approx(3 * 2 / 2**7)
    assert {method: row["verdict"] for method, row in rows.items()} == {
        "fast": "better",
        "slow": "worse",
        "same": "tied",
        "once": "too few",
    }
    assert "better: fast; worse: slow; too few instances to tell: once." in against_baseline(
        against_base(runs)
    )


@pytest.mark.parametrize(("instances", "verdict"), [(1, "too few"), (5, "too few"), (6, "better")])
def test_seeds_are_not_instances(instances, verdict):
    runs = timed(base=range(2, 2 + instances), new=[1] * instances)
    row = duels([{**run, "seed": seed} for run in runs for seed in range(8)])["new"]
    assert (tally(row), row["verdict"]) == ((instances, 0, 0), verdict)
    assert row["p"] == approx(2 / 2**instances)
    assert math.isnan(row["low"]) == (instances < 5)


def test_runs_at_the_limit_are_told_apart_by_their_gaps():
    bounds = {"a": (120, 110), "b": (150, None), "c": (None, None), "d": (130, 9000)}
    runs = [
        unsolved(name, method, value=100, bound=bound)
        for name, pair in bounds.items()
        for method, bound in zip(("base", "new"), pair, strict=True)
    ]
    assert [table.name for table in baseline_tables(against_base(runs))] == ["baseline-gap"]
    row = duels(runs, "gap")["new"]
    assert tally(row) == (1, 1, 2)
    assert row["p"] == approx(enumerated_p([1, -3, -2]))
    assert row["effect"] == approx(((10 - 20) + (100 - 30)) / 2)


def test_heuristics_are_compared_by_their_mean_over_seeds_when_minimising():
    values = {"base": (100, 130), "new": (110, 110), "even": (115, 115)}
    runs = [
        heuristic("a", method, value, seed=seed, minimize=True)
        for method, own in values.items()
        for seed, value in enumerate(own)
    ]
    rows = duels(runs, "distance")
    assert (tally(rows["new"]), rows["new"]["effect"]) == ((1, 0, 0), approx(10 - 15))
    assert tally(rows["even"]) == (0, 1, 0)


def test_a_duel_leaves_out_what_either_method_did_not_run():
    runs = [*timed(base=[2, 2, 2], new=[1]), refused("g1", "new")]
    assert duels(runs)["new"]["instances"] == 1


def test_friedman_with_ties_and_time_outs():
    runs = timed(x=[1, 1, 1, 2, OUT, 1], y=[2, 2, OUT, 1, OUT, 1], z=[3, OUT, OUT, 3, OUT, 2])
    # The ranks are 1 2 3, 1 2 3, 1 2.5 2.5, 2 1 3, 2 2 2 and 1.5 1.5 3.
    sums = {"x": 8.5, "y": 11, "z": 16.5}
    means, tests = ranks(campaign_of(*runs))
    assert {method: 6 * row["time"] for method, row in rows_of(means).items()} == approx(sums)
    plain = 12 / (6 * 3 * 4) * sum(total**2 for total in sums.values()) - 3 * 6 * 4
    statistic = plain / (1 - (6 + 24 + 6) / (6 * 24))
    row = rows_of(tests, "criterion")["Time to proof"]
    assert (row["statistic"], row["p"]) == approx((statistic, math.exp(-statistic / 2)))
    assert row["verdict"] == "they differ"


@pytest.mark.parametrize(
    ("times", "verdict"),
    [
        ({"x": [1] * 9, "y": [2] * 9}, "too few methods"),
        ({"x": [1] * 5, "y": [2] * 5, "z": [3] * 5}, "too few instances"),
    ],
)
def test_friedman_says_when_it_cannot_tell(times, verdict):
    _, tests = ranks(campaign_of(*timed(**times)))
    assert set(tests.data.verdict) == {verdict}
    assert tests.data.p.isna().all()
