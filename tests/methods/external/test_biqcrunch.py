import shutil
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from ksubgraph import Graph, Instance
from ksubgraph.formats import read_graph
from methods import solve
from methods.external.biqcrunch_input import model_of, write_model, write_parameters
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph, small_instances

needs_biqcrunch = pytest.mark.skipif(
    not shutil.which("biqcrunch"), reason="needs the biqcrunch executable on PATH"
)

# The kinds of line that the adapter reads, from a search of five nodes that is still going on.
UNFINISHED_LOG = """\
Heuristic 1: \tBeta updated => 10
   1     0.0    9.6  1e-01  1e-01     9  8e-02  0e+00  6e+00  -3e-01    20  -0    +20
Giving up! Bound = 16.44, Iter = 2, alpha = 5e-02, tol = 1e-01, cuts = 20, time = 0.0
Depth = 0, Bound = 16, Best = 10
Branching on x[3] = 0.50
   1     0.0    1.6  1e-01  1e-01     9  8e-02  0e+00  6e+00  -3e-01    20  -0    +20
Depth = 1, Bound = 14, Best = 10
Depth = 1, Bound = 15, Best = 10
Branching on x[1] = 0.50
Heuristic 2: \tBeta updated => 11
Prune! Bound = 11.90, Iter = 2, alpha = 5e-02, tol = 1e-01, cuts = 20, time = 0.0
Depth = 2, Bound = 11, Best = 11
Depth = 2, Bound = 12, Best = 11
Branching on x[0] = 0.50
"""


def program(folder, script):
    path = folder / "program"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return f"biqcrunch:path={path}"


def test_without_the_executable_it_is_unsupported(tmp_path):
    result = solve(Instance(random_graph(8), 4), f"biqcrunch:path={tmp_path}/absent")
    assert result.status == "unsupported"
    assert "biqcrunch:path=" in result.message


@pytest.mark.parametrize(("weights", "reason"), [("real", "integer"), ("huge", "infinity")])
def test_weights_that_it_would_get_wrong_are_unsupported(tmp_path, weights, reason):
    result = solve(Instance(random_graph(8, weights=weights), 4), program(tmp_path, "exit 1"))
    assert result.status == "unsupported"
    assert reason in result.message


def test_another_program_is_an_error(tmp_path):
    result = solve(Instance(random_graph(8), 4), program(tmp_path, "echo hello"))
    assert result.status == "error"
    assert "is it BiqCrunch" in result.message


@pytest.mark.slow
def test_an_unfinished_search_gives_the_highest_open_bound(tmp_path):
    spec = program(tmp_path, f"cat > $3.output <<'END'\n{UNFINISHED_LOG}END\nexec sleep 600")
    graph = random_graph(12, weights="equal")  # BiqCrunch is given weights of 1 for these 7s
    result = solve(Instance(graph, 6), spec, time_limit=0.7)
    assert (result.status, result.value, result.nodes) == ("time_limit", None, 5)
    assert (result.bound, result.root_bound) == (7 * 14, pytest.approx(7 * 16.445))
    assert result.counters == {"claimed_value": 7 * 11}


def test_the_model_file_has_the_instances_values_and_only_its_subsets(tmp_path):
    n, k = 6, 3
    graph = random_graph(n, 100, "weighted", vertex_weights=True)
    negated = Graph.from_edges(
        n, graph.tails, graph.heads, -3 * graph.weights, vertex_weights=-3 * graph.vertex_weights
    )
    instance = Instance(negated, k)
    model = model_of(instance)
    write_model(model, tmp_path / "model")
    lines = (tmp_path / "model").read_text().splitlines()
    matrices = np.zeros((n + 2, n + 1, n + 1))
    for matrix, _, i, j, entry in map(str.split, lines[5:]):
        i, j = int(i) - 1, int(j) - 1
        matrices[int(matrix), i, j] = matrices[int(matrix), j, i] = float(entry)
    assert model.constant > 0
    for subset in (*combinations(range(n), k), *combinations(range(n), k + 1)):
        x = np.isin(range(n + 1), [*subset, n]).astype(float)
        objective, *rows = matrices @ x @ x
        assert model.value(objective) == instance.value(subset)
        assert (rows == [float(side) for side in lines[4].split()]) == (len(subset) == k)


@pytest.mark.parametrize(("weights", "tuned"), [("0-1", False), ("weighted", True)])
def test_weighted_graphs_get_their_own_parameters(tmp_path, weights, tuned):
    model = model_of(Instance(random_graph(12, 80, weights), 6))
    write_parameters(model, tmp_path / "parameters", seed=0, root=False)
    lines = (tmp_path / "parameters").read_text().splitlines()
    assert {"seed = 2016", "heur_1 = 1"} <= set(lines)
    assert ("alpha0 = 10" in lines) == tuned


@needs_biqcrunch
@given(small_instances(weights=("0-1", "equal", "weighted", "signed")))
def test_agrees_with_enumeration(instance):
    result = solve(instance, "biqcrunch")
    assert (result.status, result.value) == ("optimal", enumerated_optimum(instance))


@needs_biqcrunch
def test_the_published_tree_size(data):
    result = solve(Instance(read_graph(data / "cedric" / "n80_d025_1.rud").graph, 20), "biqcrunch")
    assert (result.status, result.value, result.nodes) == ("optimal", 94, 3)
