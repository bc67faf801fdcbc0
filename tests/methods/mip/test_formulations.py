"""Every model against enumeration, and its limits on weights, size and time."""

import tracemalloc
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings

from ksubgraph import Graph, InputError, Instance
from methods import solve
from methods.runtime.spec import parse_spec
from tests.instances import WEIGHTS, random_graph, small_instances
from tests.methods.checks import assert_proves_optimum
from tests.methods.mip.examples import ANY_WEIGHTS, EQUAL_WEIGHTS, SOLVERS, from_paper

VARIANTS = [(False, False), (False, True), (True, False), (True, True)]


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", ANY_WEIGHTS)
def test_every_family_of_weights(name, solver):
    for seed, weights in enumerate(WEIGHTS, start=ANY_WEIGHTS.index(name)):
        at_most, minimize = VARIANTS[seed % 4]
        graph = random_graph(7, 70, weights, seed, vertex_weights=seed % 3 == 0)
        instance = Instance(graph, 3 + seed % 2, at_most=at_most, minimize=minimize)
        may_decline = weights == "wide" and name in ("mip2", "mip2p")
        assert_proves_optimum(instance, f"{name}:solver={solver}", may_decline)


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", EQUAL_WEIGHTS)
def test_equal_weights_in_every_variant(name, solver):
    for seed, (at_most, minimize) in enumerate(VARIANTS):
        plain = random_graph(9, 60, seed=seed)
        weight, gains = [1, 7, 0.3, 1e9][seed], np.arange(-4, 5) * (seed > 1)
        graph = Graph.from_edges(
            9, plain.tails, plain.heads, weight * plain.weights, vertex_weights=weight * gains
        )
        instance = Instance(graph, 5, at_most=at_most, minimize=minimize)
        assert_proves_optimum(instance, f"{name}:solver={solver}")


@pytest.mark.parametrize("name", EQUAL_WEIGHTS)
def test_minimising_on_a_complete_graph_leaves_no_edge_after_the_shift(name):
    instance = Instance(random_graph(6, 100), 4, minimize=True)
    assert assert_proves_optimum(instance, name).value == 6


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mip1", "mip3", "mip-star", "miqp"])
@settings(max_examples=20)
@given(instance=small_instances(smallest=4, largest=8))
def test_agreement_with_enumeration(name, instance):
    weights = np.abs(instance.graph.weights)
    wide = (weights < 1e-6 * instance.graph.largest_weight).any()
    assert_proves_optimum(instance, name, may_decline=wide and name == "miqp")


def test_mip2p_counts_absent_edges_among_the_smallest_weights():
    """With L taken over its edges alone, the pendant vertex would need its neighbour chosen."""
    instance = from_paper(5, 3, "12 13 23 45", [3, 3, 3, 4])
    assert assert_proves_optimum(instance, "mip2p").value == 9


@pytest.mark.parametrize("name", EQUAL_WEIGHTS)
def test_unequal_weights_are_unsupported(name):
    result = solve(Instance(random_graph(8, 60, "weighted"), 4), name)
    assert (result.status, result.bound) == ("unsupported", None)
    assert "same weight" in result.message


@pytest.mark.parametrize(
    ("name", "variables", "rows"),
    [
        ("mip1", lambda n, m: n + m, lambda n, m: 2 * m + 1),
        ("mip2", lambda n, m: 2 * n, lambda n, m: 2 * n + 1),
        ("mip2p", lambda n, m: 2 * n, lambda n, m: 2 * n + 1),
        ("mip3", lambda n, m: n + comb(n, 2), lambda n, m: 2 * m + n + 1),
        ("mip4", lambda n, m: n + comb(n, 2) - m, lambda n, m: 1 + comb(n, 2) - m),
        ("mip5", lambda n, m: 2 * n, lambda n, m: 1 + n),
        ("mip-star", lambda n, m: n + comb(n, 2), lambda n, m: n + 3 * comb(n, 2)),
    ],
)
def test_sizes_are_those_that_the_papers_state(name, variables, rows):
    graph = random_graph(12)
    result = solve(Instance(graph, 5, at_most=name == "mip-star"), f"{name}:root=true")
    size = graph.n, graph.edge_count
    assert result.counters == {"variables": variables(*size), "rows": rows(*size)}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "n", "density"),
    [
        ("mip1", 1100, 100),
        ("mip2", 1500, 100),
        ("mip3", 1500, 1),
        ("mip4", 1500, 1),
        ("mip5", 1500, 1),
        ("mip6", 300, 25),
        ("mip-star", 1000, 1),
        ("miqp", 800, 100),
        ("branch-and-cut", 1000, 1),
    ],
)
def test_a_model_too_large_is_unsupported_before_it_is_built(name, n, density):
    instance = Instance(random_graph(n, density), 10)
    solve(Instance(random_graph(5, 100), 3), name)  # imports are not to be counted
    tracemalloc.start()
    result = solve(instance, name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.status == "unsupported"
    assert "coefficients" in result.message
    assert peak < 100e6


def test_building_stops_at_the_limit():
    result = solve(Instance(random_graph(160, 25), 40), "mip6", time_limit=0.2)
    assert result.status == "time_limit"
    assert "rows" not in result.counters


def test_solver_names():
    assert parse_spec("mip1:solver=HiGHS").canonical == "mip1"
    assert parse_spec("mip1:solver=glpk_cmd").canonical == "mip1:solver=GLPK_CMD"
    with pytest.raises(InputError, match="Did you mean 'cbc'"):
        parse_spec("mip1:solver=cbcc")


def test_miqp_allows_a_negative_optimum():
    """The variable that stands for the objective would be at least 0 by default."""
    instance = Instance(random_graph(7, 100, "weighted"), 4, minimize=True)
    assert assert_proves_optimum(instance, "miqp").value > 0


@pytest.mark.slow
def test_miqp_has_one_root_bound_whether_or_not_it_goes_on():
    instance = Instance(random_graph(11, 60, "weighted"), 5)
    root, whole = solve(instance, "miqp:root=true"), assert_proves_optimum(instance, "miqp")
    assert (root.status, root.nodes) == ("finished", 1)
    assert root.root_bound == pytest.approx(whole.root_bound)
    assert root.root_bound > whole.value + 1
