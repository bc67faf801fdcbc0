"""What one size hands to the next, against enumeration."""

import math

import pytest

from ksubgraph import Graph, Instance
from ksubgraph.core.tolerance import Tolerance
from methods.runtime.carrying import Smaller, carried_bound, carry_over
from methods.runtime.context import Context
from methods.runtime.execution import execute
from methods.runtime.spec import parse_spec
from methods.testing.enumeration import enumerated_best, enumerated_optimum
from tests.methods.mixes import mixed_instance


def pairs_of_sizes(seeds):
    for seed in seeds:
        larger = mixed_instance(seed, groups=seed % 3 == 0)
        larger = larger.asking(require=()) if seed % 2 else larger
        for k in range(larger.k):
            if (best := enumerated_best(larger.asking(k=k))) is not None:
                yield Smaller(k, best, larger.value(best)), larger


@pytest.mark.slow
def test_a_carried_subset_is_feasible_and_a_carried_bound_holds():
    bounded = 0
    for smaller, instance in pairs_of_sizes(range(150)):
        carry_over(smaller, context := Context(instance))
        assert context.ledger.fault is None
        best, bound = enumerated_optimum(instance), context.ledger.bound
        if bound is not None and math.isfinite(best):
            assert not Tolerance.of(instance).beats(best, bound)
            bounded += 1
    assert bounded > 50


def test_within_a_clique_the_next_size_needs_no_search(tmp_path):
    pairs = [(i, j) for j in range(5) for i in range(j)] + [(4, 5), (5, 6)]
    instance = Instance(Graph.from_edges(7, *zip(*pairs, strict=True)), 4)
    smaller = Smaller(3, [0, 1, 2], 3)
    assert carried_bound(smaller, instance) == pytest.approx(6)
    context = Context(instance)
    result = context.ledger.result(*execute(parse_spec("greedy"), instance, context, smaller))
    assert (result.status, result.value, result.nodes) == ("optimal", 6, 0)
    carry_over(smaller, proving := Context(instance, proof=tmp_path / "proof"))
    assert (proving.ledger.value, proving.ledger.bound) == (6, None)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["auto", "sdp-lowrank", "blocks", "tangent", "mip1", "qcr"])
def test_a_method_that_starts_from_them_finds_the_optimum(name):
    solved = 0
    for smaller, instance in pairs_of_sizes(range(20)):
        context, best = Context(instance, 60), enumerated_optimum(instance)
        result = context.ledger.result(*execute(parse_spec(name), instance, context, smaller))
        if result.status != "unsupported":
            assert result.status == "optimal" or best == 0, result
            assert result.value == pytest.approx(best, rel=2e-6)
            solved += 1
    assert solved > 5
