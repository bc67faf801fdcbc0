import csv
from itertools import combinations
from pathlib import Path

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given

from ksubgraph import Instance
from ksubgraph.formats import read_graph
from methods import solve
from methods.convex.convexification import Quadratic, convex_everywhere, convex_on_plane, projected
from tests.instances import random_graph, small_instances

# Tables 4 to 6 of Plateau, Billionnet and Elloumi.
PUBLISHED = Path(__file__).with_name("published_bounds.csv")


def root_bound(instance, name):
    return solve(instance, f"{name}:root=true").root_bound


def assert_column(table, data, name, within):
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert len(rows) == 45
    instances = (
        Instance(read_graph(data / "cedric" / r["graph"]).graph, int(r["k"])) for r in rows
    )
    computed = [root_bound(instance, name) for instance in instances]
    assert computed == pytest.approx([float(row[name]) for row in rows], abs=within)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["eigen", "eigen-plus", "qcr"])
def test_bounds_on_the_graphs_of_40_vertices(data, name):
    assert_column(data / "cedric" / "root_bounds_n40.csv", data, name, within=0.002)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["eigen", "eigen-plus"])
def test_bounds_of_the_papers_tables(data, name):
    assert_column(PUBLISHED, data, name, within=0.06)


@pytest.mark.parametrize("weights", ["0-1", "signed", "tiny"])
def test_qcr_attains_the_usual_semidefinite_bound_and_beats_the_eigenvalues(weights):
    n, k = 12, 5
    graph = random_graph(n, weights=weights, vertex_weights=weights != "0-1")
    instance, scale = Instance(graph, k), graph.largest_weight
    Y = cp.Variable((n + 1, n + 1), PSD=True)
    X, x = Y[1:, 1:], Y[0, 1:]
    value = cp.trace(graph.matrix() / scale @ X) / 2 + graph.vertex_weights / scale @ x
    rows = [Y[0, 0] == 1, cp.diag(X) == x, cp.sum(x) == k, cp.sum(X, axis=1) == k * x]
    expected = scale * cp.Problem(cp.Maximize(value), rows).solve(cp.SCS, eps=1e-6)

    qcr, plus, eigen = (root_bound(instance, name) for name in ("qcr", "eigen-plus", "eigen"))
    assert qcr == pytest.approx(expected, rel=1e-3)
    assert qcr < plus < eigen


def test_qcr_is_no_weaker_than_eigen_plus_at_sizes_that_its_multipliers_were_not_made_for():
    instance = Instance(random_graph(14, 30, "signed", 9, vertex_weights=True), 11, at_most=True)
    assert root_bound(instance, "qcr") < root_bound(instance, "eigen-plus")


def test_the_shift_of_eigen_plus_is_the_limit_of_the_papers():
    plain = Quadratic.of(Instance(random_graph(15), 5))
    shift = convex_on_plane(plain).H[0, 0]
    papers = [-np.linalg.eigvalsh(plain.H + a)[0] for a in (0, 1, 1e6)]
    assert papers[0] == pytest.approx(convex_everywhere(plain).H[0, 0])
    assert papers[0] > papers[1] > shift
    assert papers[2] == pytest.approx(shift, rel=1e-6)


@given(small_instances(smallest=4, largest=7))
def test_any_multipliers_give_a_convex_objective_with_the_same_values(instance):
    if not instance.graph.edge_count:
        return
    u = np.random.default_rng(instance.k).normal(size=instance.n)
    q = convex_on_plane(Quadratic.of(instance).shifted(u))
    assert np.linalg.eigvalsh(projected(q.H))[0] > -1e-13
    for subset in combinations(range(instance.n), instance.k):
        x = np.isin(range(instance.n), subset)
        assert q.unit * (x @ q.H @ x + q.b @ x) == pytest.approx(
            instance.value(subset), abs=-1e-10 * q.unit
        )


def test_the_limit_ends_the_semidefinite_programme_and_leaves_the_eigenvalue_bound():
    instance = Instance(random_graph(160), 40)
    result = solve(instance, "qcr:root=true", time_limit=0.4)
    assert (result.status, result.root_bound) == ("time_limit", None)
    assert result.bound == int(root_bound(instance, "eigen-plus"))
    assert result.counters.get("sdp_iterations", 0) < 400


def test_a_graph_too_large_is_declined():
    result = solve(Instance(random_graph(401, density=1), 5), "qcr")
    assert result.status == "unsupported"
    assert "400 vertices" in result.message
