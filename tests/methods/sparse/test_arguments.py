"""Each argument of `blocks` on its own, with no heuristic to hide a bound that is too low."""

import pytest

from generators import rebuild
from ksubgraph import Instance
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs import verify_proof
from methods import solve
from methods.sparse import solver
from methods.sparse.branching import tree
from methods.sparse.branching.tree import LoadTree
from methods.sparse.dolls.argument import RussianDolls
from methods.sparse.knapsack import argument as knapsack
from methods.testing.enumeration import enumerated_optimum
from tests.methods.checks import assert_bounds_hold
from tests.methods.sparse.graphs import clique_beside_cliques, small_instance
from tests.methods.sparse.runs import for_turns, run_alone


def assert_proves_alone(instance, argument, proof, threads=1):
    result = run_alone(instance, argument, proof, threads)
    optimum, verdict = enumerated_optimum(instance), verify_proof(instance, proof)
    assert_bounds_hold(instance, result, optimum)
    assert (result.status, verdict.optimal) == ("optimal", True)
    assert not Tolerance.of(instance).beats(optimum, verdict.value)


@pytest.mark.slow
@pytest.mark.parametrize("argument", solver.ARGUMENTS)
@pytest.mark.parametrize("first_seed", [0, 18, 36])
def test_it_proves_the_enumerated_optimum(argument, first_seed, tmp_path):
    for seed in range(first_seed, first_seed + 18):
        threads = 1 + seed % 5 // 4
        assert_proves_alone(small_instance(seed), argument, tmp_path / "proof", threads)


@pytest.mark.slow
def test_the_knapsack_proves_it_after_joining_the_rest_into_one_block(monkeypatch, tmp_path):
    monkeypatch.setattr(knapsack, "PATIENCE", 1)
    for seed in range(100, 136):
        assert_proves_alone(small_instance(seed), knapsack.Knapsack, tmp_path / "proof")


def test_a_clique_and_a_remainder_take_the_knapsack_few_turns(tmp_path):
    instance = Instance(clique_beside_cliques(20, 60), 23)
    result = run_alone(instance, for_turns(knapsack.Knapsack, 200), tmp_path / "proof")
    assert (result.status, result.value) == ("optimal", 190 + 3 + 1)
    assert verify_proof(instance, tmp_path / "proof").optimal


@pytest.mark.parametrize("argument", [LoadTree, RussianDolls, knapsack.Knapsack])
@pytest.mark.parametrize("threads", [1, 2])
def test_it_proves_the_bound_that_it_has_when_cut_short(argument, threads, monkeypatch, tmp_path):
    monkeypatch.setattr(tree, "TURN", 500_000)
    instance = Instance(rebuild("communities n=80 edges=500 mixing=60 seed=1 weights=1..9"), 12)
    optimum, bounds = solve(instance, "sdp-lowrank").value, []
    for turns in (2, 12, 80):
        result = run_alone(instance, for_turns(argument, turns), tmp_path / "proof", threads)
        bounds.append(verify_proof(instance, tmp_path / "proof").bound)
        assert optimum <= bounds[-1] <= result.bound
    assert bounds[0] > bounds[-1]
