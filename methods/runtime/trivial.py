"""Instances that need no search, answered once here so that no method has to."""

import numpy as np

from ksubgraph import Instance
from methods.runtime.protocol import Method


def trivial_optimum(instance: Instance, method: Method) -> list[int] | None:
    """The best subset if it is evident and the method is not to be asked; otherwise None.

    A heuristic is asked whenever it can be, since it is not expected to prove anything.
    """
    graph, k = instance.graph, instance.k
    # One vertex has no pair to fold its weight into.
    irreducible = k == 1 and graph.has_vertex_weights and "vertex_weights" not in method.handles
    if method.kind == "heuristic" and not irreducible:
        return None
    if k == instance.n and not instance.at_most:
        return list(range(k))
    gains = instance.sense * graph.vertex_weights
    if k <= 1 or graph.edge_count == 0:
        best = np.argsort(-gains, kind="stable")[:k]
        return (best[gains[best] >= 0] if instance.at_most else best).tolist()
    if k == instance.n and (gains >= 0).all() and (instance.sense * graph.weights >= 0).all():
        return list(range(k))
    return None
