"""What holds for all three heuristics, beyond the conformance checks."""

from dataclasses import replace

import pytest
from hypothesis import given

from ksubgraph import Instance
from ksubgraph.core.tolerance import Tolerance
from methods import solve
from methods.heuristics import pacing
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph, small_instances
from tests.methods.heuristics.graphs import sparse_graph


@pytest.mark.slow
@pytest.mark.parametrize("method", ["tabu:cycles=10", "memetic"])
@given(small_instances())
def test_small_instances_of_every_variant_reach_their_optimum(method, instance):
    result = solve(instance, method, time_limit=None)
    assert result.status == "finished"
    assert not Tolerance.of(instance).beats(enumerated_optimum(instance), result.value)


@pytest.mark.parametrize("method", ["tabu:cycles=3", "memetic:generations=12:moves=3000"])
@pytest.mark.parametrize("graph", [random_graph(300, 30), sparse_graph(1500, 6000)])
def test_the_clock_decides_nothing(method, graph, monkeypatch):
    # Tenths give many subsets one value, but for rounding error.
    instance = Instance(replace(graph, weights=0.1 * (1 + graph.tails % 3)), 40)
    first = solve(instance, method, seed=3, time_limit=None)
    monkeypatch.setattr(pacing, "SLICE_SECONDS", 1e-4)
    second = solve(instance, method, seed=3, time_limit=None)
    assert (first.vertices, first.counters) == (second.vertices, second.counters)
    assert [point.value for point in first.trace] == [point.value for point in second.trace]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["tabu:cycles=10", "memetic:generations=3"])
def test_improvements_are_reported_on_the_way(method):
    result = solve(Instance(sparse_graph(5000, 50_000, "signed"), 300), method, time_limit=None)
    assert len(result.trace) >= 3


@pytest.mark.parametrize("method", ["greedy", "tabu", "memetic", "memetic:bound=true"])
def test_the_shortest_limit_still_gives_a_subset(method):
    result = solve(Instance(random_graph(200), 50), method, time_limit=1e-9)
    assert (result.status, len(result.vertices)) == ("time_limit", 50)
