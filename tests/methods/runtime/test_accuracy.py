import numpy as np
import pytest

from ksubgraph import Graph, Instance
from ksubgraph.core.reductions import reduce_to
from methods import Context, solve
from tests.methods.wild_weights import exact_optimum


def context_with_subset(minimize):
    """The subset has the value 7."""
    instance = Instance(Graph.from_edges(3, [0, 1], [1, 2], [7, 8]), 2, minimize=minimize)
    context = Context(instance)
    context.begin(reduce_to(["signed"], instance))
    context.report_solution([0, 1])
    return context


@pytest.mark.parametrize("minimize", [False, True])
def test_an_error_is_added_before_a_bound_is_rounded(minimize):
    context = context_with_subset(minimize)
    context.allow_for(0.2)
    context.report_root_bound(context.best_value + 0.9)
    assert not context.proved
    assert context.ledger.root_bound == context.ledger.bound == (6 if minimize else 8)


@pytest.mark.parametrize("minimize", [False, True])
def test_the_cutoff_leaves_room_for_the_error(minimize):
    context = context_with_subset(minimize)
    context.allow_for(0.2)
    assert context.cutoff == pytest.approx(context.best_value + 0.8, abs=1e-4)
    context.report_bound(context.cutoff)
    assert context.proved


def test_a_method_runs_again_when_its_subset_allows_milder_weights():
    """The weights rise without a gap, so they are not tamed far enough at first."""
    pairs = np.triu_indices(12, 1)
    weights = 10 ** np.random.default_rng(1).uniform(0, 9, len(pairs[0]))
    instance = Instance(Graph.from_edges(12, *pairs, weights), 4, minimize=True)
    optimum = exact_optimum(instance)
    assert reduce_to([], instance).floor < -1000 * optimum
    result = solve(instance, "mip1")
    assert (result.status, result.value) == ("optimal", pytest.approx(optimum))
