"""The LP relaxations, against Billionnet's propositions and the values on his graphs."""

import csv
from itertools import combinations

import pulp
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ksubgraph import Instance
from ksubgraph.formats import read_graph
from methods import solve
from methods.mip.formulations.weighted import mip3
from methods.mip.model import Model
from tests.instances import random_graph
from tests.methods.mip.examples import ANY_WEIGHTS, EQUAL_WEIGHTS, SOLVERS, from_paper

PROPOSITION_2 = from_paper(4, 3, "12 13 14 23 24 34", [5, 9, 9, 0, 6, 6])
PROPOSITION_3 = from_paper(6, 3, "12 13 14 24 46 56")
PROPOSITION_5 = from_paper(6, 4, "14 15 23 25 46 56")


def relaxed(instance, name, solver="highs"):
    result = solve(instance, f"{name}:root=true:solver={solver}")
    assert result.status == "finished", result.message
    return result.root_bound


@st.composite
def instances(draw, weights):
    n = draw(st.integers(5, 12))
    density, seed = draw(st.sampled_from([50, 75, 35])), draw(st.integers(0, 10**6))
    graph = random_graph(n, density, draw(st.sampled_from(weights)), seed)
    return Instance(
        graph if graph.edge_count else random_graph(n, 100), draw(st.integers(2, n - 1))
    )


@pytest.mark.slow
@pytest.mark.parametrize("solver", [*SOLVERS, "SCIP_PY"])
@pytest.mark.parametrize(
    ("instance", "name", "printed"),
    [
        (PROPOSITION_2, "mip2", 26.25),
        (PROPOSITION_2, "mip2p", 24),
        (PROPOSITION_3, "mip2", 3.25),
        (PROPOSITION_3, "mip1", 3),
        (PROPOSITION_5, "mip1", 4),
        (PROPOSITION_5, "mip2p", 4.17),
    ],
)
def test_the_papers_examples(instance, name, printed, solver):
    """SCIP_PY is here because PuLP's `mip=False` does not relax anything for it."""
    assert relaxed(instance, name, solver) == pytest.approx(printed, abs=0.005)


@pytest.mark.slow
@settings(max_examples=30)
@given(instances(["0-1", "weighted"]))
def test_propositions_2_3_and_6(instance):
    mip1, mip2, mip2p, mip3 = (relaxed(instance, name) for name in ANY_WEIGHTS[:4])
    assert mip2p <= mip2 + 1e-6
    assert mip1 <= mip2 + 1e-6
    assert mip3 <= mip1 + 1e-6


@pytest.mark.slow
@settings(max_examples=30)
@given(instances(["0-1"]))
def test_propositions_7_8_and_9(instance):
    mip4, mip5, mip6 = (relaxed(instance, name) for name in EQUAL_WEIGHTS)
    assert mip4 <= mip5 + 1e-6
    assert mip6 <= mip5 + 1e-6
    assert mip6 <= mip4 + 1e-6


@pytest.mark.slow
@pytest.mark.parametrize(
    "pair",
    [
        "mip2p mip3",  # Proposition 4, both ways
        "mip3 mip2p",
        "mip1 mip2p",  # Proposition 5, both ways
        "mip2p mip1",
        "mip3 mip1",  # the strict cases of Propositions 6 to 9
        "mip4 mip5",
        "mip6 mip5",
        "mip6 mip4",
    ],
)
def test_the_first_is_sometimes_strictly_tighter(pair):
    tighter, weaker = pair.split()
    grid = (Instance(random_graph(14, density), k) for density in (25, 50) for k in (4, 7, 11))
    assert any(
        relaxed(one, tighter) < relaxed(one, weaker) - 0.01 for one in [PROPOSITION_5, *grid]
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ANY_WEIGHTS + EQUAL_WEIGHTS)
def test_solvers_agree_on_a_relaxation_with_a_constant_and_a_negated_sense(name):
    instance = Instance(random_graph(10, 70, "equal"), 6, minimize=True)
    bounds = [relaxed(instance, name, solver) for solver in SOLVERS]
    assert bounds == pytest.approx([bounds[0]] * 3, abs=1e-6)
    assert bounds[0] <= solve(instance, "mip1").value + 1e-6


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mip1", "mip2", "mip2p", "mip3", *EQUAL_WEIGHTS])
def test_root_bounds_on_the_papers_graphs(data, name):
    with (data / "cedric" / "root_bounds_n40.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 45
    for row in rows:
        instance = Instance(read_graph(data / "cedric" / row["graph"]).graph, int(row["k"]))
        bound = relaxed(instance, name)
        if (name, row["graph"], row["k"]) == ("mip3", "n40_d050_2.rud", "20"):
            # The table's MIP3 has y <= x on every pair, where the paper's 2|E| + n + 1 rows have
            # it on edges. That shows in this one instance.
            assert bound == pytest.approx(187.434, abs=0.001)
            bound = mip3_linked_on_every_pair(instance)
        assert bound == pytest.approx(float(row[name]), abs=0.001), row


def mip3_linked_on_every_pair(instance):
    model = Model(instance, relaxed=True)
    mip3(model, instance)
    for y, pair in zip(model.variables[instance.n :], combinations(model.x, 2), strict=True):
        for x in pair:
            model.require(y <= x)
    model.problem.solve(pulp.HiGHS(msg=False))
    return model.problem.objective.value()
