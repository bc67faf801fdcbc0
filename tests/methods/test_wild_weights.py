"""Every exact method, the checker and the cross-check against enumeration, on wild weights."""

import pytest

from ksubgraph import Graph, Instance
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs import verify_proof
from methods import solve
from methods.runtime.registry import find_method
from tests.methods.checks import assert_bounds_hold
from tests.methods.wild_weights import exact_optimum, forbidding, one_forbidden_pair, spread
from tests.reports.records import campaign_of, record

EXACT = [
    *("mip1", "mip2", "mip2p", "mip3", "mip-star", "mip1:solver=cbc", "mip1:solver=scip", "miqp"),
    *("eigen", "eigen-plus", "qcr", "eigen:solver=scip", "branch-and-cut", "sdp", "sdp-lowrank"),
    "blocks",
]
BOUNDING = ["natural-cuts", "memetic:bound=true:generations=1"]


def checked_run(instance, spec, folder):
    """A run that has been held against enumeration, as have its proof and its record."""
    proof = folder / "proof" if find_method(spec.partition(":")[0]).proves else None
    result = solve(instance, spec, proof=proof)
    optimum, tolerance = exact_optimum(instance), Tolerance.of(instance)
    assert result.status in ("optimal", "finished"), result.message
    assert_bounds_hold(instance, result, optimum)
    if result.status == "optimal":
        assert not tolerance.beats(optimum, result.value)
        assert result.value == optimum or not tolerance.granularity or abs(optimum) >= 10**6
    if proof:
        verdict = verify_proof(instance, proof)
        assert not tolerance.beats(optimum, verdict.bound)
        assert not tolerance.beats(verdict.bound, result.bound)
    assert cross_checked(instance, result.status, result.value, result.bound, optimum)
    return result


def cross_checked(instance, status, value, bound, optimum):
    graph = instance.graph
    sizes = {n: getattr(graph, n) for n in ("smallest_weight", "largest_weight", "granularity")}
    known = {"reference": optimum, "reference_proven": True, **instance.question.fields()}
    return campaign_of(record(status=status, value=value, bound=bound, **sizes, **known)).sound


@pytest.mark.slow
@pytest.mark.parametrize("spec", EXACT + BOUNDING)
def test_weights_of_every_size_give_no_false_optimum(spec, tmp_path):
    for seed in range(30 if spec in ("sdp-lowrank", "blocks") else 6):
        result = checked_run(spread(seed), spec, tmp_path)
        assert result.status == "optimal" or result.message or spec in BOUNDING


@pytest.mark.slow
@pytest.mark.parametrize("spec", ["mip1", "qcr", "sdp", "sdp-lowrank", "blocks"])
def test_forbidding_weights_cost_no_proof(spec, tmp_path):
    kinds = set()
    for instance in map(forbidding, range(16)):
        result = checked_run(instance, spec, tmp_path)
        assert result.status == "optimal", result.message
        kinds.add((instance.minimize, abs(result.value) >= instance.graph.largest_weight / 2))
    assert len(kinds) == 4  # each sense, with and without a subset that avoids them all


@pytest.mark.slow
@pytest.mark.parametrize("divisor", [1, 10])
@pytest.mark.parametrize("spec", ["miqp", "mip2p", "sdp-lowrank"])
def test_one_forbidden_pair_does_not_widen_the_tolerance(spec, divisor, tmp_path):
    instance = one_forbidden_pair(divisor)
    result = checked_run(instance, spec, tmp_path)
    assert (result.status, result.value) == ("optimal", pytest.approx(750 / divisor))
    assert not cross_checked(instance, "optimal", 420 / divisor, 420 / divisor, result.value)


def cancelling(huge):
    """The pair (0, 1) earns what its first vertex costs, and is best by 1."""
    weights = [huge, 5, 5, 9]
    vertex_weights = [-huge, 0, 0, 0, 0]
    return Instance(
        Graph.from_edges(5, [0, 0, 1, 3], [1, 2, 2, 4], weights, vertex_weights=vertex_weights), 3
    )


@pytest.mark.parametrize(("spec", "huge"), [("mip1", 1e6), ("sdp-lowrank", 1e12)])
def test_huge_integers_that_cancel_leave_an_exact_optimum(spec, huge, tmp_path):
    result = checked_run(cancelling(huge), spec, tmp_path)
    assert (result.status, result.value, result.bound) == ("optimal", 10, 10)


@pytest.mark.parametrize(("spec", "huge"), [("mip1", 1e12), ("sdp-lowrank", 1e18)])
def test_a_question_that_numerical_error_leaves_open_is_finished(spec, huge, tmp_path):
    result = checked_run(cancelling(huge), spec, tmp_path)
    assert result.status == "finished"
    assert "numerical error leaves open" in result.message


@pytest.mark.parametrize("k", [1, 2, 4])
def test_an_evident_optimum_has_a_proof_whatever_the_weights(k, tmp_path):
    graph = Graph.from_edges(4, [], [], vertex_weights=[0.3, 1e15, -1e15, 0.1])
    assert checked_run(Instance(graph, k), "sdp-lowrank", tmp_path).status == "optimal"
