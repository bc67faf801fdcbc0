from pathlib import Path

import pytest

import ksubgraph as ks
import methods

OWN_METHODS = """
import ksubgraph as ks

FIRST = 1

@ks.method("mine")
def mine(instance, context):
    context.report_solution(range(FIRST, FIRST + instance.k))
"""
SCRIPT = """
import harness, methods
import networkx as nx
import ksubgraph as ks

@ks.method("yours")
def yours(instance, context):
    context.report_solution([methods.FIRST + 1, harness.OWN])

graph = nx.path_graph(8)
print(ks.solve(graph, 3, method="greedy").value)
runs = ks.run(instances=graph, k=2, methods=["mine", "yours"], jobs=1, out="out")
print(*runs.vertices)
import generators, methods as again, reports.tables
print(generators.OWN, reports.tables.OWN, again is methods)
"""


def test_importing_loads_nothing_heavy(python):
    script = "import sys, ksubgraph as ks; ks.__version__, ks.InputError; print(*sys.modules)"
    assert not {"numpy", "rich", "methods", "harness"} & set(python("-c", script).split())


def test_the_names_are_those_of_the_other_packages():
    assert (ks.method, ks.Context) == (methods.method, methods.Context)
    assert all(getattr(ks, name) for name in ks.__all__)
    assert {*ks.__all__, "__version__"} <= set(dir(ks))
    assert not hasattr(ks, "absent")


@pytest.fixture
def own_files():
    Path("reports").mkdir()
    for name in ("harness", "generators", "reports/__init__", "reports/tables"):
        Path(f"{name}.py").write_text("OWN = 7\n")
    Path("methods.py").write_text(OWN_METHODS)


@pytest.mark.slow
def test_a_users_files_may_have_the_names_of_our_packages(python, own_files):
    assert python(SCRIPT).splitlines() == ["2", "[1, 2] [2, 7]", "7 7 True"]


@pytest.mark.slow
def test_the_command_line_works_among_them(python, own_files):
    Path("path.rud").write_text("4 3\n1 2 5\n2 3 7\n3 4 1\n")
    arguments = ["solve", "path.rud", "--k", "2", "--plugin", "methods.py", "--method", "mine"]
    assert "value     7\n" in python("-m", "ksubgraph", *arguments)
    assert python("-m", "ksubgraph", "--version").strip() == ks.__version__
