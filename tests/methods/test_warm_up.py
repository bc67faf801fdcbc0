"""A kernel that a method's warm-up misses would be compiled on the clock."""

import subprocess
import sys
from pathlib import Path

import pytest

PRELUDE = """
import sys
from numba.core.registry import CPUDispatcher
from ksubgraph import Instance
from methods import solve
from methods.runtime.execution import warm_up
from methods.runtime.spec import parse_spec
from tests.instances import random_graph
from tests.methods.heuristics.graphs import sparse_graph

def loaded(package):
    modules = [module for name, module in sys.modules.items() if package in name]
    kernels = [value for module in modules for value in vars(module).values()]
    return sum(len(kernel.signatures) for kernel in kernels if isinstance(kernel, CPUDispatcher))
"""

HEURISTICS = """
graphs = [random_graph(30, density, weights, vertex_weights=True)
          for density, weights in ((0, "real"), (50, "0-1"), (100, "wide"))]
for method in ("memetic:generations=12:moves=500:bound=true", "greedy", "tabu:cycles=1"):
    warm_up(parse_spec(method))
    before = loaded("methods.heuristics")
    for graph in (*graphs, sparse_graph(1200, 3000, "signed")):
        for variant in (False, True):
            result = solve(Instance(graph, 8, at_most=variant, minimize=variant), method)
            assert result.status in ("finished", "optimal"), result
    assert loaded("methods.heuristics") == before > 0, method
"""

LOWRANK = """
warm_up(parse_spec("sdp-lowrank"))
before = loaded("methods.sdp.lowrank")
for n, k, weights in ((110, 28, "0-1"), (70, 35, "real"), (60, 5, "signed"), (450, 45, "0-1")):
    solve(Instance(random_graph(n, 50, weights), k), "sdp-lowrank", time_limit=1)
assert loaded("methods.sdp.lowrank") == before > 0
"""


@pytest.mark.slow
@pytest.mark.parametrize("program", [HEURISTICS, LOWRANK], ids=["heuristics", "sdp-lowrank"])
def test_nothing_is_left_to_compile_after_the_warm_up(program):
    root = Path(__file__).parents[2]
    subprocess.run([sys.executable, "-c", PRELUDE + program], cwd=root, check=True, timeout=600)
