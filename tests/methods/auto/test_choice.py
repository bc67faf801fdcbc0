import numpy as np
import pytest

from generators import rudy_graph
from ksubgraph import Instance, Points
from methods.auto.choice import entries_for
from methods.runtime.registry import find_method

POINTS = Points(np.random.default_rng(0).random((60, 3)))
DENSE, GRID = rudy_graph("-rnd_graph 60 50 1"), rudy_graph("-grid_2D 20 20")
GROUPS = {"groups": [range(10)], "per_group": (1, 2)}


def specs(weights, proof=False, **asked):
    return [entry.spec for entry in entries_for(Instance(weights, 9).asking(**asked), proof=proof)]


def test_the_first_method_follows_the_structure():
    firsts = [specs(weights)[0] for weights in (DENSE, GRID, POINTS, POINTS.as_graph())]
    assert firsts == ["sdp-lowrank", "blocks", "tangent", "tangent"]
    assert "tangent" not in specs(POINTS, minimize=True)
    assert "mip1" in specs(GRID) and "mip1" not in specs(DENSE)
    assert specs(DENSE, **GROUPS)[0] == "memetic" and "mip1" in specs(DENSE, **GROUPS)


@pytest.mark.parametrize("weights", [DENSE, GRID, POINTS])
@pytest.mark.parametrize("asked", [{}, GROUPS, {"apart": [(0, 1)], "minimize": True}])
def test_a_proof_has_only_bounds_that_can_be_certified(weights, asked):
    methods = [find_method(spec) for spec in specs(weights, proof=True, **asked)]
    assert any(method.proves for method in methods)
    assert all(method.proves or method.kind == "heuristic" for method in methods)
