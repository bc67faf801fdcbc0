import numpy as np
import pytest

from generators import rudy_graph
from ksubgraph import Instance
from ksubgraph.proofs import verify_proof
from methods import solve
from methods.sdp.lowrank import certificate, large, solver, visitor
from methods.testing.enumeration import enumerated_optimum


@pytest.mark.parametrize("seed", range(12))
def test_the_way_of_large_graphs_gives_valid_bounds_on_small_ones(seed, monkeypatch, tmp_path):
    for module, name in [(visitor, "LARGE"), (certificate, "LAPACK_SIZE"), (large, "MOST_ENTRIES")]:
        monkeypatch.setattr(module, name, 0)
    for module in (visitor, solver):
        monkeypatch.setattr(module, "MOST_BRANCHED", 0)
    monkeypatch.setattr(visitor, "SOMETIMES_FEW", 0)
    rng = np.random.default_rng(seed)
    W = np.triu(rng.integers(-5 * (seed % 2), 9, (14, 14)), 1) * [1, 1, np.pi][seed % 3]
    instance = Instance.from_matrix(W + W.T, k=int(rng.integers(3, 12)), minimize=seed > 8)
    result = solve(instance, "sdp-lowrank", proof=tmp_path / "proof")
    best = enumerated_optimum(instance)
    assert result.status in ("optimal", "finished")
    assert -1e-9 <= instance.sense * (result.bound - best) < 0.1 * max(abs(best), 50)
    assert verify_proof(instance, tmp_path / "proof").bound == pytest.approx(result.bound)


@pytest.mark.slow
def test_a_graph_too_large_to_branch_on_gets_a_bound_that_verifies(monkeypatch, tmp_path):
    monkeypatch.setattr(large, "MOST_CERTIFICATES", 3)
    instance = Instance(rudy_graph("-clique 1100 -random 0 10 1"), 110)
    result = solve(instance, "sdp-lowrank", time_limit=None, proof=tmp_path / "proof")
    assert result.status == "finished"
    assert "does not branch" in result.message
    assert result.gap < 0.1
    assert verify_proof(instance, tmp_path / "proof").bound == result.bound
