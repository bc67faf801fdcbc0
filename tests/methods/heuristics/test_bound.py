from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from ksubgraph import Graph, Instance
from ksubgraph.proofs.counting import eliminate
from methods.heuristics.bound import cheap_bound, order_bound, pair_bound, star_bound
from methods.heuristics.greedy_steps import peeling_order
from methods.testing.enumeration import enumerated_optimum
from tests.instances import small_instances


@pytest.mark.slow
@settings(max_examples=250)
@given(small_instances(largest=9))
def test_no_bound_is_below_the_optimum(instance):
    instance = replace(instance, minimize=False)
    least = enumerated_optimum(instance) - 1e-12 * instance.graph.largest_weight
    assert pair_bound(instance) >= least
    assert star_bound(instance) >= least
    for order in (peeling_order(instance.graph), np.arange(instance.n)):
        assert order_bound(instance, order) >= least


@given(small_instances(smallest=2, largest=20, weights=("signed", "weighted", "0-1")))
def test_absent_edges_count_as_zeros(instance):
    instance = replace(instance, minimize=False, at_most=False, k=max(instance.k, 1))
    n, k, matrix, c = instance.n, instance.k, instance.matrix(), instance.vertex_weights

    def top(values, count):
        return sum(sorted(values, reverse=True)[:count])

    stars = [c[i] + top(np.delete(matrix[i], i), k - 1) / 2 for i in range(n)]
    _, checkers = next(eliminate(instance.graph, k, -np.inf))
    assert star_bound(instance) == top(stars, k) == checkers
    assert pair_bound(instance) == top(matrix[np.triu_indices(n, 1)], k * (k - 1) // 2) + top(c, k)


def test_hubs_do_not_weaken_the_order_bound():
    hubs, leaves = 10, 20
    tails = np.repeat(np.arange(hubs), leaves)
    instance = Instance(Graph.from_edges(210, tails, hubs + np.arange(hubs * leaves)), 10)
    assert (pair_bound(instance), star_bound(instance)) == (45, 45)
    assert cheap_bound(instance, peeling_order(instance.graph)) == 9


@pytest.mark.parametrize(("at_most", "bound"), [(False, -6), (True, 0)])
def test_negative_weights_count_only_where_they_are_forced(at_most, bound):
    graph = Graph.from_edges(5, *np.triu_indices(5, 1), np.full(10, -2))
    assert cheap_bound(Instance(graph, 3, at_most=at_most), np.arange(5)) == bound
