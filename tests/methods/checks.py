"""What the tests of several families ask of a run."""

from ksubgraph.core.tolerance import Tolerance
from methods import solve
from methods.testing.enumeration import enumerated_optimum


def assert_bounds_hold(instance, result, value):
    tolerance = Tolerance.of(instance)
    for bound in (result.root_bound, result.bound, *(point.bound for point in result.trace)):
        assert bound is None or not tolerance.beats(value, bound)


def assert_proves_optimum(instance, spec, may_decline=False):
    result, optimum = solve(instance, spec), enumerated_optimum(instance)
    if not (may_decline and result.status == "unsupported"):
        assert result.status == "optimal", result.message
        assert not Tolerance.of(instance).beats(optimum, result.value)
    assert_bounds_hold(instance, result, optimum)
    return result
