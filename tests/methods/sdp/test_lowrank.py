"""Heuristics find these optima at once, so a bound that is too low would still give the right
value. These tests take the heuristics away, and look at every bound."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings

import methods
from generators import find_reference, load_suite
from ksubgraph import Graph, Instance
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs import verify_proof
from ksubgraph.proofs.leaf import subproblem
from methods import Context
from methods.runtime.context import OutOfTime
from methods.sdp.lowrank import bounding, solver, visitor
from methods.sdp.lowrank.bounding import TIGHTENING, Relaxation
from methods.sdp.lowrank.certificate import Objective
from methods.sdp.lowrank.combinatorial import EXHAUSTED, FewSearch
from methods.search import tree
from methods.testing.enumeration import enumerated_optimum
from tests.instances import WEIGHTS, random_graph, small_instances


@pytest.fixture
def relaxation_only(monkeypatch):
    """Graphs small enough to enumerate would all go to the combinatorial search."""
    monkeypatch.setattr(visitor, "SOMETIMES_FEW", 0)


class Primed(Context):
    """As if a subset of value `known` had been found, and with a note of every bound."""

    def __init__(self, instance, known, **settings):
        super().__init__(instance, **settings)
        self.known, self.bounds = known, []

    @property
    def cutoff(self):
        return max(super().cutoff, self.ledger.tolerance.cutoff(self.known))

    def report_bound(self, value):
        self.bounds.append(value)


def just_below(optimum, instance):
    return optimum - max(instance.graph.granularity, 4 * Tolerance.of(instance).slack(optimum))


def assert_found_without_heuristics(instance, optimum, **settings):
    context = Primed(instance, just_below(optimum, instance), **settings)
    solver.solve(instance, context, heuristics=False)
    tolerance = Tolerance.of(instance)
    assert context.ledger.value == pytest.approx(optimum, abs=tolerance.slack(optimum))
    assert not tolerance.beats(optimum, min(context.bounds))


@pytest.mark.slow
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("k", [4, 9, 14])
@pytest.mark.parametrize("most_corrected", [bounding.MOST_CORRECTED, -math.inf])
def test_the_relaxation_alone_reaches_the_enumerated_optimum(
    relaxation_only, weights, k, most_corrected, monkeypatch
):
    monkeypatch.setattr(bounding, "MOST_CORRECTED", most_corrected)
    instance = Instance(random_graph(18, 60, weights, seed=k, vertex_weights=k == 9), k)
    assert_found_without_heuristics(instance, enumerated_optimum(instance))


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_published_optima_are_reached_from_one_below(threads):
    cases = {case.name: case for case in load_suite("kcluster120").cases}
    instance = cases[f"kcluster120_025_30_{threads}"].instance()
    optimum = find_reference(instance.hash, instance.k, False, False).value
    assert_found_without_heuristics(instance, optimum, threads=threads)


@pytest.mark.slow
@settings(max_examples=150)
@given(instance=small_instances(largest=13))
def test_every_variant_agrees_with_enumeration_and_its_proof_verifies(instance, tmp_path_factory):
    path, optimum = tmp_path_factory.mktemp("proof") / "p", enumerated_optimum(instance)
    slack = Tolerance.of(instance).slack(optimum)
    for few in (visitor.SOMETIMES_FEW, 0):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(visitor, "SOMETIMES_FEW", few)
            result = methods.solve(instance, "sdp-lowrank", proof=path)
        verdict = verify_proof(instance, path)
        assert (result.status, verdict.optimal) == ("optimal", True)
        assert result.value == verdict.value == pytest.approx(optimum, abs=slack)
        bounds = [point.bound for point in result.trace if point.bound is not None]
        assert all(instance.sense * (bound - optimum) >= -slack for bound in bounds)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_certificate_is_valid_however_far_from_converged(weights):
    instance = Instance(random_graph(14, 70, weights, vertex_weights=True), 6)
    problem = subproblem(instance.matrix(), instance.vertex_weights, 6, (3, -8))
    subsets = combinations(problem.free, problem.need)
    optimum = max(instance.value([*problem.chosen, *subset]) for subset in subsets)
    relaxation = Relaxation(problem, None, np.random.default_rng(0))
    for _ in range(15):
        relaxation.advance(TIGHTENING)
        assert relaxation.certificate(allowance=1e-4).bound >= optimum


@pytest.mark.parametrize("poison", [np.nan, np.inf, 1e30])
def test_a_diverged_relaxation_certifies_nothing_false(poison):
    instance = Instance(random_graph(14), 7)
    problem = subproblem(instance.matrix(), instance.vertex_weights, 7, ())
    relaxation = Relaxation(problem, None, np.random.default_rng(0))
    relaxation.advance(TIGHTENING)
    relaxation._lam[3] = poison
    found = relaxation.certificate()
    assert found is None or found.bound >= enumerated_optimum(instance)
    relaxation.advance(TIGHTENING)
    assert relaxation.diverged
    assert relaxation.branch(14) == (0, None)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_combinatorial_search_finds_the_optimum_from_nothing(weights):
    instance = Instance(random_graph(16, 50, weights, vertex_weights=True), 5)
    problem = subproblem(instance.matrix(), instance.vertex_weights, 5, ())
    best = -1e30
    search = FewSearch(problem, best)
    assert search.estimated_work(best, 0) > 0
    while search.advance(float(best), 10**9) != EXHAUSTED:
        best = max(best, instance.value(search.found))
    assert best == pytest.approx(enumerated_optimum(instance), rel=1e-12)


def test_a_clique_ends_the_run_without_a_search():
    result = methods.solve(Instance(random_graph(150, 50), 7), "sdp-lowrank")
    assert (result.status, result.value, result.nodes) == ("optimal", 21, 1)
    assert result.counters["eliminated"] == 150


def test_a_root_run_eliminates_no_vertex():
    result = methods.solve(Instance(random_graph(30, 50), 4), "sdp-lowrank:root=true")
    assert result.counters["eliminated"] == 0


def test_a_large_sparse_graph_is_cut_down_to_its_core(tmp_path):
    n, core = 20_000, random_graph(30, 55)
    tails, heads = np.r_[core.tails, 30 : n - 1], np.r_[core.heads, 31:n]
    instance = Instance(Graph.from_edges(n, tails, heads, np.r_[core.weights, np.ones(n - 31)]), 8)
    result = methods.solve(instance, "sdp-lowrank", proof=tmp_path / "p")
    assert result.status == "optimal"
    assert result.value == methods.solve(Instance(core, 8), "sdp-lowrank").value
    assert verify_proof(instance, tmp_path / "p").optimal


def test_a_hopeless_combinatorial_search_does_not_hold_up_the_bound():
    def stop_at_the_third_node(event):
        if event.kind == "counters" and event.payload.get("nodes") == 3:
            raise methods.OutOfTime

    instance = Instance(random_graph(200, 100, "weighted"), 20)
    context = Context(instance, 60, listener=stop_at_the_third_node)
    with pytest.raises(methods.OutOfTime):
        solver.solve(instance, context)
    assert context.ledger.counters["nodes"] == 3


def test_too_many_vertices_are_unsupported(monkeypatch):
    monkeypatch.setattr("methods.sdp.lowrank.solver.MOST_VERTICES", 1000)
    result = methods.solve(Instance(random_graph(1100, 2), 300), "sdp-lowrank")
    assert result.status == "unsupported"
    assert "1,000 vertices" in result.message


@pytest.mark.parametrize("offset", [-1000, 1000, 10_000])
def test_an_offset_of_every_weight_leaves_the_relaxation_as_it_was(offset):
    W = np.triu(np.random.default_rng(0).integers(0, 3, (60, 60)), 1)
    plain, raised = (
        Objective.of(subproblem(W + W.T + more * (1 - np.eye(60)), np.zeros(60), 15, (3, -8)))
        for more in (0, offset)
    )
    assert raised.unit == pytest.approx(plain.unit)
    assert pytest.approx(plain.C, abs=1e-8) == raised.C
    assert raised.scaled(105 * offset) == pytest.approx(plain.scaled(0))


def test_real_weights_close_without_diving_to_the_optimum():
    result = methods.solve(Instance(random_graph(60, 50, "real"), 30), "sdp-lowrank")
    assert result.status == "optimal"
    assert result.nodes < 10


@pytest.mark.parametrize("minimize", [False, True])
def test_forbidding_weights_neither_slow_the_search_nor_blur_the_optimum(minimize, tmp_path):
    graph, results = random_graph(60, 50, "signed", seed=1, vertex_weights=True), []
    for never in (10**4, 10**9):
        weights, vertex_weights = graph.weights.copy(), graph.vertex_weights.copy()
        weights[:200:40] = vertex_weights[7] = never if minimize else -never
        changed = replace(graph, weights=weights, vertex_weights=vertex_weights)
        instance = Instance(changed, 25, minimize=minimize)
        results.append(methods.solve(instance, "sdp-lowrank", proof=tmp_path / "p"))
        assert abs(verify_proof(instance, tmp_path / "p").bound - results[-1].value) < 1
    assert results[0].value == results[1].value
    assert results[1].nodes < 100


@pytest.fixture(scope="module")
def branching():
    instance = Instance(random_graph(100, 50, "signed", seed=3), 25)
    result = methods.solve(instance, "sdp-lowrank")
    assert result.status == "optimal"
    assert result.nodes > 3
    return instance, result


@pytest.mark.slow
def test_threads_find_the_same_optimum_and_prove_it(branching, tmp_path):
    instance, alone = branching
    result = methods.solve(instance, "sdp-lowrank", threads=3, proof=tmp_path / "p")
    assert (result.status, result.value) == ("optimal", alone.value)
    assert verify_proof(instance, tmp_path / "p").optimal


def test_without_memory_for_open_nodes_the_search_dives(branching, monkeypatch):
    instance, alone = branching
    monkeypatch.setattr(tree, "MOST_OPEN_BYTES", 0)
    result = methods.solve(instance, "sdp-lowrank")
    assert (result.status, result.value) == ("optimal", alone.value)


def test_the_whole_root_is_tighter_than_a_root_that_branches(branching, tmp_path):
    instance, whole = branching
    root = methods.solve(instance, "sdp-lowrank:root=true", proof=tmp_path / "p")
    assert root.nodes == 1
    assert whole.value <= root.root_bound < whole.root_bound
    assert verify_proof(instance, tmp_path / "p").bound == root.bound


@pytest.mark.parametrize("root_only", [False, True])
def test_a_root_that_is_cut_short_gives_a_bound_but_no_root_bound(monkeypatch, root_only):
    instance = Instance(random_graph(100, 50), 50)
    context, advance = Context(instance), Relaxation.advance

    def last_round(self, settings):
        advance(self, settings)
        context.ledger.time_limit = context.elapsed

    monkeypatch.setattr(Relaxation, "advance", last_round)
    with pytest.raises(OutOfTime):
        solver.solve(instance, context, root_only=root_only)
    assert context.ledger.value < context.ledger.bound
    assert context.ledger.root_bound is None


@pytest.mark.slow
@pytest.mark.parametrize(("k", "seconds", "threads"), [(50, 1e-6, 1), (50, 0.4, 2), (13, 0.3, 1)])
def test_a_run_stopped_by_its_limit_proves_its_bound(k, seconds, threads, tmp_path):
    instance, path = Instance(random_graph(220, 50, "signed"), k), tmp_path / "p"
    result = methods.solve(instance, "sdp-lowrank", time_limit=seconds, threads=threads, proof=path)
    verdict = verify_proof(instance, path)
    assert (result.status, verdict.optimal) == ("time_limit", False)
    assert (verdict.value, verdict.bound) == (result.value, result.bound)
