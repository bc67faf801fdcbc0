"""Number the vertices from the densest core outwards: each has few edges to earlier ones."""

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Integers
from methods.heuristics.greedy_steps import peeling_order


def from_the_core(graph: Graph) -> tuple[Integers, Graph]:
    """The old number of each new one, and the graph in the new numbers."""
    order = peeling_order(graph)[::-1]
    place = np.argsort(order)
    ends, own = (place[graph.tails], place[graph.heads]), graph.vertex_weights[order]
    return order, Graph.from_edges(graph.n, *ends, graph.weights, vertex_weights=own)
