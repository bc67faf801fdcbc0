from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from ksubgraph import Graph, Instance
from ksubgraph.core.reductions import reduce_to
from methods.heuristics.matrix import Matrix, matrix_of
from methods.heuristics.swap import SwapSearch, layout_of, walk_from
from methods.heuristics.swap_sparse import Growth, Lists, lists_of
from methods.heuristics.tenures import CALENDAR, LIST_BASES, MATRIX_BASES, longest_tenures
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph, small_instances
from tests.methods.heuristics.graphs import sparse_graph

INTEGERS = ("0-1", "equal", "weighted", "signed")
both_layouts = pytest.mark.parametrize("layout", [matrix_of, lists_of])
both_variants = pytest.mark.parametrize("at_most", [False, True])


@given(small_instances())
def test_small_instances_reach_their_optimum(instance):
    """Through the reductions, as an exact method calls it: at most k arrives as padding."""
    reduction = reduce_to(("signed", "vertex_weights"), instance)
    graph, k = reduction.instance.graph, instance.k
    best, value = SwapSearch(graph, k).improve(np.arange(graph.n - k, graph.n), 3000, seed=1)
    assert reduction.instance.infeasibility(best.tolist()) is None
    assert value == graph.value(best)
    optimum = pytest.approx(enumerated_optimum(instance), abs=1e-6 * graph.largest_weight)
    assert reduction.original_value(value) == optimum


@pytest.mark.slow
@both_layouts
@given(small_instances(largest=40, weights=INTEGERS))
def test_the_score_is_the_value_of_a_feasible_subset(layout, instance):
    walk = walk_from(
        layout(instance.graph, instance.k, instance.at_most, 1), np.arange(instance.k), 0
    )
    for moves in (0, 1, 5, 2500):
        before = walk.score
        walk.advance(moves)
        assert instance.infeasibility(walk.best.tolist()) is None
        assert walk.score == instance.value(walk.best) >= before


@pytest.mark.slow
@both_layouts
@both_variants
def test_splitting_the_moves_changes_nothing(layout, at_most):
    shared = layout(random_graph(400, 10, "signed", vertex_weights=True), 150, at_most, 1)
    whole, pieces = (walk_from(shared, np.arange(150), seed=5) for _ in range(2))
    whole.advance(600)
    for moves in (1, 0, 99, 7, 493):
        pieces.advance(moves)
    assert whole.best.tolist() == pieces.best.tolist()
    assert whole._state.chosen.tolist() == pieces._state.chosen.tolist()


@both_variants
def test_both_layouts_find_the_same_best_value(at_most):
    graph = random_graph(120, 15, "signed", seed=2, vertex_weights=True)
    walks = [
        walk_from(make(graph, 40, at_most, 1), np.arange(40), 0) for make in (matrix_of, lists_of)
    ]
    for walk in walks:
        walk.advance(100_000)
    assert walks[0].score == walks[1].score


def test_padding_does_not_stall_the_search():
    instance = Instance(random_graph(150, 50, "signed", seed=4), 150, at_most=True)
    padded = reduce_to(("signed",), instance).instance
    native = walk_from(layout_of(instance.graph, 150, at_most=True), np.arange(0), 0)
    native.advance(50_000)
    search = SwapSearch(padded.graph, 150)
    assert {search.improve(np.arange(150), 20_000, seed)[1] for seed in range(3)} == {native.score}


def test_threads_share_a_search_and_seeds_decide():
    search, start = SwapSearch(random_graph(300), 75), np.arange(75)

    def subset(seed):
        return tuple(search.improve(start, 300, seed)[0])

    alone = [subset(seed) for seed in range(16)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(subset, range(16))) == alone
    assert len(set(alone)) > 1
    assert start.tolist() == list(range(75))


@pytest.mark.parametrize("penalty", [-1e4, -1e12])
def test_a_huge_penalty_does_not_blur_the_other_weights(penalty):
    graph = random_graph(14, 100, "real", seed=1)
    graph = replace(graph, weights=np.concatenate([[penalty], graph.weights[1:]]))
    _, value = SwapSearch(graph, 6).improve(np.arange(6), 3000, 0)
    assert value == enumerated_optimum(Instance(graph, 6))


def test_a_penalty_on_most_pairs_does_not_blur_the_rest():
    graph = random_graph(18, 100, "real", seed=2)
    allowed = (graph.tails < 4) & (graph.heads < 5)
    graph = replace(graph, weights=np.where(allowed, graph.weights, -1e12))
    _, value = SwapSearch(graph, 3).improve(np.arange(3), 3000, 0)
    assert value == enumerated_optimum(Instance(graph, 3))


def test_only_small_or_dense_graphs_get_a_matrix():
    assert isinstance(layout_of(sparse_graph(500, 1000), 10, at_most=False), Matrix)
    assert isinstance(layout_of(random_graph(1100, 20, "real"), 10, at_most=False), Matrix)
    assert isinstance(layout_of(sparse_graph(3000, 100_000), 10, at_most=False), Lists)


def test_growth_takes_the_best_vertex_each_time_and_leaves_no_trace():
    graph = random_graph(90, 20, "signed", seed=6, vertex_weights=True)
    growth, matrix = Growth(lists_of(graph, 12, False, 1), 1), graph.matrix()
    for root in range(0, 90, 7):
        subset, score = growth.around(root)
        assert (subset[0], score) == (root, graph.value(subset))
        for size in range(1, 12):
            gains = matrix[subset[:size]].sum(axis=0) + graph.vertex_weights
            gains[subset[:size]] = -np.inf
            assert gains[subset[size]] == gains.max()


def test_tenures_fit_the_calendar_and_leave_a_vertex_free():
    tenures = longest_tenures(MATRIX_BASES + LIST_BASES)
    assert tenures.max() < CALENDAR
    assert (tenures[..., 1:] < np.arange(1, tenures.shape[-1])).all()


def test_the_empty_graph():
    best, value = SwapSearch(Graph.from_edges(0, [], []), 0).improve(np.arange(0), 10, 0)
    assert (best.tolist(), value) == ([], 0)
