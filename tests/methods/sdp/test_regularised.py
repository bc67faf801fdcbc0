from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings

from ksubgraph import Graph, Instance
from ksubgraph.core.reductions import reduce_to
from ksubgraph.formats import read_graph
from ksubgraph.proofs.leaf import subproblem
from methods import Context, OutOfTime, solve
from methods.sdp.regularised import dual, schedule, solver
from methods.sdp.regularised.dual import Dual
from methods.sdp.regularised.triangles import cut_matrix, most_violated
from methods.search.expansion import Expansion
from methods.search.tree import Tree
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph, small_instances
from tests.methods.checks import assert_proves_optimum


def best_of(problem):
    """The best value in a node, by enumeration."""
    return max(
        problem.value + problem.gains[S].sum() + problem.W[np.ix_(S, S)].sum() / 2
        for S in map(list, combinations(range(len(problem.free)), problem.need))
    )


def every_cut(N):
    places = [
        (i, j, k, s, t) for k, j, i in combinations(range(N), 3) for s, t in product((0, 1), (0, 1))
    ]
    return np.ravel_multi_index(np.transpose(places), (N, N, N, 2, 2))


def node_and_multipliers(seed, alpha):
    """F at a node with 8 free vertices and 30 cuts, and a random point for it."""
    rng = np.random.default_rng(seed)
    graph = random_graph(11, 70, "signed", seed, vertex_weights=True)
    problem = subproblem(graph.matrix(), graph.vertex_weights, 5, (3, -1, 8))
    function = Dual(problem, 100, alpha, rng.choice(every_cut(9), 30, replace=False))
    return problem, function, np.r_[rng.normal(size=function.equations), rng.random(30) / 10]


def scaled(graph, factor):
    return Graph.from_edges(graph.n, graph.tails, graph.heads, factor * graph.weights)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("alpha", [1, 0.01])
def test_the_gradient_agrees_with_finite_differences(monkeypatch, seed, alpha):
    monkeypatch.setattr(dual, "EIGENVALUE_ERROR", 0)  # a difference would magnify it
    _, function, multipliers = node_and_multipliers(seed, alpha)
    differences = [
        (function.at(multipliers + step).value - function.at(multipliers - step).value) / 2e-6
        for step in 1e-6 * np.eye(len(multipliers))
    ]
    gradient = function.at(multipliers).gradient
    assert gradient == pytest.approx(differences, abs=1e-6 * np.abs(gradient).max())


def test_a_failure_of_the_partial_eigensolver_changes_nothing(monkeypatch):
    _, function, multipliers = node_and_multipliers(0, 0.1)
    expected = function.at(multipliers)
    monkeypatch.setattr(dual, "dsyevr", lambda *_, **__: (None, None, 0, None, 1))
    assert function.at(multipliers).value == pytest.approx(expected.value)
    assert function.at(multipliers).gradient == pytest.approx(expected.gradient, abs=1e-4)


def test_the_cuts_are_the_triangle_inequalities():
    A = cut_matrix(every_cut(5), 5)
    sides = np.array([A @ np.outer(v, v).ravel() for v in product((-1, 1), repeat=5)])
    assert set(sides.ravel()) == {-1, 3}
    assert len(np.unique(A.toarray(), axis=0)) == 4 * 10


@pytest.mark.slow
@pytest.mark.parametrize("most", [1, 20, 10_000])
def test_separation_finds_the_most_violated_cuts(most):
    vectors = np.random.default_rng(0).normal(size=(14, 3))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    X, cuts = vectors @ vectors.T, every_cut(14)
    violations = -1 - cut_matrix(cuts, 14) @ X.ravel()
    expected = cuts[np.argsort(-violations)][: (violations > 0.05).sum()]
    assert len(expected) > 20
    found = most_violated(X, most, 0.05, Context(Instance(random_graph(3), 2)))
    assert found.tolist() == expected[:most].tolist()


@pytest.mark.slow
@pytest.mark.parametrize("spec", ["sdp", "sdp:cuts=none"])
@settings(max_examples=25)
@given(instance=small_instances(smallest=4))
def test_agrees_with_enumeration(spec, instance):
    assert_proves_optimum(instance, spec)


@pytest.mark.parametrize(
    ("vertex_weights", "at_most", "minimize"), list(product([False, True], repeat=3))
)
def test_every_variant(vertex_weights, at_most, minimize):
    graph = random_graph(11, 80, "signed", 5, vertex_weights)
    assert_proves_optimum(Instance(graph, 6, at_most=at_most, minimize=minimize), "sdp")


class OneBelowTheOptimum(Context):
    """Holds an incumbent that is just not good enough, without its subset."""

    def __init__(self, instance):
        super().__init__(instance)
        self.optimum = enumerated_optimum(instance)

    @property
    def best_value(self):
        return max(super().best_value, self.optimum - 1)

    @property
    def cutoff(self):
        return self.ledger.tolerance.cutoff(self.best_value)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("weights", "at_most", "triangles"),
    [
        ("0-1", False, True),
        ("0-1", False, False),
        ("weighted", False, True),
        ("signed", False, False),
        ("signed", True, True),
    ],
)
def test_the_bound_alone_leads_to_the_optimum(monkeypatch, weights, at_most, triangles):
    """With no heuristic, only a leaf gives a subset. Every node's bound is checked on the way."""
    graph = random_graph(8 if at_most else 11, 60, weights, seed=3)
    instance = reduce_to({"signed"}, Instance(graph, 5, at_most=at_most)).instance
    context = OneBelowTheOptimum(instance)
    monkeypatch.setattr(solver, "rounded", lambda problem, x: lightest)
    lightest = min(combinations(range(instance.n), instance.k), key=instance.value)
    visitor = solver.NodeVisitor(instance, context, triangles=triangles)

    def checked(node, problem):
        visit = visitor(node, problem)
        assert visit.bound >= best_of(problem)
        assert problem.free[visit.branch] < graph.n
        return visit

    expand = Expansion(instance, context, checked)
    Tree(context, expand.root()).grow(expand)
    assert context.ledger.value == context.ledger.bound == context.optimum
    assert context.ledger.counters["nodes"] >= instance.k


def test_cuts_tighten_the_plain_semidefinite_bound():
    import cvxpy

    instance = Instance(random_graph(16, seed=1), 6)
    Y = cvxpy.Variable((17, 17), PSD=True)
    x, products = Y[0, 1:], Y[1:, 1:]
    rows = [Y[0, 0] == 1, cvxpy.diag(products) == x, cvxpy.sum(Y[:, 1:], axis=1) == 6 * Y[:, 0]]
    objective = cvxpy.Maximize(cvxpy.trace(instance.matrix() @ products) / 2)
    relaxation = cvxpy.Problem(objective, rows).solve(solver="SCS", eps=1e-5)
    plain, cut = (solve(instance, f"sdp:root=true:cuts={cuts}") for cuts in ("none", "triangles"))
    assert relaxation - 0.01 < plain.root_bound < relaxation + 0.05
    assert enumerated_optimum(instance) <= cut.root_bound < plain.root_bound - 0.1
    assert (plain.counters["cuts"], plain.nodes, cut.nodes) == (0, 1, 1)


def test_the_root_bound_in_full_goes_on_past_the_cutoff():
    instance = Instance(random_graph(16, seed=1), 8)
    search, root = assert_proves_optimum(instance, "sdp"), solve(instance, "sdp:root=true")
    assert search.nodes == 1
    assert search.value <= root.root_bound < search.root_bound - 0.1


@pytest.mark.slow
@pytest.mark.parametrize("factor", [1e-6, 0.37, 1e7])
def test_the_magnitude_of_the_weights_does_not_matter(factor):
    graph = random_graph(14, weights="weighted", seed=2)
    plain, other = (solve(Instance(g, 6), "sdp:root=true") for g in (graph, scaled(graph, factor)))
    assert other.root_bound / factor == pytest.approx(plain.root_bound, rel=1e-3)
    assert assert_proves_optimum(Instance(scaled(graph, factor), 6), "sdp").nodes < 30


def test_many_optima_with_real_weights_need_no_leaf_each():
    assert assert_proves_optimum(Instance(scaled(random_graph(14, 100), 0.3), 7), "sdp").nodes < 100


def test_one_outlier_does_not_blunt_the_bound():
    graph = random_graph(16, seed=4)
    weights = np.r_[-(10**4), graph.weights[1:]]
    instance = Instance(Graph.from_edges(16, graph.tails, graph.heads, weights), 6)
    assert assert_proves_optimum(instance, "sdp").nodes < 100


@pytest.mark.parametrize(
    ("weights", "first", "least"),
    [("0-1", 0.1, 5e-5), ("weighted", 10, 3e-4), ("signed", 10, 3e-4)],
)
def test_the_authors_weights_get_the_authors_settings(weights, first, least):
    chosen = schedule.schedule_for(random_graph(60, weights=weights))
    assert schedule.FIRST_ALPHA * chosen.unit == pytest.approx(first)
    assert chosen.least_alpha * chosen.unit == pytest.approx(least)
    assert not chosen.fine


@pytest.mark.slow
@pytest.mark.parametrize("root_only", [False, True])
def test_it_stops_within_one_evaluation_of_the_limit(monkeypatch, root_only):
    instance = Instance(random_graph(160), 40)
    context, bounds, evaluate = Context(instance), [], Dual.at

    def counted(self, multipliers):
        point = evaluate(self, multipliers)
        bounds.append(point.bound)
        if len(bounds) == 40:
            context.ledger.time_limit = context.elapsed
        return point

    monkeypatch.setattr(Dual, "at", counted)
    with pytest.raises(OutOfTime):
        solver.solve(instance, context, triangles=True, root_only=root_only)
    assert len(bounds) == 40
    assert context.ledger.value < context.ledger.bound == int(min(bounds))
    assert context.ledger.root_bound is None


def test_a_large_graph_is_unsupported():
    graph = Graph.from_edges(1000, [0, 1], [1, 2], [1, -1])
    result = solve(Instance(graph, 30, at_most=True), "sdp")
    assert result.status == "unsupported"
    assert "at most 1,024 vertices, not 1,030 (30 are added" in result.message


@pytest.mark.slow
def test_a_published_instance_takes_the_tree_of_the_authors_solver(data):
    result = solve(Instance(read_graph(data / "cedric" / "n80_d025_1.rud").graph, 20), "sdp")
    assert (result.status, result.value) == ("optimal", 94)
    assert result.nodes <= 5  # BiqCrunch takes 3
    # BiqCrunch's. Where the descent gives up depends on the BLAS, by about a tenth.
    assert result.root_bound == pytest.approx(95.31, abs=0.2)
