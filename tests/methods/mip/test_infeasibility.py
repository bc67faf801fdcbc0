"""A user's formulation gets the constraints' rows, and is not taken at its word under them."""

from itertools import combinations

import pytest

from ksubgraph import Instance
from ksubgraph.core.errors import Infeasible
from methods import formulation, solve
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph
from tests.registry import clean_registry  # noqa: F401

PLAIN = Instance(random_graph(8, 90, "real", 1), 3)
FEASIBLE = PLAIN.asking(apart=[(0, 1), (2, 5)], groups=[[0, 1, 2], [3, 4]], per_group=(1, 1))


@pytest.fixture(autouse=True)
def own_model():
    @formulation("own")
    def own(model, instance, *, fault: str = "none"):
        x = model.choose()
        for i, j, weight in instance.edges():
            y = model.continuous()
            model.gain(weight * y)
            model.require(y <= x[i])
            model.require(y <= x[j])
        if fault == "no-subset":
            model.require(x[0] >= 2)
        if fault == "one-subset":
            model.require(x[0] + x[3] + x[6] >= 3)


@pytest.mark.slow
def test_it_keeps_to_groups_and_pairs():
    result = solve(FEASIBLE, "own")
    assert (result.status, result.value) == ("optimal", pytest.approx(enumerated_optimum(FEASIBLE)))
    assert result.value < enumerated_optimum(PLAIN)


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["no-subset", "one-subset"])
def test_its_own_rows_are_not_blamed_on_the_constraints(fault):
    result = solve(FEASIBLE, f"own:fault={fault}")
    assert (result.status, result.message[:18]) == ("invalid", "the model is wrong")


@pytest.mark.slow
def test_a_clash_of_the_constraints_is_not_blamed_on_the_model():
    cliques = [*combinations(range(4), 2), *combinations(range(4, 8), 2)]
    result = solve(PLAIN.asking(apart=cliques), "own")
    assert Infeasible.said_by(result.status, result.message)
