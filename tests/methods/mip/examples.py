"""Instances, and ways of watching a run, that the tests of solvers share."""

from importlib.util import find_spec

import numpy as np
import pytest

from ksubgraph import Graph, Instance
from methods import Context
from methods.runtime.execution import execute, warm_up
from methods.runtime.spec import parse_spec
from tests.instances import random_graph

SOLVERS = ["highs", "scip", "cbc"]
BROUGHT = [
    pytest.param(name, marks=pytest.mark.skipif(not find_spec(package), reason=f"needs {package}"))
    for name, package in [("GUROBI", "gurobipy"), ("COPT", "coptpy"), ("XPRESS_PY", "xpress")]
]
ANY_WEIGHTS = ["mip1", "mip2", "mip2p", "mip3", "mip-star"]
EQUAL_WEIGHTS = ["mip4", "mip5", "mip6"]


def from_paper(n, k, edges, weights=None):
    """An instance from edges written as in a paper: "12" joins the first two vertices."""
    tails, heads = ([int(edge[end]) - 1 for edge in edges.split()] for end in (0, 1))
    return Instance(Graph.from_edges(n, tails, heads, weights), k)


def hard_instance():
    """No linear or quadratic model of it is solved in minutes."""
    return Instance(random_graph(70, 50, seed=1), 35)


def nearly_tied(seed, n=6, k=5):
    """Three levels of weight, each blurred in its ninth digit."""
    rng, (tails, heads) = np.random.default_rng(seed), np.triu_indices(n, 1)
    weights = 1e9 * rng.integers(1, 4, len(tails)) + rng.uniform(1, 10, len(tails))
    return Instance(Graph.from_edges(n, tails, heads, weights), k)


def run(instance, spec, time_limit=60, listener=None, **settings):
    """The result of a run, and its context."""
    parsed = parse_spec(spec)
    warm_up(parsed)
    context = Context(instance, time_limit, listener=listener, **settings)
    return context.ledger.result(*execute(parsed, instance, context)), context
