import math
from itertools import combinations

import numpy as np
import pytest

from ksubgraph import Graph, Instance
from ksubgraph.core.reductions import reduce_to
from tests.methods.wild_weights import exact_optimum, forbidding, one_forbidden_pair

EVERYTHING = ("signed", "vertex_weights", "at_most", "minimize")


@pytest.mark.parametrize("seed", range(20))
def test_taming_keeps_the_best_subsets_and_lowers_no_value(seed):
    instance = forbidding(seed)
    optimum, sense = exact_optimum(instance), instance.sense
    for known in (None, optimum):
        tamed = reduce_to(EVERYTHING, instance, known=known).instance
        assert (sense * tamed.graph.weights >= sense * instance.graph.weights).all()
        if step := instance.graph.granularity:
            assert not (tamed.graph.weights % step).any()
        sizes = instance.question.sizes
        subsets = [s for size in sizes for s in combinations(range(instance.n), size)]
        best = max(subsets, key=lambda subset: sense * tamed.value(subset))
        assert instance.value(best) == pytest.approx(optimum, rel=1e-12)


def test_a_forbidding_weight_ends_as_large_as_a_value():
    reduction = reduce_to(["signed"], one_forbidden_pair())
    assert -750 < reduction.instance.graph.weights.min() == reduction.floor < -99


def test_penalties_of_several_sizes_are_all_tamed():
    rng, pairs = np.random.default_rng(0), np.triu_indices(200, 1)
    weights = rng.choice(
        [7, 14, 700, -7e6, -7e12, -7e30], len(pairs[0]), p=[0.3] * 3 + [1 / 30] * 3
    )
    graph = reduce_to(
        ["signed"], Instance(Graph.from_edges(200, *pairs, weights), 20)
    ).instance.graph
    assert graph.largest_weight <= 700 * math.comb(20, 2)
    assert graph.granularity == 7


@pytest.mark.parametrize("minimize", [False, True])
@pytest.mark.parametrize("k", [2, 3, 20])
def test_ordinary_weights_are_left_alone(k, minimize):
    rng, pairs = np.random.default_rng(k), np.triu_indices(40, 1)
    m = len(pairs[0])
    for weights in (rng.integers(1, 10**5, m), rng.random(m), rng.normal(size=m)):
        instance = Instance(Graph.from_edges(40, *pairs, weights), k, minimize=minimize)
        assert reduce_to(EVERYTHING, instance).instance is instance


def test_taming_looks_at_the_clock():
    def check_time():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        reduce_to(["signed"], one_forbidden_pair(), check_time)
