"""Gurobi, COPT and Xpress in their size-limited editions. test_back_ends.py has them too."""

import subprocess
import sys

import numpy as np
import pulp
import pytest

from ksubgraph import Graph, Instance
from methods import solve
from methods.mip import solvers
from methods.testing.conformance import conform
from tests.instances import random_graph
from tests.methods.checks import assert_proves_optimum
from tests.methods.mip.examples import BROUGHT, hard_instance, run

pytestmark = pytest.mark.parametrize("solver", BROUGHT)
SMALL = Instance(random_graph(10, 50, "weighted", seed=2), 5)


@pytest.mark.slow
def test_it_conforms(solver):
    assert [check for check in conform(f"mip1:solver={solver}") if check.outcome != "passed"] == []


@pytest.mark.slow
@pytest.mark.parametrize("model", ["mip1", "mip2p"])
def test_subsets_within_its_own_gap_of_each_other_are_told_apart(solver, model):
    tails, heads = np.triu_indices(10, 1)
    for seed in range(4):
        weights = 10**5 + np.random.default_rng(seed).integers(0, 10, len(tails))
        instance = Instance(Graph.from_edges(10, tails, heads, weights), 4)
        assert_proves_optimum(instance, f"{model}:solver={solver}")


@pytest.mark.slow
def test_a_limit_keeps_the_subset_the_bound_and_the_nodes(solver):
    for limit in (1, 4, 16):  # on a busy machine, a second may pass before the first subset
        result, _ = run(hard_instance(), f"mip2p:solver={solver}", time_limit=limit)
        if result.value is not None and result.bound is not None:
            break
    assert result.status == "time_limit"
    assert 0 < result.value < result.bound
    assert result.nodes is not None


@pytest.mark.slow
def test_progress_is_streamed_and_the_seed_repeats_it(solver):
    instance = Instance(random_graph(20, 50, "weighted", seed=2), 10)
    first = assert_proves_optimum(instance, f"mip2p:solver={solver}")
    again = solve(instance, f"mip2p:solver={solver}")
    assert (first.vertices, first.nodes) == (again.vertices, again.nodes)
    assert any(point.bound and point.bound > first.value for point in first.trace)


def test_the_root_is_the_plain_relaxation(solver):
    result = solve(SMALL, f"mip2p:solver={solver}:root=true")
    assert result.root_bound == pytest.approx(solve(SMALL, "mip2p:root=true").root_bound)
    assert result.value is None


@pytest.mark.slow
def test_every_name_that_pulp_has_for_it_leads_to_its_own_package(solver):
    maker = solver.removesuffix("_PY")
    for name in {name for name in dir(pulp) if name.partition("_")[0] == maker and name.isupper()}:
        if isinstance(getattr(pulp, name), type):
            assert assert_proves_optimum(SMALL, f"mip1:solver={name.lower()}").nodes is not None


@pytest.mark.slow
def test_a_model_beyond_the_licence_is_unsupported(solver):
    result, _ = run(Instance(random_graph(100, 50), 50), f"mip1:solver={solver}", time_limit=5)
    if result.status == "time_limit":
        pytest.skip("needs the size-limited edition")
    assert result.status == "unsupported"
    assert "licence refuses the model" in result.message


def test_without_its_package_the_message_names_it(solver, monkeypatch):
    monkeypatch.setattr(solvers, "find_spec", lambda name: None)
    monkeypatch.setattr(getattr(pulp, solver), "available", lambda self: False)
    result = solve(SMALL, f"mip1:solver={solver}")
    assert result.status == "unsupported"
    assert result.message.endswith(f"pip install {solvers.PACKAGES[solver].name}")


@pytest.mark.slow
def test_a_broken_licence_is_unsupported_and_nothing_is_printed(solver, tmp_path):
    for name in ("licence", "license.dat", "license.key"):
        (tmp_path / name).write_text("no licence\n")
    broken = {"GRB_LICENSE_FILE": "licence", "XPAUTH_PATH": "licence", "COPT_LICENSE_DIR": ""}
    program = f"""
import os, sys
os.environ |= { {name: str(tmp_path / file) for name, file in broken.items()} }
from ksubgraph import Graph, Instance
from methods import solve
result = solve(Instance(Graph.from_edges(4, [0, 1], [1, 2]), 2), "mip1:solver={solver}")
print(result.status, result.message)
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.startswith("unsupported "), printed
    assert "gets no licence" in printed
