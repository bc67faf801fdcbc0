import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from ksubgraph import Graph, Instance
from ksubgraph.core.tolerance import Tolerance
from methods import solve
from methods.heuristics.greedy_steps import two_step_greedy
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph, small_instances
from tests.methods.heuristics.graphs import sparse_graph


@given(small_instances())
def test_the_bound_holds_for_every_variant(instance):
    result = solve(instance, "memetic:bound=true:generations=3")
    assert result.status in ("finished", "optimal")
    assert not Tolerance.of(instance).beats(enumerated_optimum(instance), result.bound)


def test_it_has_no_bound_unless_asked():
    result = solve(Instance(random_graph(30, 90), 5), "memetic")
    assert (result.status, result.value, result.bound) == ("finished", 10, None)


def test_it_stops_as_soon_as_the_bound_is_met():
    result = solve(Instance(random_graph(300, seed=1), 11), "memetic:bound=true", time_limit=None)
    assert (result.status, result.value) == ("optimal", 55)
    assert result.counters["moves"] < 50_000


def test_it_stops_after_the_given_generations_without_gain():
    instance = Instance(random_graph(20, 100), 5)
    result = solve(instance, "memetic:generations=45:moves=10:population=4")
    # The first generation sets the record. A population lasts for 4 founders and 8 failures.
    assert result.counters == {"generations": 46, "populations": 4, "moves": 460}


def test_it_finds_a_clique_that_peeling_discards():
    core, fringe = sparse_graph(2000, 30_000), sparse_graph(2000, 4000, clique=10)
    tails = np.concatenate([core.tails, 2000 + fringe.tails])
    graph = Graph.from_edges(4000, tails, np.concatenate([core.heads, 2000 + fringe.heads]))
    assert graph.value(two_step_greedy(graph, 10)) < 45
    result = solve(Instance(graph, 10), "memetic:bound=true:generations=20", time_limit=None)
    assert (result.status, result.value) == ("optimal", 45)


@pytest.mark.slow
@pytest.mark.parametrize("at_most", [False, True])
@pytest.mark.parametrize("minimize", [False, True])
def test_large_sparse_graphs_take_little_memory_and_beat_greedy(at_most, minimize):
    graph = sparse_graph(8000, 16_000, "real", vertex_weights=True)
    instance = Instance(graph, 100, at_most=at_most, minimize=minimize)
    greedy = solve(instance, "greedy", time_limit=None)
    solve(instance, "memetic", time_limit=0.001)  # compiling is not to be counted
    tracemalloc.start()
    try:
        result = solve(instance, "memetic:bound=true:generations=3:moves=5000", time_limit=None)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 8e6
    sense = instance.sense
    assert sense * greedy.value < sense * result.value < sense * result.bound


def test_isolated_vertices_at_the_end_are_ordinary_vertices():
    graph = replace(sparse_graph(30, 60), n=2000, vertex_weights=np.zeros(2000), labels=range(2000))
    result = solve(Instance(graph, 100), "memetic:generations=25:moves=200")
    assert (result.status, result.value) == ("finished", graph.edge_count)


def test_a_large_graph_without_edges_takes_its_heaviest_vertices():
    graph = Graph.from_edges(1500, [], [], vertex_weights=np.arange(1500) - 1495)
    result = solve(Instance(graph, 10, at_most=True), "memetic:generations=25:moves=200")
    assert result.value == 1 + 2 + 3 + 4
