"""The conformance checks catch the faults that they are there for."""

import time
from itertools import combinations, count

import pytest

from ksubgraph import Instance, Points
from ksubgraph.core.errors import Infeasible
from methods import Unsupported, method
from methods.testing import conformance, faults
from methods.testing.conformance import conform
from methods.testing.enumeration import enumerated_best, enumerated_optimum
from tests.registry import clean_registry  # noqa: F401


def first_fault(function, **declaration):
    method("suspect", **declaration)(function)
    return next((f"{c.name}: {c.faults[0]}" for c in conform("suspect") if c.faults), None)


def first_k(instance, context):
    context.report_solution(range(instance.k))


def enumerate_small(instance, context):
    if instance.n <= 20:
        best = max(combinations(range(instance.n), instance.k), key=instance.value)
        context.report_solution(best)
        context.report_bound(instance.value(best))


def test_a_sound_heuristic_passes():
    assert first_fault(first_k) is None


def test_an_infeasible_subset():
    fault = first_fault(lambda instance, context: context.report_solution([0] * instance.k))
    assert fault.startswith("weights: it ended `invalid`: the subset repeats vertex 0, on Trial(")


@pytest.mark.parametrize(
    ("kind", "message"),
    [("heuristic", "no subset"), ("bounding", "no bound"), ("exact", "declared exact")],
)
def test_a_method_that_reports_nothing(kind, message):
    assert message in first_fault(lambda instance, context: None, kind=kind)


def test_a_false_proof():
    def suspect(instance, context):
        first_k(instance, context)
        context.report_bound(context.best_value)

    assert "but a subset has value" in first_fault(suspect, kind="exact")


def test_an_absolute_tolerance_fails_on_tiny_weights():
    def suspect(instance, context):
        context.report_bound(enumerated_optimum(instance) - 1e-9)

    assert "weights='tiny'" in first_fault(suspect, kind="bounding")


@pytest.mark.parametrize("variant", ["minimize", "at_most", "vertex_weights"])
def test_a_variant_that_is_claimed_but_ignored(variant):
    def suspect(instance, context):
        W = instance.matrix()
        subsets = combinations(range(instance.n), instance.k)
        context.report_solution(max(subsets, key=lambda s: W[list(s)][:, list(s)].sum()))
        context.report_bound(context.best_value)

    fault = first_fault(suspect, kind="exact", handles=["signed", variant])
    assert fault.startswith("variants:")
    assert f"{variant}=True" in fault


def test_a_root_option_that_is_ignored():
    def suspect(instance, context, *, root: bool = False):
        enumerate_small(instance, context)

    assert "reported no root bound" in first_fault(suspect, kind="exact")


def test_a_method_that_supports_nothing():
    def suspect(instance, context):
        raise Unsupported("no licence")

    assert first_fault(suspect, kind="exact") == "support: it declined every instance: no licence"


def declines_at_most(instance, context):
    if instance.at_most:
        raise Unsupported("not yet")
    first_k(instance, context)


def test_a_check_that_is_declined_even_in_part_is_skipped():
    method("suspect", handles=["signed", "at_most"])(declines_at_most)
    assert {check.name: check.outcome for check in conform("suspect")} == {
        "weights": "passed",
        "variants": "skipped",
        "corner cases": "skipped",
        "declared": "skipped",
        "same seed": "passed",
        "time limit": "passed",
    }


def test_a_built_in_method_may_not_decline_what_it_declares(monkeypatch):
    monkeypatch.setattr(conformance, "is_built_in", lambda method: True)
    fault = first_fault(declines_at_most, handles=["at_most"])
    assert fault == "declared: it handles 'at_most', but declined it: not yet"


@pytest.mark.slow
def test_a_method_for_points_alone_is_checked_on_points():
    def suspect(instance, context):
        if not isinstance(instance.weights, Points):
            raise Unsupported("it is for points")
        first_k(instance, context)

    method("suspect", handles=["points", "vertex_weights"])(suspect)
    passed = [check.name for check in conform("suspect") if check.outcome == "passed"]
    assert passed == ["points", "declared", "same seed", "time limit"]


def test_a_result_that_does_not_follow_from_the_seed():
    calls = count()

    def suspect(instance, context):
        start = next(calls)
        context.report_solution((start + i) % instance.n for i in range(instance.k))

    assert first_fault(suspect).startswith("same seed:")


def test_giving_up_without_out_of_time():
    assert "raise OutOfTime" in first_fault(enumerate_small, kind="exact")


def test_a_proof_of_the_hard_instance():
    def suspect(instance, context):
        enumerate_small(instance, context)
        first_k(instance, context)
        context.report_bound(context.best_value)

    assert first_fault(suspect, kind="exact").startswith("time limit:")


@pytest.mark.slow
@pytest.mark.parametrize(("late_runs", "passes"), [(2, True), (3, False)])
def test_only_repeated_lateness_fails(monkeypatch, late_runs, passes):
    monkeypatch.setattr(conformance, "SHORT_LIMIT", 0.05)
    monkeypatch.setattr(faults, "MOST_LATENESS", 0.1)
    monkeypatch.setattr(faults, "_slowdown", lambda: 1)
    large_runs = count(1)

    def suspect(instance, context):
        first_k(instance, context)
        if instance.n > 100 and next(large_runs) <= late_runs:
            time.sleep(0.2)

    fault = first_fault(suspect)
    assert fault is None if passes else "still running" in fault


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variant", "message"), [("apart", "must stay apart"), ("groups", "of group")]
)
def test_a_constraint_that_is_declared_and_ignored(variant, message):
    def suspect(instance, context):
        if instance.n <= 20:
            context.report_solution(enumerated_best(Instance(instance.graph, instance.k)))

    fault = first_fault(suspect, handles=["signed", variant])
    assert fault.startswith("constraints: ")
    assert message in fault


def test_a_false_claim_that_there_is_no_subset():
    def suspect(instance, context):
        if instance.question.apart:
            raise Infeasible("it looks hard")
        first_k(instance, context)

    assert "wrongly said" in first_fault(suspect, handles=["signed", "apart"])
