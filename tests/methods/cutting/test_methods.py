"""Both methods against enumeration, and against the shape of Park, Lee and Park's results."""

from itertools import combinations
from statistics import mean

import numpy as np
import pytest
from hypothesis import given

from generators import load_suite
from ksubgraph import Instance
from methods import Context, solve
from methods.cutting import extended, extended_cuts
from methods.cutting.relaxation import Relaxation, Row
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph, small_instances
from tests.methods.checks import assert_bounds_hold, assert_proves_optimum

CUTS = ("triangle_clique_cuts", "triangle_cut_cuts", "tree_cuts")


def clique30(n):
    instances = (case.instance() for case in load_suite("clique30").cases if f"e{n}_" in case.name)
    return [instance for instance in instances if instance.n == n]


@pytest.mark.slow
@given(small_instances(smallest=4))
def test_branch_and_cut_agrees_with_enumeration(instance):
    assert_proves_optimum(instance, "branch-and-cut")


@pytest.mark.slow
@given(small_instances(smallest=4, largest=8))
def test_natural_cuts_bounds_the_optimum(instance):
    result = solve(instance, "natural-cuts")
    assert result.status in ("optimal", "finished"), result.message
    assert None not in (result.value, result.bound)
    assert_bounds_hold(instance, result, enumerated_optimum(instance))


def test_branching_finishes_what_the_cuts_leave():
    instance = Instance(random_graph(16, 50, "signed", seed=101), 4)
    root = solve(instance, "branch-and-cut:root=true")
    result = assert_proves_optimum(instance, "branch-and-cut")
    assert (root.nodes, result.counters["branched"]) == (1, 1)
    assert result.root_bound == root.root_bound > result.value


@pytest.mark.slow
def test_the_gap_that_is_left_is_not_due_to_the_greedy_choice_of_trees(monkeypatch):
    separations = []

    def watched(*arguments):
        separations.append(arguments)
        return extended_cuts.tree_cuts(*arguments)

    monkeypatch.setattr(extended, "tree_cuts", watched)
    result = solve(
        Instance(random_graph(16, 50, "signed", seed=101), 4), "branch-and-cut:root=true"
    )
    assert result.status == "finished"
    every_set = np.array(list(combinations(range(16), 5)))
    monkeypatch.setattr(extended_cuts, "_greedy_vertex_sets", lambda *_: every_set)
    assert extended_cuts.tree_cuts(*separations[-1]) == []


@pytest.mark.parametrize("minimize", [False, True])
def test_the_papers_counters(minimize):
    instance = Instance(random_graph(15, 100, "signed"), 5, at_most=True, minimize=minimize)
    result = assert_proves_optimum(instance, "branch-and-cut:maxt=10:root=true")
    counters, optimum = result.counters, result.value
    assert counters["lps"] > 1
    assert all(0 < counters[name] <= 10 * (counters["lps"] - 1) for name in CUTS)
    assert counters["last_lp"] == result.root_bound
    assert counters["first_lp"] / optimum > 1.05
    assert counters["lgap"] == pytest.approx(100 * (counters["first_lp"] - optimum) / optimum)
    assert counters["igap"] == pytest.approx(0, abs=1e-6)


def test_p1_is_at_least_as_tight_as_the_star_model():
    instance = Instance(random_graph(14, 100, "signed"), 6, at_most=True)
    first = solve(instance, "branch-and-cut").counters["first_lp"]
    assert first <= solve(instance, "mip-star:root=true").root_bound + 1e-6


@pytest.mark.slow
def test_most_close_without_branching_and_signed_weights_have_the_larger_lgap():
    results = {"weighted": [], "signed": []}
    for instance in clique30(15):
        results[instance.graph.weight_family].append(solve(instance, "branch-and-cut"))
    for family in results.values():
        assert [result.status for result in family] == ["optimal"] * 30
        assert sum(result.counters["branched"] for result in family) <= 3
    weighted, signed = (mean(r.counters["lgap"] for r in family) for family in results.values())
    assert signed > 4 * weighted > 0


@pytest.mark.slow
def test_the_natural_formulation_closes_fewer():
    """Section 7.4, on the graphs of ten vertices with b = 3."""
    instances = [instance for instance in clique30(10) if instance.k == 3]
    closed = [
        sum(solve(instance, f"{name}:root=true").status == "optimal" for instance in instances)
        for name in ("natural-cuts", "branch-and-cut")
    ]
    assert 0 < closed[0] < closed[1]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "n"), [("branch-and-cut", 70), ("natural-cuts", 30)])
def test_a_root_cut_short_has_no_root_bound(name, n):
    result = solve(Instance(random_graph(n, 100, "signed"), n // 2), name, time_limit=0.3)
    assert (result.status, result.root_bound) == ("time_limit", None)


def test_natural_cuts_declines_large_graphs():
    result = solve(Instance(random_graph(31), 5), "natural-cuts")
    assert result.status == "unsupported"
    assert "30 vertices" in result.message


def test_any_multipliers_give_a_valid_bound():
    context = Context(Instance(random_graph(3), 2))
    relaxation = Relaxation(np.array([3.0, 2, -1]), np.ones(3), context)
    relaxation.add([Row([(0, 2), (1, 2)], 3), Row([(1, 1), (2, -1)], 0, least=0)])
    point, value = relaxation.solve()
    assert [*point, value] == pytest.approx([1, 0.5, 0.5, 3.5])
    assert all(relaxation.bound(p) >= 3.5 for p in np.random.default_rng(0).normal(size=(100, 2)))


@pytest.mark.parametrize("seed", range(8))
def test_the_star_rows_give_a_subset_and_a_valid_bound_before_any_lp(seed):
    W = np.triu(np.random.default_rng(seed).integers(-9, 9 - seed, (10, 10)), 1)
    instance = Instance.from_matrix(W + W.T, k=2 + seed, at_most=seed % 2, vertex_weights=W[0])
    context = Context(instance)
    extended._report_stars(instance, context)
    assert context.ledger.value <= enumerated_optimum(instance) <= context.ledger.bound


def test_among_full_stars_the_first_subset_takes_the_highest_degrees():
    W = 1 - np.eye(12)
    W[:4, :4] = 0
    instance = Instance.from_matrix(W, k=4)
    context = Context(instance)
    extended._report_stars(instance, context)
    assert context.ledger.value == 6
