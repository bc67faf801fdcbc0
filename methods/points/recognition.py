"""A quick guess at whether `tangent` suits an instance. The method itself trusts none of it."""

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.graph import MOST_DENSE_VERTICES

# Vertices whose distances are looked at.
SAMPLE = 300
# Repeated points leave pairs out. A graph that lacks more than half of them is taken for a network.
LEAST_DENSITY = 50
# Rounded distances have a small positive eigenvalue: at most this share of the mean distance.
# That of random weights is about the mean times the square root of their number.
MOST_EIGENVALUE = 0.25


def suits_tangent(instance: Instance) -> bool:
    """Whether it maximises over points, or over a matrix that looks like their distances."""
    weights = instance.weights
    if instance.minimize:
        return False
    return not isinstance(weights, Graph) or looks_like_distances(weights)


def looks_like_distances(graph: Graph) -> bool:
    """Whether an even sample of the vertices is nearly of negative type."""
    if not 2 < graph.n <= MOST_DENSE_VERTICES or graph.density < LEAST_DENSITY:
        return False
    if graph.has_negative_edges or graph.weight_family == "0-1":
        return False
    sample = np.unique(np.linspace(0, graph.n - 1, SAMPLE).astype(np.int64))
    D = graph.induced(sample).matrix()
    means = D.mean(axis=0)
    largest = np.linalg.eigvalsh(D - means - means[:, None] + means.mean())[-1]
    return bool(largest <= MOST_EIGENVALUE * means.mean())
