"""`blocks` as a whole."""

import networkx as nx
import numpy as np
import pytest

from generators import rebuild
from ksubgraph import Graph, Instance
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs import verify_proof
from methods import Context, solve
from methods.search.parts import solve_part
from tests.methods.checks import assert_bounds_hold, assert_proves_optimum
from tests.methods.sparse.graphs import WEIGHTS, copies, small_instance

HARD = "communities n=3000 edges=30000 mixing=100 seed=1"


@pytest.mark.slow
@pytest.mark.parametrize("first_seed", [200, 230])
def test_it_agrees_with_enumeration(first_seed):
    for seed in range(first_seed, first_seed + 30):
        assert_proves_optimum(small_instance(seed), "blocks")


@pytest.mark.slow
@pytest.mark.parametrize("weights", WEIGHTS)
def test_it_agrees_with_mip1_on_many_equal_components(weights, tmp_path):
    for seed in (0, 2):
        rng = np.random.default_rng(seed)
        graph = copies(rng, 5, 7, weights, isolated=4, bridges=3 * seed)
        instance = Instance(graph, int(rng.integers(6, 30)))
        ours, theirs = solve(instance, "blocks", proof=tmp_path / "proof"), solve(instance, "mip1")
        assert (ours.status, theirs.status) == ("optimal", "optimal")
        assert ours.value == pytest.approx(theirs.value, rel=1e-6)
        assert verify_proof(instance, tmp_path / "proof").optimal


@pytest.mark.parametrize(("k", "optimum"), [(15, 33), (33, 78), (1000, 2496)])
def test_hundreds_of_equal_cliques_need_no_search_over_them(k, optimum):
    result = solve(Instance.from_networkx(nx.caveman_graph(500, 6), k=k), "blocks")
    assert (result.status, result.value) == ("optimal", optimum)
    assert result.nodes < 20_000


@pytest.mark.parametrize("at_most", [False, True])
def test_vertex_weights_of_either_sign_keep_a_large_network_sparse(at_most, tmp_path):
    network = rebuild("teams n=12000 teams=8000 seed=1")
    own = np.random.default_rng(0).normal(-5, 5, network.n)
    edges = network.tails, network.heads, network.weights
    graph = Graph.from_edges(network.n, *edges, vertex_weights=own)
    instance = Instance(graph, 200, at_most=at_most)
    result = solve(instance, "blocks", proof=tmp_path / "proof")
    assert result.status == "optimal"
    assert verify_proof(instance, tmp_path / "proof").optimal


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_at_the_limit_it_has_a_subset_and_a_proved_bound(threads, tmp_path):
    instance = Instance(rebuild(HARD), 25)
    result = solve(instance, "blocks", time_limit=0.2, threads=threads, proof=tmp_path / "proof")
    verdict = verify_proof(instance, tmp_path / "proof")
    assert result.status == "time_limit"
    assert result.value == verdict.value < verdict.bound <= result.bound


def test_a_limit_that_is_over_at_once_still_leaves_a_proof(tmp_path):
    instance = Instance(rebuild(HARD), 25)
    result = solve(instance, "blocks", time_limit=1e-9, proof=tmp_path / "proof")
    assert verify_proof(instance, tmp_path / "proof").bound == result.bound > result.value


def test_a_seed_repeats_its_run():
    instance = Instance(rebuild("teams n=3000 teams=3000 seed=2"), 40)
    first, second = (solve(instance, "blocks", seed=3) for _ in range(2))
    assert first.status == "optimal"
    assert (first.vertices, first.nodes) == (second.vertices, second.nodes)


def test_a_floor_ends_the_search_once_nothing_can_beat_it():
    instance = Instance(rebuild(HARD), 25)
    floor = solve(instance, "blocks:root=true").root_bound - 2
    result = solve_part(instance, Context(instance), "blocks", floor=floor)
    assert result.value < result.bound <= floor


def test_a_floor_below_the_optimum_hides_nothing():
    for seed in range(300, 318):
        instance = small_instance(seed)
        best = solve(instance, "blocks").value
        floor = best - instance.sense * 0.01
        result = solve_part(instance, Context(instance), "blocks", floor=floor)
        assert not Tolerance.of(instance).beats(best, result.value)


def test_the_root_bound_is_at_least_as_tight_as_the_linear_relaxation():
    instance = Instance(rebuild("communities n=150 edges=600 seed=3 weights=1..50"), 30)
    root = solve(instance, "blocks:root=true")
    assert root.root_bound <= solve(instance, "mip1:root=true").root_bound * (1 + 1e-6)
    assert_bounds_hold(instance, root, solve(instance, "blocks").value)
