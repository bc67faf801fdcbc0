import pytest
from hypothesis import given
from hypothesis import strategies as st

from ksubgraph.core.tolerance import Tolerance, optimal_by_wide_scale

senses = st.sampled_from([1, -1])


def test_the_scale_is_the_value_or_the_smallest_weight():
    assert not Tolerance(1).beats(1000.0009, 1000)
    assert Tolerance(1).beats(1000.0011, 1000)
    assert not Tolerance(1000).beats(0.0009, 0)
    assert Tolerance(1e-6).beats(2e-6, 1e-6)
    assert Tolerance(1, sense=-1).beats(1, 2)


def test_the_gap_is_finite_at_zero():
    assert Tolerance(1).gap(200, 210) == pytest.approx(0.05)
    assert Tolerance(10).gap(0, 5) == 0.5
    assert Tolerance(0).gap(0, 0) == 0


@pytest.mark.parametrize(
    ("granularity", "sense", "bound", "rounded"),
    [
        (1, 1, 41.9, 41),
        (1, 1, 41.99999999, 42),
        (5, 1, 44.9, 40),
        (1, 1, -3.5, -4),
        (1, -1, 41.1, 42),
        (1, -1, 41.00000001, 41),
        (0, 1, 41.9, 41.9),
        (1, 1, 1e7 + 0.5, 1e7 + 0.5),
    ],
)
def test_rounding(granularity, sense, bound, rounded):
    assert Tolerance(10, granularity, sense).rounded(bound) == rounded


@given(st.integers(-(10**6), 10**6), st.integers(1, 50), senses, st.floats(-5e-7, 1e-2))
def test_rounding_never_cuts_off_a_value_that_the_bound_allowed(steps, granularity, sense, excess):
    tolerance, value = Tolerance(granularity, granularity, sense), steps * granularity
    bound = value + sense * excess * tolerance.scale(value)
    assert not tolerance.beats(value, tolerance.rounded(bound))


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("granularity", [0, 1, 7])
@pytest.mark.parametrize("smallest", [7, 10**5, 450_000, 10**9])
def test_a_cutoff_meets_its_value_and_hides_no_better_one(sense, granularity, smallest):
    """The steps go through those at which the tolerance comes to equal the granularity."""
    tolerance = Tolerance(smallest, granularity, sense)
    for steps in (0, 1, 10, 10**5, 399_999, 499_999, 500_000, 666_666, 999_999, 10**6, 10**12):
        for value in (steps * (granularity or 0.3), -steps * (granularity or 0.3)):
            cutoff = tolerance.cutoff(value)
            assert not tolerance.beats(tolerance.rounded(cutoff), value)
            assert 0 < sense * (cutoff - value) < max(granularity, tolerance.slack(value))


def test_integers_that_are_all_huge_are_still_told_apart():
    assert Tolerance(10**9, 1).beats(2, 1)


@pytest.mark.parametrize(
    ("value", "bound", "largest", "granularity", "flagged"),
    [
        (507, 1200.0, 1e9, 1, True),
        (420, 420, 1e9, 1, True),
        (42.0, 75.0, 1e8, 0, True),
        (750, 750.5, 1e9, 1, False),
        (0, 0, 1000, 1, False),
        (2e9, 2e9 + 900, 1e9, 1, False),
        (0.9, 0.9000005, 1.0, 0, False),
        (0.0, 0.0, 1.0, 0, False),
        (100, 120, 1, 1, False),
    ],
)
def test_older_records_that_rest_on_the_wide_scale(value, bound, largest, granularity, flagged):
    record = {"status": "optimal", "value": value, "bound": bound, "minimize": False}
    record |= {"largest_weight": largest, "granularity": granularity}
    assert optimal_by_wide_scale(record) == flagged
    assert not optimal_by_wide_scale(record | {"smallest_weight": 1.0})
    assert not optimal_by_wide_scale(record | {"status": "finished"})
