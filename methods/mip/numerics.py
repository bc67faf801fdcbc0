"""Fit an instance to general solvers, whose tolerances are absolute and made for modest numbers."""

import math
from dataclasses import replace

import numpy as np

from ksubgraph import Instance
from methods.runtime.context import Context

# The largest weight that a solver sees is about 2**10. The project's tolerance is then 1e-3, far
# above a solver's own, while sums of weights are still accurate to far below them.
WEIGHT_BITS = 10
# A solver's default of 1e-6 lets each x be off by the project's whole tolerance, which only
# rounding to whole values repairs. Much below this figure, LP solvers start to fail.
DEFAULT_FEASIBILITY, TIGHT_FEASIBILITY = 1e-6, 1e-8
# The gap that a solver may leave: this share of the step between integer values, or that share of
# the project's tolerance. The rest absorbs its errors, and those of `near_ties`.
STEP_SHARE, REAL_GAP_SHARE = 0.9, 0.05


def scaled(instance: Instance) -> tuple[Instance, float]:
    """The instance to build a model from, and the unit: the true weight of a weight of 1 in it.

    Small integers stay integers, so that a solver can notice that its objective is one. Otherwise
    the unit is a power of two, and dividing by it is exact.
    """
    graph = instance.graph
    if _has_small_integers(instance):
        unit = float(graph.granularity)
    else:
        unit = max(math.ldexp(1, math.frexp(graph.largest_weight)[1] - WEIGHT_BITS), math.ulp(0))
    graph = replace(graph, weights=graph.weights / unit, vertex_weights=graph.vertex_weights / unit)
    return replace(instance, graph=graph), unit


def feasibility_tolerance(context: Context) -> float:
    """How far a solver may break a row, or leave an x from 0 or 1."""
    rounds = _has_small_integers(context.reduction.original)
    return DEFAULT_FEASIBILITY if rounds else TIGHT_FEASIBILITY


def absolute_gap(context: Context, unit: float) -> float:
    """A distance between bound and value, in a model's units, that is a proof at any value.

    A relative gap cannot serve: a reduction may have added a large constant to the objective.
    """
    tolerance, graph = context.ledger.tolerance, context.reduction.original.graph
    largest_value = float(np.abs(graph.weights).sum() + np.abs(graph.vertex_weights).sum())
    step = tolerance.granularity - 2 * tolerance.slack(largest_value + tolerance.granularity)
    gap = max(STEP_SHARE * step, REAL_GAP_SHARE * tolerance.slack(0))
    return gap * abs(context.reduction.factor / unit)


def _has_small_integers(instance: Instance) -> bool:
    return instance.graph.largest_weight <= 2**WEIGHT_BITS * instance.graph.granularity
