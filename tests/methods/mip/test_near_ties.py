"""Weights whose differences are as small as a solver's tolerance, in the rows of a model."""

from itertools import combinations, product

import numpy as np
import pytest

from ksubgraph import Graph, Instance
from ksubgraph.core.reductions import reduce_to
from ksubgraph.core.tolerance import Tolerance
from methods import Context, solve
from methods.mip.near_ties import LEAST_DIFFERENCE, without_near_ties
from methods.mip.numerics import REAL_GAP_SHARE
from methods.runtime.context import Inconclusive
from methods.runtime.registry import find_method
from methods.testing.enumeration import enumerated_optimum
from tests.instances import WEIGHTS, random_graph
from tests.methods.checks import assert_bounds_hold, assert_proves_optimum
from tests.methods.mip.examples import nearly_tied


@pytest.mark.parametrize("seed", [1, 7, 13])
def test_weights_that_mislead_highs(seed):
    """Handed these as they are, HiGHS 1.16 proves a subset that is some percent short."""
    assert_proves_optimum(nearly_tied(seed), "mip2p")


@pytest.mark.parametrize("seed", range(5))
def test_coarse_weights_are_apart_and_lose_no_subset_any_value(seed):
    for instance in (nearly_tied(seed, k=3), Instance(random_graph(7, 100, "wide", seed), 3)):
        coarse = without_near_ties(instance)
        levels = np.unique([0, *coarse.instance.graph.weights])
        assert coarse.changed
        assert np.diff(levels).min() >= LEAST_DIFFERENCE * instance.graph.largest_weight
        for subset in combinations(range(instance.n), instance.k):
            assert coarse.instance.value(subset) + coarse.margin >= instance.value(subset) - 1e-6


ORDINARY = {
    **{name: WEIGHTS[name] for name in ("0-1", "weighted", "signed", "real")},
    "-500..500": lambda rng, size: rng.integers(-500, 501, size),
    "uniform": lambda rng, size: rng.random(size),
}


@pytest.mark.slow
@pytest.mark.parametrize("weights", ORDINARY)
def test_ordinary_weights_keep_their_proof_in_every_variant(weights):
    """Among 12,720 real weights some are near ties, but a good subset gains too little by them."""
    n, draw, rng = 160, ORDINARY[weights], np.random.default_rng(0)
    tails, heads = np.triu_indices(n, 1)
    for k, gains, at_most, minimize in product([3, 40], [0, 1], [False, True], [False, True]):
        graph = Graph.from_edges(
            n, tails, heads, draw(rng, len(tails)), vertex_weights=gains * draw(rng, n)
        )
        instance = Instance(graph, k, at_most=at_most, minimize=minimize)
        for name in ("mip2", "miqp"):
            reduction = reduce_to(find_method(name).handles, instance)
            coarse = without_near_ties(reduction.instance)
            if graph.granularity:
                assert not coarse.changed
                continue
            good = solve(instance, "greedy")
            filler = range(n, n + min(reduction.instance.padding, k - len(good.vertices)))
            bound = coarse.instance.value([*good.vertices, *filler]) + coarse.margin
            room = (1 - REAL_GAP_SHARE) * Tolerance.of(instance).slack(good.value)
            assert abs(reduction.original_value(bound) - good.value) < room


def test_a_solver_that_gives_no_bound_has_not_lost_its_proof_to_coarse_weights():
    instance = nearly_tied(0)
    coarse, context = without_near_ties(instance), Context(instance)
    context.report_solution(range(instance.k))
    coarse.check_proved(context)
    context.report_bound(2 * context.best_value)
    with pytest.raises(Inconclusive):
        coarse.check_proved(context)


@pytest.mark.parametrize("name", ["mip2", "mip2p", "miqp"])
def test_a_proof_lost_to_coarse_weights_ends_finished(name):
    """The light edges add up to more than the tolerance, and the heavy ones cancel."""
    tails, heads = np.triu_indices(6, 1)
    weights = np.array([1e9, *(490 - 35 * np.arange(14))])
    graph = Graph.from_edges(6, tails, heads, weights, vertex_weights=[-1e9, 0, 0, 0, 0, 0])
    instance = Instance(graph, 5)
    result = solve(instance, name)
    assert result.status == "finished"
    assert "too small for a solver to see" in result.message
    assert_bounds_hold(instance, result, enumerated_optimum(instance))
