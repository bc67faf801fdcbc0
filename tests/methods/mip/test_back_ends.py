"""What solvers get wrong without saying so, and what each back end does about it."""

import gc
import os
import signal
import sys
from itertools import combinations

import highspy
import numpy as np
import psutil
import pulp
import pytest
from hypothesis import given

from ksubgraph import Graph, Instance
from ksubgraph.core.reductions import reduce_to
from methods import Context, OutOfTime, solve
from methods.mip.backends import cbc
from methods.mip.backends.highs import set_options
from methods.mip.backends.scip import new_model, solve_with_scip
from methods.mip.numerics import absolute_gap, scaled
from tests.instances import random_graph, small_instances
from tests.methods.checks import assert_bounds_hold, assert_proves_optimum
from tests.methods.mip.examples import BROUGHT, SOLVERS, hard_instance, run

# It takes each solver some tens of nodes or more.
BRANCHING = Instance(random_graph(15, 50, "weighted", seed=2), 7)


@pytest.fixture(autouse=True)
def cbc_on_path(tmp_path, monkeypatch):
    """COIN_CMD then stands for the solvers that are run by PuLP's adapter."""
    (tmp_path / "cbc").symlink_to(pulp.PULP_CBC_CMD.pulp_cbc_path)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)


def good_value(instance):
    return instance.value(np.argsort(-instance.matrix().sum(axis=1))[: instance.k])


@pytest.mark.slow
@pytest.mark.parametrize("solver", [*SOLVERS, *BROUGHT, "COIN_CMD", None])
def test_a_limit_is_never_taken_for_a_proof(solver):
    """PuLP says "Optimal" here. MIP5 has a constant, which solvers leave out of their bounds."""
    instance = hard_instance()
    result, context = run(instance, f"mip5:solver={solver}" if solver else "miqp", time_limit=0.4)
    assert result.status == "time_limit"
    assert_bounds_hold(instance, result, good_value(instance))
    assert result.bound is None or result.gap is None or result.gap > 0.01
    assert result.bound is None or result.bound < 1e4  # not SCIP's 1e20 for "none"
    # Freeing its tree, SCIP announces that its bound has fallen to its value.
    gc.collect()
    assert context.ledger.bound == result.bound


@pytest.mark.slow
@pytest.mark.parametrize("solver", [*SOLVERS, *BROUGHT, "COIN_CMD"])
@pytest.mark.parametrize("root", [False, True])
def test_values_without_an_incumbent_are_not_taken_for_a_subset(solver, root, monkeypatch):
    """HiGHS hands out zeros, and CBC a fractional point. The model is built off the clock."""
    monkeypatch.setattr(Context, "check_time", lambda self: None)
    instance = Instance(random_graph(30, 50, seed=1), 15)
    result, _ = run(instance, f"mip3:solver={solver}:root={root}", time_limit=1e-3)
    assert result.status == "time_limit", result.message
    assert_bounds_hold(instance, result, good_value(instance))


@pytest.mark.slow
@pytest.mark.parametrize("solver", [*SOLVERS, *BROUGHT, "PULP_CBC_CMD", "SCIP_PY"])
def test_the_default_relative_gap_is_not_used(solver):
    """All subsets lie within 1e-4 of each other, which is where HiGHS would stop."""
    tails, heads = np.triu_indices(9, 1)
    weights = 1e6 + np.random.default_rng(0).integers(0, 100, len(tails))
    instance = Instance(Graph.from_edges(9, tails, heads, weights), 4)
    assert_proves_optimum(instance, f"mip3:solver={solver}")


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS)
def test_progress_is_streamed_and_the_seed_repeats_it(solver):
    instance = Instance(random_graph(12, 50, "weighted", seed=2), 6)
    first = assert_proves_optimum(instance, f"mip2p:solver={solver}")
    again = solve(instance, f"mip2p:solver={solver}")
    assert (first.vertices, first.nodes) == (again.vertices, again.nodes)
    assert first.nodes is not None
    assert any(point.bound and point.bound > first.value for point in first.trace)


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS + BROUGHT)
def test_the_largest_seed_and_no_limit(solver):
    result = solve(BRANCHING, f"mip1:solver={solver}", seed=2**31 - 1, time_limit=None)
    assert result.status == "optimal"


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["highs", "cbc", *BROUGHT])
def test_the_number_of_threads_may_change_between_runs(solver):
    instance = Instance(random_graph(9, 50, "weighted"), 4)
    results = [solve(instance, f"mip1:solver={solver}", threads=count) for count in (1, 2, 1)]
    assert [result.status for result in results] == ["optimal"] * 3


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS + BROUGHT)
@pytest.mark.parametrize("kind", ["bound", "solution"])
def test_an_exception_in_a_callback_comes_out_as_itself(solver, kind):
    def listener(event):
        if event.kind == kind:
            raise LookupError("from the listener")

    result, _ = run(BRANCHING, f"mip1:solver={solver}", listener=listener)
    assert (result.status, result.message) == ("error", "LookupError: from the listener")
    assert not [child for child in psutil.Process().children() if child.name() == "cbc"]


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS + BROUGHT)
def test_ctrl_c_stops_the_solver(solver):
    """SCIP catches the signal itself, and would end as if it had finished."""
    sent = []

    def listener(event):
        if event.kind == "bound" and not sent:
            sent.append(event)
            signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run(hard_instance(), f"mip2p:solver={solver}", listener=listener)
    finally:
        signal.signal(signal.SIGINT, previous)


def test_scip_takes_a_minimised_model_and_releases_the_gil():
    class Watched(type(new_model())):
        def optimize(self):
            raise AssertionError("this holds the GIL")

    instance = Instance(random_graph(3, 100), 2)
    model, context = Watched(), Context(instance)
    model.hideOutput()
    x = [model.addVar(vtype="B") for _ in range(3)]
    model.addCons(sum(x) == 2)
    model.setObjective(-sum(x) / 2)
    solve_with_scip(model, x, context, unit=-1)
    assert (context.ledger.value, context.ledger.bound) == (1, 1)


def test_a_cbc_that_overruns_is_killed(monkeypatch):
    """CBC does not look at its clock during this LP."""
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 0.0)
    instance = Instance(random_graph(60, 50), 30)
    result, _ = run(instance, "mip3:solver=cbc", time_limit=0.5)
    assert result.status == "time_limit"
    assert not [child for child in psutil.Process().children() if child.name() == "cbc"]


def test_a_program_that_ignores_its_limit_is_not_waited_for(monkeypatch, tmp_path):
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 0.0)
    command = [sys.executable, "-c", "import time; time.sleep(30); open('solution', 'w')"]
    context = Context(BRANCHING, time_limit=0.1)
    with pytest.raises(OutOfTime), cbc._running(command, str(tmp_path), context) as log:
        list(log)


def test_a_misspelt_highs_option_is_an_error():
    highs = highspy.Highs()
    with pytest.raises(ValueError, match="mip_real_gap"):
        set_options(highs, output_flag=False, mip_real_gap=0.0)


@pytest.mark.slow
def test_a_solver_whose_bound_cannot_be_read_proves_nothing():
    result = solve(BRANCHING, "mip1:solver=COIN_CMD")
    assert (result.status, result.bound) == ("finished", None)
    assert "PuLP reads no bound from COIN_CMD" in result.message
    assert result.value == solve(BRANCHING, "mip1").value


def test_a_solver_that_is_not_installed_is_unsupported():
    missing = next(
        name for name in ("CHOCO_CMD", "MIPCL_CMD") if not pulp.getSolver(name).available()
    )
    result = solve(BRANCHING, f"mip1:solver={missing}")
    assert (result.status, result.message) == (
        "unsupported",
        f"PuLP does not find {missing} on this machine",
    )


@pytest.mark.slow
@given(small_instances(smallest=3))
def test_the_solvers_gap_is_a_proof_after_every_reduction(instance):
    if instance.k < 2:
        instance = Instance(instance.graph, 2, minimize=instance.minimize)
    context = Context(instance)
    context.reduction = reduce_to([], instance)
    reduced = context.reduction.instance
    small, unit = scaled(reduced)
    assert small.graph.largest_weight <= 1024
    assert (small.graph.weights * unit == reduced.graph.weights).all()
    context.report_solution(max(combinations(range(reduced.n), reduced.k), key=reduced.value))
    context.report_bound(context.best_value + unit * absolute_gap(context, unit))
    assert context.proved
