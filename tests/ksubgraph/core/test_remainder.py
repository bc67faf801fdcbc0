"""Counting: the clashes that it names, and what it leaves to choose."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from ksubgraph import Graph, Instance, Points
from ksubgraph.core.errors import Infeasible
from ksubgraph.core.question import Question
from ksubgraph.core.reductions import reduce_to, restricted
from ksubgraph.core.remainder import remainder
from methods.testing.enumeration import enumerated_optimum
from tests.methods.mixes import mixed_instance

HALVES = {"groups": [[0, 1, 2], [3, 4, 5]], "group_names": ["left", "right"]}


def feasible(instance):
    subsets = (s for size in instance.question.sizes for s in combinations(range(instance.n), size))
    return [list(subset) for subset in subsets if not instance.infeasibility(subset)]


@pytest.mark.parametrize(
    ("k", "asked", "message"),
    [
        (3, {"require": [1], "forbid": [1]}, "'b' is both required and forbidden"),
        (1, {"require": [1, 2], "at_most": True}, "2 vertices are required, but k is 1"),
        (3, {"require": [1, 2], "apart": [(2, 1)]}, "'b' and 'c' are both required"),
        (5, {"forbid": [0, 1]}, "leave at most 4 vertices, but k is 5"),
        (5, {"require": [0], "apart": [(0, 1), (0, 2)]}, "leave at most 4 vertices"),
        (5, {"apart": [(0, 1), (2, 3)]}, "the pairs to keep apart allow at most 4"),
        (3, {**HALVES, "per_group": (2, 3)}, "the groups need 4 vertices, but k is 3"),
        (5, {**HALVES, "per_group": (0, 2)}, "the groups allow at most 4"),
        (3, {**HALVES, "per_group": (0, 1), "require": [3, 4]}, "'right' may give at most 1"),
        (4, {**HALVES, "per_group": (2, 2), "forbid": [0, 1]}, "'left' must give at least 2"),
    ],
)
def test_a_clash_is_named(k, asked, message):
    with pytest.raises(Infeasible, match=message):
        remainder(Question(k, **asked), "abcdef")


def test_the_feasible_subsets_and_their_values_stay_the_same():
    for seed in range(150):
        instance = mixed_instance(seed)
        try:
            reduction = restricted(instance)
        except Infeasible:
            assert math.isinf(enumerated_optimum(instance))
            continue
        part, subsets = reduction.instance, feasible(reduction.instance)
        assert sorted(map(reduction.original_subset, subsets)) == sorted(feasible(instance))
        assert subsets or part.question.apart  # without pairs, counting decides
        assert part.k > 1 or not part.question.constrained
        for subset in filter(None, subsets[:5]):
            value = instance.value(reduction.original_subset(subset))
            assert reduction.original_value(part.value(subset)) == pytest.approx(value)


def test_many_points_stay_points():
    points = Points(np.random.default_rng(0).random((20_000, 2)))
    instance = Instance.of(points, Question(5, require=[7, 9], forbid=[8]))
    part = reduce_to(("points", "vertex_weights"), instance).instance
    assert (type(part.weights), part.n, part.k) == (Points, 19_997, 3)


def test_equal_questions_have_one_key_and_a_plain_one_keeps_its_own():
    one = Question(3, require=[2, 1, 2], apart=[(4, 3)], groups=[[5], [1, 0]], per_group=[0, 1])
    quotas = (0, 1), (0, 1)
    other = replace(one, groups=[[0, 1], [5]], per_group=quotas, group_names=["x", "y"])
    assert (one, one.key) == (other, other.key)
    assert Question.from_fields(other.fields()).group_names == ("x", "y")
    assert replace(one, per_group=(0, 2)).key != one.key
    assert Question(3, minimize=True).key == (3, False, True)


def test_replacing_part_of_an_instance_keeps_its_constraints():
    instance = Instance(Graph.from_edges(4, [0], [1]), 2).asking(require=(1,))
    assert replace(instance, k=3, at_most=True).question == Question(3, at_most=True, require=(1,))
