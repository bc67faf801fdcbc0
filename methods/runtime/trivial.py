"""Instances that need no search, answered once here so that no method has to."""

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.reductions import Reduction
from ksubgraph.core.weights import Weights
from methods.runtime.protocol import Method


def trivial_optimum(start: Reduction, method: Method) -> list[int] | None:
    """The best subset if it is evident and the method is not to be asked; otherwise None.

    A heuristic is asked whenever it can be, since it is not expected to prove anything.
    """
    instance = start.instance
    weights, k = instance.weights, instance.k
    if k == 0 and start.original.question.constrained:  # there may be no vertex left to hand over
        return []
    # One vertex has no pair to fold its weight into.
    irreducible = k == 1 and weights.has_vertex_weights and "vertex_weights" not in method.handles
    if method.kind == "heuristic" and not irreducible:
        return None
    subset = _best_without_constraints(instance)
    return None if subset is None or instance.infeasibility(subset) else subset


def _best_without_constraints(instance: Instance) -> list[int] | None:
    weights, question = instance.weights, instance.question
    n, k = weights.n, question.k
    if k == n and not question.at_most:
        return list(range(k))
    gains = question.sense * weights.vertex_weights
    if k <= 1 or weights.edge_count == 0:
        best = np.argsort(-gains, kind="stable")[:k]
        return (best[gains[best] >= 0] if question.at_most else best).tolist()
    if k == n and (gains >= 0).all() and _no_pair_harms(weights, question.sense):
        return list(range(k))
    return None


def _no_pair_harms(weights: Weights, sense: int) -> bool:
    if sense == 1:
        return not weights.has_negative_edges
    return weights.has_negative_edges and bool((weights.as_graph().weights <= 0).all())
