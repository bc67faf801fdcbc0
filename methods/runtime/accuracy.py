"""How far arithmetic can put a bound on the wrong side, for `Context.allow_for`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ksubgraph import Graph, Instance
from ksubgraph.proofs.counting import rounding_margin, size_of_sums

if TYPE_CHECKING:
    from methods.runtime.context import Context

# Solvers see weights of up to about 2**10, and take a cost below 1e-7 to 1e-6 for none. So each
# term of a value can be off by this share of the largest weight, though never all in one direction.
WEIGHT_BITS = 10
ERROR_PER_TERM, MOST_ERROR = 1e-9, 2e-7
# Small integers are solved at a solver's default tolerances, whose error rounding then removes.
DEFAULT_ERROR = 1e-6


def rounding_error(instance: Instance) -> float:
    """Of any method that adds up weights, and of the checker after it."""
    graph, k = instance.weights, instance.question.k
    if not isinstance(graph, Graph):
        return 0.0  # no distance is negative, so nothing cancels
    # Even where sums are exact, their difference from a cutoff is rounded.
    return 4 * rounding_margin(graph, k) + 2.0**-51 * size_of_sums(graph, k)


def solver_error(context: Context) -> float:
    """Of a general solver, on a model of the instance that the method was handed."""
    instance = context.reduction.instance
    if has_small_integers(context.reduction.original):
        return DEFAULT_ERROR * instance.weights.largest_weight
    terms = instance.k * (instance.k + 1) / 2
    return min(ERROR_PER_TERM * terms, MOST_ERROR) * instance.weights.largest_weight


def has_small_integers(instance: Instance) -> bool:
    return instance.weights.largest_weight <= 2**WEIGHT_BITS * instance.weights.granularity
