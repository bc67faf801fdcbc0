from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from generators import rudy_graph
from ksubgraph import Graph, Instance
from ksubgraph.proofs import verify_proof
from methods import solve
from methods.testing.enumeration import enumerated_optimum


def path(weights):
    return Graph.from_edges(
        len(weights) + 1, range(len(weights)), range(1, len(weights) + 1), weights
    )


@pytest.mark.parametrize(
    ("weights", "step"),
    [
        ([0.1, 0.3, -0.7], Fraction(1, 10)),
        ([0.1 * 3, 0.6], Fraction(3, 10)),
        ([2.5, 7.25], Fraction(1, 4)),
        ([3e-9, 5e-9], Fraction(1, 10**9)),
        ([1, 2], 0),
        ([0.1, 1 / 3], 0),
        ([0.1, 0.2 + 1e-12], 0),
        ([0.1, 1e9, -1e9], 0),
    ],
)
def test_the_step_of_decimals(weights, step):
    assert path(weights).decimal_step == step


@pytest.mark.parametrize("step", [0.1, 0.01, 0.25])
def test_decimals_take_as_many_nodes_as_integers(step, tmp_path):
    graph = rudy_graph("-rnd_graph 60 50 11")
    whole = solve(Instance(graph, 26), "sdp-lowrank")
    instance = Instance(replace(graph, weights=graph.weights * step), 26)
    result = solve(instance, "sdp-lowrank", proof=tmp_path / "proof")
    assert (result.status, result.nodes, result.gap) == ("optimal", whole.nodes, 0)
    assert result.value == pytest.approx(whole.value * step)
    verdict = verify_proof(instance, tmp_path / "proof")
    assert (verdict.optimal, verdict.bound) == (True, result.value)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["sdp-lowrank", "mip1", "qcr", "blocks"])
def test_rounding_to_a_decimal_step_loses_no_subset(method):
    rng = np.random.default_rng(0)
    tails, heads = np.triu_indices(9, 1)
    for trial in range(8):
        signed = method != "blocks"
        weights = rng.integers(-9 * signed, 10, len(tails)) * rng.choice([0.1, 0.03, 1e-5])
        graph = Graph.from_edges(9, tails, heads, weights)
        instance = Instance(graph, 4, minimize=signed and trial % 2, at_most=trial % 3 == 0)
        result = solve(instance, method)
        assert result.status == "optimal"
        assert result.value == pytest.approx(enumerated_optimum(instance), abs=1e-12)
