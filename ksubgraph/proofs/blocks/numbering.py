"""Arguments number the vertices in an order of their own. Any order is valid."""

import numpy as np

from ksubgraph.core.arrays import Integers
from ksubgraph.core.graph import Graph
from ksubgraph.proofs.records import ProofError


def in_order(graph: Graph, order: Integers) -> Graph:
    if not np.array_equal(np.sort(order), np.arange(graph.n)):
        raise ProofError("its order does not list each vertex once")
    place = np.argsort(order)
    ends, own = (place[graph.tails], place[graph.heads]), graph.vertex_weights[order]
    return Graph.from_edges(graph.n, *ends, graph.weights, vertex_weights=own)
