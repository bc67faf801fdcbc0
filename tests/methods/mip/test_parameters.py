"""A solver's own parameters, given as `param.NAME=VALUE`."""

import pytest

from ksubgraph import InputError, Instance
from methods import formulation, solve
from methods.mip.formulations.weighted import mip2
from methods.runtime.spec import parse_spec
from tests.instances import random_graph
from tests.methods.mip.examples import BROUGHT, SOLVERS
from tests.registry import clean_registry  # noqa: F401

every_solver = pytest.mark.parametrize("solver", SOLVERS + BROUGHT)
# Each solver's limit on nodes, and its relative gap.
NAMES = {
    "highs": ("mip_max_nodes", "mip_rel_gap"),
    "scip": ("limits/nodes", "limits/gap"),
    "cbc": ("maxNodes", "ratio"),
    "GUROBI": ("NodeLimit", "MIPGap"),
    "COPT": ("NodeLimit", "RelGap"),
    "XPRESS_PY": ("MaxNode", "MIPRELCUTOFF"),
}


@pytest.mark.slow
@every_solver
def test_a_parameter_reaches_the_solver_and_a_stop_is_no_fault_of_the_model(solver):
    formulation("mine")(lambda model, instance: mip2(model, instance))
    instance = Instance(random_graph(26, 50, "weighted", seed=1), 10)
    result = solve(instance, f"mine:solver={solver}:param.{NAMES[solver][0]}=3")
    assert result.status == "finished", result.message
    assert "a limit among the solver's parameters" in result.message
    assert result.nodes < 20
    assert result.value < result.bound


@every_solver
def test_a_wrong_parameter_is_refused_before_anything_runs(solver):
    nodes, gap = NAMES[solver]
    with pytest.raises(InputError, match=rf"(?i)Did you mean '{nodes}'|No match for {nodes}z"):
        parse_spec(f"mip1:solver={solver}:param.{nodes}z=1")
    with pytest.raises(InputError, match="cannot be set"):
        parse_spec(f"mip1:solver={solver}:param.{gap}=0.5")
    for value in ("many", ""):
        with pytest.raises(InputError):
            parse_spec(f"mip1:solver={solver}:param.{nodes}={value}")


@pytest.mark.parametrize("solver", SOLVERS + BROUGHT[:2])
def test_a_value_out_of_range_is_refused_where_a_solver_would_take_the_nearest(solver):
    with pytest.raises(InputError, match="the solver refuses"):
        parse_spec(f"mip1:solver={solver}:param.{NAMES[solver][0]}=-7")


def test_their_order_does_not_change_the_spec():
    spec = parse_spec("mip1:param.presolve=off:solver=HiGHS:param.mip_max_nodes=3")
    assert spec.canonical == "mip1:param.mip_max_nodes=3:param.presolve=off"


def test_only_formulations_have_them():
    with pytest.raises(InputError, match=r"unknown greedy option 'param\.presolve'"):
        parse_spec("greedy:param.presolve=off")
