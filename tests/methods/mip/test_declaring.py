"""Formulations that users declare: sound ones, and wrong ones of each kind."""

import subprocess
import sys

import highspy
import numpy as np
import pulp
import pytest

from ksubgraph import InputError, Instance
from methods import formulation, solve
from methods.mip import size
from methods.mip.export import export_model
from methods.runtime.spec import parse_spec
from methods.testing.conformance import conform
from methods.testing.enumeration import enumerated_optimum
from methods.testing.trials import Trial
from tests.instances import random_graph
from tests.methods.checks import assert_proves_optimum
from tests.methods.mip.examples import BROUGHT, SOLVERS
from tests.registry import clean_registry  # noqa: F401

INSTANCE = Instance(random_graph(9, 60, "weighted", seed=2), 4)
every_solver = pytest.mark.parametrize("solver", SOLVERS + BROUGHT)


def rhys(model, instance, *, share: float = 1, ends: int = 2):
    x = model.choose()
    for i, j, weight in instance.edges():
        y = model.continuous()
        model.gain(share * weight * y)
        for end in (i, j)[:ends]:
            model.require(y <= x[end])


def glover(model, instance):
    """Its variables come before x, share one name, and may be negative. One is never used."""
    W = instance.matrix()
    model.binary("unused")
    z = [model.continuous("z", lower=-np.inf) for _ in range(instance.n)]
    x = model.choose()
    for i, row in enumerate(W):
        model.gain(z[i] / 2)
        model.require(z[i] <= row.clip(0).sum() * x[i])
        model.require(z[i] <= row @ x - row.clip(None, 0).sum() * (1 - x[i]))
        model.require(sum(x[j] for j in []) <= 1)


@pytest.mark.slow
@pytest.mark.parametrize(("model", "handles"), [(rhys, []), (glover, ["signed", "at_most"])])
def test_a_sound_model_conforms(model, handles):
    formulation("mine", handles=handles)(model)
    assert [check for check in conform("mine") if check.outcome != "passed"] == []


@every_solver
def test_the_subset_is_read_from_the_variables_of_choose(solver):
    formulation("mine", handles=["signed"])(glover)
    assert_proves_optimum(Trial("signed", 8, 5, density=90).instance(), f"mine:solver={solver}")


def test_the_root_is_the_relaxation():
    formulation("mine")(rhys)
    ours = solve(INSTANCE, "mip1:root=true").root_bound
    assert solve(INSTANCE, "mine:root=true").root_bound == pytest.approx(ours)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("k", [1, 4])
@pytest.mark.parametrize(("model", "handles"), [(rhys, []), (glover, ["signed"])])
def test_an_exported_file_has_the_optimum_of_any_variant(tmp_path, suffix, k, model, handles):
    formulation("mine", handles=handles)(model)
    instance = Trial("signed", 7, k, vertex_weights=True, minimize=True).instance()
    export_model(instance, parse_spec("mine"), path := tmp_path / f"model{suffix}")
    highs = highspy.Highs()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(enumerated_optimum(instance))


@pytest.mark.slow
@every_solver
@pytest.mark.parametrize(
    ("flaw", "message"),
    [
        (lambda model, x, best: model.require(x[best[0]] == 0), "a row cuts that subset off"),
        (lambda model, x, best: model.gain(5 * x[best[0]]), "counts something twice"),
        (lambda model, x, best: model.gain(-1), "beats its bound"),
        (lambda model, x, best: model.require(x[0] + x[1] >= 3), "it has no optimum"),
        (lambda model, x, best: model.require(False), "it has no optimum"),
        (lambda model, x, best: model.gain(model.continuous()), "it has no optimum"),
    ],
    ids=["cut", "overvalued", "undervalued", "infeasible", "false", "unbounded"],
)
def test_a_wrong_model_is_invalid(solver, flaw, message):
    best = solve(INSTANCE, "mip1").vertices

    @formulation("mine")
    def mine(model, instance):
        rhys(model, instance)
        flaw(model, model.choose(), best)

    result = solve(INSTANCE, f"mine:solver={solver}")
    assert result.status == "invalid", result.message
    assert message in result.message


@pytest.mark.parametrize("options", ["ends=1", "share=0.5", "share=0.5:root=true"])
def test_conformance_fails_a_wrong_model(options):
    formulation("mine")(rhys)
    assert "`invalid`" in next(conform(f"mine:{options}")).faults[0]


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda model, _: None, "never calls model.choose"),
        (lambda model, _: model.require(model.choose()[0] + 1), "require takes one row"),
        (lambda model, _: model.gain(model.choose()[0] <= 1), "a row goes to require"),
        (lambda model, _: model.binary("x", 3), "'x' cannot name a variable"),
        (lambda model, _: model.binary(3), "3 cannot name a variable"),
        (
            lambda model, _: model.gain(model.choose()[0] + pulp.LpProblem().add_variable("x2")),
            "x2 was not made by this model",
        ),
    ],
)
def test_a_misused_model_is_named_in_a_run_and_in_an_export(tmp_path, function, message):
    formulation("mine")(function)
    result = solve(INSTANCE, "mine")
    assert result.status == "invalid"
    assert message in result.message
    with pytest.raises(InputError, match=message):
        export_model(INSTANCE, parse_spec("mine"), tmp_path / "model.lp")


def test_an_exception_in_an_export_names_its_line(tmp_path):
    formulation("mine")(lambda model, _: model.gain(model.choose()[0] * model.choose()[1]))
    with pytest.raises(InputError, match=r"fails in test_declaring.py, line \d+: TypeError"):
        export_model(INSTANCE, parse_spec("mine"), tmp_path / "model.lp")


def test_a_model_stops_at_the_limit_on_its_size(monkeypatch):
    formulation("mine")(rhys)
    monkeypatch.setattr(size, "MOST_NONZEROS", 60)
    assert solve(INSTANCE, "mine").status == "unsupported"


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda: formulation(rhys), "needs a name"),
        (lambda: formulation("mip1")(rhys), "already a method named 'mip1'"),
        (lambda: formulation("mine", handles=["minimize"]), "but not 'minimize'"),
        (lambda: formulation("mine")(lambda model: None), "a model and an instance"),
        (lambda: formulation("mine")(lambda model, instance, root=1: None), "option 'root'"),
    ],
)
def test_a_wrong_declaration_is_refused(declare, message):
    with pytest.raises(InputError, match=message):
        declare()


@pytest.mark.slow
def test_a_script_declares_one_without_importing_a_solver_and_runs_it(tmp_path):
    (tmp_path / "script.py").write_text("""
from __future__ import annotations
import sys
import networkx as nx
import ksubgraph as ks

@ks.formulation("mine")
def mine(model: ks.Model, instance: ks.Instance, *, share: float = 1) -> None:
    x = model.choose()
    for i, j, weight in instance.edges():
        y = model.binary("y", i, j)
        model.gain(share * weight * y)
        model.require(2 * y <= x[i] + x[j])

assert "pulp" not in sys.modules
specs = [mine, "mine:solver=scip:param.separating/maxrounds=0", "mine:share=2"]
runs = ks.run(instances=nx.petersen_graph(), k=5, methods=specs, out="runs", report=False)
print(sorted(zip(runs.status, runs.value)) == [("invalid", 5), ("optimal", 5), ("optimal", 5)])
""")
    assert subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path) == b"True\n"
