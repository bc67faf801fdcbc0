"""Fit an instance to general solvers, whose tolerances are absolute and made for modest numbers."""

import math
from dataclasses import replace

from ksubgraph import Instance
from ksubgraph.core.avoiding import harmless_subset
from ksubgraph.core.taming import bound_without_negatives
from methods.runtime.accuracy import WEIGHT_BITS, has_small_integers, solver_error
from methods.runtime.context import Context

# A solver's default of 1e-6 lets each x be off by the project's whole tolerance, which only
# rounding to whole values repairs. Much below this figure, LP solvers start to fail.
DEFAULT_FEASIBILITY, TIGHT_FEASIBILITY = 1e-6, 1e-8
# The gap that a solver may leave: this share of the step between integer values, or that share of
# the project's tolerance. The rest absorbs its errors, and those of `near_ties`.
STEP_SHARE, REAL_GAP_SHARE = 0.9, 0.05
# That tolerance is taken at the largest weight, up to this share of the one at the optimum.
MOST_GAP_SHARE = 0.25


def scaled(instance: Instance) -> tuple[Instance, float]:
    """The instance to build a model from, and the unit: the true weight of a weight of 1 in it.

    Small integers stay integers, so that a solver can notice that its objective is one. Otherwise
    the unit is a power of two, and dividing by it is exact.
    """
    graph = instance.graph
    if has_small_integers(instance):
        unit = float(graph.granularity)
    else:
        unit = max(math.ldexp(1, math.frexp(graph.largest_weight)[1] - WEIGHT_BITS), math.ulp(0))
    graph = replace(graph, weights=graph.weights / unit, vertex_weights=graph.vertex_weights / unit)
    return replace(instance, graph=graph), unit


def feasibility_tolerance(context: Context) -> float:
    """How far a solver may break a row, or leave an x from 0 or 1."""
    rounds = has_small_integers(context.reduction.original)
    return DEFAULT_FEASIBILITY if rounds else TIGHT_FEASIBILITY


def absolute_gap(context: Context, unit: float) -> float:
    """A distance between bound and value, in a model's units, that is a proof near the optimum.

    A relative gap cannot serve: a reduction may have added a large constant to the objective.
    """
    tolerance, original = context.ledger.tolerance, context.reduction.original.weights
    instance, factor = context.reduction.instance, abs(context.reduction.factor)
    tamed = math.isfinite(context.reduction.floor)
    largest_value = (
        instance.graph.total_weight / factor if tamed else original.as_graph().total_weight
    )
    step = tolerance.step - 2 * tolerance.slack(largest_value + tolerance.step)
    gap = min(STEP_SHARE * step, step - 2 * solver_error(context) / factor)
    if gap < REAL_GAP_SHARE * tolerance.slack(original.largest_weight):
        size = min(original.largest_weight, MOST_GAP_SHARE / REAL_GAP_SHARE * _least_size(context))
        gap = max(gap, REAL_GAP_SHARE * tolerance.slack(size))
    # Beside a huge constant, the tolerance can be wider than any number that a solver takes.
    return min(gap * factor, instance.graph.total_weight or math.inf) / abs(unit)


def _least_size(context: Context) -> float:
    """A number that the absolute value of the optimum reaches. The instance is a maximisation."""
    reduction = context.reduction
    graph, question = reduction.instance.graph, reduction.instance.question
    if question.constrained:  # which a quick subset would not keep to
        least = -bound_without_negatives(graph.signed(-1), question.k)
    else:
        least = graph.value(harmless_subset(graph, question, context.check_time))
    most = bound_without_negatives(graph, question.k)
    ends = reduction.original_value(least), reduction.original_value(most)
    return max(min(ends), -max(ends), 0)
