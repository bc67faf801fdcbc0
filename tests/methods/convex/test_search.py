import csv

import numpy as np
import pytest
from hypothesis import given

from ksubgraph import Instance
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.formats import read_graph
from methods import Context, solve
from methods.convex import kernels, native, scip
from methods.convex.convexification import Quadratic, convex_on_plane
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph, small_instances
from tests.methods.checks import assert_proves_optimum
from tests.methods.mip.examples import nearly_tied


@pytest.mark.slow
@pytest.mark.parametrize("name", ["eigen", "eigen-plus", "qcr"])
@given(instance=small_instances())
def test_agrees_with_enumeration(name, instance):
    assert_proves_optimum(instance, name)


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["native", "scip"])
@pytest.mark.parametrize("seed", range(4))
def test_the_bound_of_one_size_is_not_taken_for_that_of_all(monkeypatch, solver, seed):
    monkeypatch.setattr(native, "WORK_PER_CALL", 1)
    monkeypatch.setattr(native, "SECONDS_BETWEEN_REPORTS", 0)
    graph = random_graph(11, 100, "signed", seed)
    assert_proves_optimum(Instance(graph, 9, at_most=True), f"eigen-plus:solver={solver}")


@pytest.mark.parametrize("seed", range(10))
def test_the_search_finds_an_optimum_that_is_one_above_its_incumbent(seed):
    instance = Instance(random_graph(16, weights=["0-1", "signed"][seed % 2], seed=seed), 7)
    optimum = enumerated_optimum(instance)
    q = convex_on_plane(Quadratic.of(instance))
    root = native.relax(q, instance.k, Context(instance))
    x = root.x
    path = kernels.path_from(x, 2 * q.H @ x + q.b, x @ q.H @ x + q.b @ x, root.bound / q.unit)
    cutoff = Tolerance.of(instance).cutoff(optimum - 1)
    assert kernels.search(q.H, path, cutoff / q.unit, 10**6) == kernels.FOUND
    assert instance.value(np.flatnonzero(path.x[path.position[0]] > 0.5)) == optimum


@pytest.mark.parametrize("seed", range(5))
def test_the_bound_is_valid_wherever_the_search_is_stopped(monkeypatch, seed):
    monkeypatch.setattr(native, "WORK_PER_CALL", 1)
    monkeypatch.setattr(native, "SECONDS_BETWEEN_REPORTS", 0)
    instance = Instance(random_graph(15, weights="real", seed=seed), 6)
    trace = assert_proves_optimum(instance, "eigen").trace
    assert len({point.bound for point in trace} - {None}) > 2


@pytest.mark.slow
def test_scip_does_not_stall_on_a_sparse_graph_with_widely_spread_weights(capfd):
    assert_proves_optimum(Instance(random_graph(15, 10, "wide", seed=128), 10), "qcr:solver=scip")
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("seed", [1, 7, 13])
def test_scip_is_not_misled_by_nearly_tied_weights(seed):
    assert_proves_optimum(nearly_tied(seed), "eigen-plus:solver=scip")


@pytest.mark.slow
def test_stronger_convexifications_need_fewer_nodes():
    instance = Instance(random_graph(26), 13)
    qcr, plus, eigen = (solve(instance, name).nodes for name in ("qcr", "eigen-plus", "eigen"))
    assert qcr < plus < eigen / 100


def test_the_convexification_is_in_force_in_scip():
    instance = Instance(random_graph(24), 8)
    context = Context(instance)
    q = convex_on_plane(Quadratic.of(instance))
    model, _, offset = scip.build_model(q, instance.k, context)
    # Strong branching and propagation would take the bound below the relaxation's.
    model.setParams({**scip.SETTINGS, "limits/nodes": 1, "branching/mostinf/priority": 10**6})
    model.optimize()
    bound = q.unit / scip.SCALE * model.getDualbound() + offset
    assert bound == pytest.approx(native.relax(q, instance.k, context).bound, rel=0.01)
    assert model.getNBinVars() == instance.n  # no product of binaries was linearised


@pytest.mark.slow
@pytest.mark.parametrize("name", ["eigen-plus", "qcr"])
def test_published_optima(data, name):
    table = (data / "cedric" / "root_bounds_n40.csv").read_text().splitlines()
    rows = [row for row in csv.DictReader(table) if row["graph"].endswith("_1.rud")]
    assert len(rows) == 9
    for row in rows:
        graph = read_graph(data / "cedric" / row["graph"]).graph
        result = solve(Instance(graph, int(row["k"])), name)
        assert (result.status, result.value) == ("optimal", int(row["optimum"]))
