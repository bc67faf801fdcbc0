from itertools import product

import numpy as np
import pytest
from hypothesis import given

from ksubgraph import Graph, Instance
from methods import solve
from methods.heuristics.greedy_steps import (
    best_swaps,
    peel,
    peeling_order,
    swap_steps,
    two_step_greedy,
)
from methods.heuristics.rows import flags_of
from tests.instances import random_graph, small_instances
from tests.methods.heuristics.graphs import sparse_graph


def best_neighbour(graph, subset):
    inside = set(subset.tolist())
    swaps = product(inside, set(range(graph.n)) - inside)
    return max((graph.value(list(inside - {u} | {v})) for u, v in swaps), default=-np.inf)


@given(small_instances(largest=20))
def test_peeling_drops_the_lightest_vertex_each_time(instance):
    graph, order = instance.graph, peeling_order(instance.graph)
    assert sorted(order) == list(range(graph.n))
    for step in range(graph.n):
        left = order[step:]
        gains = graph.matrix()[np.ix_(left, left)].sum(axis=1) + graph.vertex_weights[left]
        assert gains[0] <= gains.min() + 1e-12 * graph.largest_weight


@given(small_instances(largest=14))
def test_each_swap_is_the_best_and_none_is_left(instance):
    graph = instance.graph
    chosen, slack = flags_of(graph.n, np.arange(instance.k)), 1e-10 * graph.largest_weight
    expected = best_neighbour(graph, np.flatnonzero(chosen))
    for _ in swap_steps(graph, chosen):
        assert graph.value(np.flatnonzero(chosen)) == pytest.approx(expected, rel=0, abs=slack)
        expected = best_neighbour(graph, np.flatnonzero(chosen))
    assert chosen.sum() == instance.k
    assert expected <= graph.value(np.flatnonzero(chosen)) + slack


def test_swaps_leave_their_start_alone():
    start = np.arange(8)
    assert best_swaps(random_graph(20), start).tolist() != list(range(8))
    assert start.tolist() == list(range(8))


def test_the_method_is_the_two_steps():
    graph = random_graph(200, weights="signed", seed=3, vertex_weights=True)
    result = solve(Instance(graph, 10), "greedy")
    assert result.vertices == two_step_greedy(graph, 10).tolist()
    assert result.trace[0].value == graph.value(peel(graph, 10)) < result.value
    assert (result.status, result.bound) == ("finished", None)


def test_at_most_k_leaves_out_harmful_vertices():
    graph = Graph.from_edges(
        4, [0, 1, 0, 2], [1, 2, 2, 3], [5, -4, -4, 1], vertex_weights=[0, 0, 0, -2]
    )
    assert solve(Instance(graph, 3, at_most=True), "greedy").vertices == [0, 1]


def test_a_large_sparse_graph_with_vertex_weights_needs_no_matrix():
    graph = sparse_graph(30_000, 60_000, clique=20, vertex_weights=True)
    assert solve(Instance(graph, 20), "greedy").value == 190 + 20


def test_peeling_that_runs_out_of_time_still_ends_in_a_heavy_subset():
    """A ring of a million edges, in which every vertex has the same degree."""
    n, reach = 250_000, 4
    tails = np.repeat(np.arange(n), reach)
    graph = Graph.from_edges(n, tails, (tails + np.tile(np.arange(reach) + 1, n)) % n)
    looks = []
    order = peeling_order(graph, out_of_time=lambda: not looks.append(1))
    assert len(looks) == 1
    assert (np.sort(order) == np.arange(n)).all()
    assert graph.value(order[-5:]) == 10
