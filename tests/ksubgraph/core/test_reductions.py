from itertools import combinations
from typing import get_args

import pytest
from hypothesis import given, settings

from ksubgraph import Graph, Instance
from ksubgraph.core.errors import Unsupported
from ksubgraph.core.reductions import Variant, reduce_to
from ksubgraph.core.tolerance import Tolerance
from methods import Context
from methods.runtime.execution import execute
from methods.runtime.protocol import Method
from methods.runtime.spec import Spec
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph, small_instances

VARIANTS = [
    variant for variant in get_args(Variant) if variant not in ("points", "apart", "groups")
]
ABILITIES = [chosen for size in range(5) for chosen in combinations(VARIANTS, size)]


def subsets(instance):
    sizes = range(0 if instance.at_most else instance.k, instance.k + 1)
    return (subset for size in sizes for subset in combinations(range(instance.n), size))


def best_subset(instance):
    return max(subsets(instance), key=lambda subset: instance.sense * instance.value(subset))


def needs(instance):
    graph = instance.graph
    present = (
        instance.minimize,
        instance.at_most,
        graph.has_vertex_weights,
        graph.has_negative_edges,
    )
    return {variant for variant, there in zip(VARIANTS, present, strict=True) if there}


@given(small_instances(largest=8))
def test_enumeration_agrees_with_a_plain_loop(instance):
    expected = instance.value(best_subset(instance))
    slack = 1e-12 * instance.graph.largest_weight
    assert enumerated_optimum(instance) == pytest.approx(expected, abs=slack)


@pytest.mark.slow
@pytest.mark.parametrize("handles", ABILITIES, ids="+".join)
@settings(max_examples=25)
@given(instance=small_instances(largest=6))
def test_an_exact_method_solves_every_variant_whatever_it_handles(handles, instance):
    def exhaustive(reduced, context):
        assert needs(reduced) <= set(handles)
        assert reduced.k >= 2
        assert reduced.at_most or reduced.k < reduced.n
        context.report_solution(best := best_subset(reduced))
        context.report_bound(reduced.value(best))

    method = Method("exhaustive", exhaustive, "other", "exact", frozenset(handles), None, False, {})
    context = Context(instance)
    result = context.ledger.result(*execute(Spec("exhaustive", method, {}), instance, context))
    assert (result.status, result.message) == ("optimal", None)
    optimum = enumerated_optimum(instance)
    assert result.value == pytest.approx(optimum, abs=Tolerance.of(instance).slack(optimum))


@pytest.mark.parametrize("at_most", [False, True])
@pytest.mark.parametrize("minimize", [False, True])
def test_every_subset_keeps_its_value_exactly(at_most, minimize):
    graph = random_graph(6, weights="signed", vertex_weights=True)
    instance = Instance(graph, 3, at_most=at_most, minimize=minimize)
    reduction = reduce_to((), instance)
    assert reduction.instance.graph.granularity
    assert reduction.instance.padding == 3 * at_most
    for subset in subsets(reduction.instance):
        value = instance.value(reduction.original_subset(subset))
        assert reduction.instance.value(subset) == reduction.reduced_value(value)
        assert reduction.original_value(reduction.instance.value(subset)) == value


def test_nothing_is_reduced_without_need():
    instance = Instance(random_graph(6, weights="signed"), 3, at_most=True, minimize=True)
    assert reduce_to(VARIANTS, instance).instance is instance
    harmless = Instance(random_graph(6), 3, at_most=True)
    assert reduce_to((), harmless).instance == Instance(harmless.graph, 3)


def test_a_reduction_that_would_fill_a_huge_graph_is_unsupported():
    with pytest.raises(Unsupported, match="negative weights"):
        reduce_to((), Instance(Graph.from_edges(6000, [0], [1], [-1]), 2))
