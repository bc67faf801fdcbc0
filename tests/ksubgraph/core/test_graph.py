import math
import pickle

import numpy as np
import pytest
from hypothesis import given

from ksubgraph import Graph, InputError, Instance
from ksubgraph.core.errors import Unsupported, unknown_name
from tests.instances import small_instances

PATH = Graph.from_edges(4, [1, 2, 3], [0, 1, 2], [2, -4, 6], vertex_weights=[0, 0, 0, 10])


def test_edges_are_put_in_order_and_zeros_are_dropped():
    graph = Graph.from_edges(4, [3, 1, 0], [2, 0, 2], [5, 7, 0])
    assert list(graph.edges()) == [(0, 1, 7), (2, 3, 5)]
    assert graph.density == pytest.approx(100 / 3)


def test_the_hash_is_of_the_weights_alone():
    again = Graph.from_edges(
        4, [2, 0, 1, 0], [3, 1, 2, 3], [6, 2, -4, 0], vertex_weights=[-0.0, 0, 0, 10], labels="abcd"
    )
    assert again.hash == PATH.hash == Instance(PATH, 2, minimize=True).hash
    others = [
        Graph.from_edges(4, [1, 2, 3], [0, 1, 2], [2, -4, 6]),
        Graph.from_edges(5, [1, 2, 3], [0, 1, 2], [2, -4, 6]),
        Graph.from_edges(4, [1, 2, 3], [0, 1, 2], [2, -4, 6 + 1e-12]),
        Graph.from_edges(4, [1, 2, 3], [0, 1, 1], [2, -4, 6]),
    ]
    assert len({graph.hash for graph in [PATH, *others]}) == 5


@pytest.mark.slow
@given(small_instances())
def test_the_value_agrees_with_both_matrices(instance):
    graph, x = instance.graph, np.arange(instance.n) % 3 != 1
    assert (graph.adjacency.toarray() == graph.matrix()).all()
    expected = x @ graph.matrix() @ x / 2 + graph.vertex_weights @ x
    found = graph.value(np.flatnonzero(x))
    assert found == pytest.approx(expected, abs=1e-12 * graph.largest_weight)


def test_integer_weights_give_exact_integers():
    assert [PATH.value(subset) for subset in ([], [3], [0, 1, 2], [2, 3])] == [0, 10, -2, 16]
    assert type(PATH.value([2, 3])) is int


@pytest.mark.parametrize(
    ("weights", "granularity", "family"),
    [
        ([1, 1], 1, "0-1"),
        ([0, 0], 1, "0-1"),
        ([6, 9], 3, "weighted"),
        ([6, -9], 3, "signed"),
        ([6, 0.5], 0, "weighted"),
        ([2**60, 3], 1, "weighted"),
        ([2.0**80, 2.0**81], 2**52, "weighted"),
    ],
)
def test_granularity_and_family(weights, granularity, family):
    graph = Graph.from_edges(3, [0, 1], [1, 2], weights)
    assert (graph.granularity, graph.weight_family) == (granularity, family)


def test_a_graph_cannot_be_changed_even_after_travelling():
    PATH.adjacency.toarray()
    copy = pickle.loads(pickle.dumps(PATH))
    assert "adjacency" not in vars(copy)
    assert copy.hash == PATH.hash
    for graph in (PATH, copy):
        with pytest.raises(ValueError, match="read-only"):
            graph.weights[0] = 1


def test_the_callers_arrays_are_left_alone():
    weights = np.array([1.0, 2.0])
    graph = Graph.from_edges(2, [0], [1], vertex_weights=weights)
    weights[0] = 5
    assert graph.value([0]) == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((-1, [], []), "cannot have -1 vertices"),
        ((3, [0], [3]), "vertex 3, outside 0..2"),
        ((3, [0.5], [1]), "whole numbers"),
        ((3, [0, 1], [1]), "2 tails but 1 heads"),
        ((3, [1], [1]), "vertex 1 has a loop"),
        ((3, [0, 1], [1, 0]), r"\(0, 1\) is listed twice"),
        ((3, [0], [1], [1, 2]), "expected 1 edge weights"),
        ((3, [0], [1], [math.nan]), "finite"),
        ((3, [0], [1], [1e101]), "finite"),
        ((3, [0], [1], [1j]), "real numbers"),
        ((3, [0], [1], ["heavy"]), "real numbers"),
    ],
)
def test_bad_edges_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Graph.from_edges(*arguments)


def test_a_huge_graph_has_no_dense_matrix_and_its_pairs_do_not_overflow():
    ends = np.array([[99_998, 0], [99_999, 1]], np.int32)
    graph = Graph.from_edges(100_000, *ends)
    assert list(graph.edges()) == [(0, 1, 1), (99_998, 99_999, 1)]
    with pytest.raises(Unsupported, match="dense matrix"):
        graph.matrix()


@pytest.mark.parametrize("k", [-1, 5, 2.0, True, "2"])
def test_k_is_a_whole_number_of_vertices(k):
    with pytest.raises(InputError, match=r"^k "):
        Instance(PATH, k)


@pytest.mark.parametrize(
    ("subset", "exactly", "at_most"),
    [
        ([3, np.int32(0)], True, True),
        ([3], False, True),
        ([0, 1, 2], False, False),
        ([1, 1], False, False),
        ([0, -1], False, False),
        ([0, 4], False, False),
        ([0, 1.0], False, False),
        ([False, True], False, False),
    ],
)
def test_feasibility(subset, exactly, at_most):
    assert (Instance(PATH, 2).infeasibility(subset) is None) == exactly
    assert (Instance(PATH, 2, at_most=True).infeasibility(subset) is None) == at_most


def test_an_unknown_name_gets_the_nearest():
    assert "Did you mean 'tabu'?" in str(unknown_name("method", "TABOO", ["greedy", "tabu"]))
    assert "Did you mean" not in str(unknown_name("method", "zzz", ["greedy", "tabu"]))


@pytest.mark.parametrize(("huge", "small"), [(1e18, 7), (1e100, 7), (1e12, 0.1)])
def test_huge_weights_that_cancel_leave_the_exact_value(huge, small):
    graph = Graph.from_edges(3, [0, 0, 1], [1, 2, 2], [huge, small, -huge])
    assert repr(graph.value([0, 1, 2])) == repr(small)
    assert (graph.smallest_weight, graph.largest_weight) == (small, huge)
