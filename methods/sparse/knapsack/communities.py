"""Find communities by label propagation (Raghavan, Albert and Kumara, 2007).

Like communities that a few edges join have one load, so loads alone make them one huge block.
"""

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Integers
from methods.heuristics.rows import Rows, rows_of
from methods.runtime.compiled import kernel

ROUNDS = 8


def community_edges(graph: Graph, edges: Flags) -> Flags:
    """Those of these positive edges that lie within one of the communities that they form."""
    ends = graph.tails[edges], graph.heads[edges]
    rows = rows_of(Graph(graph.n, *ends, graph.weights[edges], graph.vertex_weights, ()))
    labels, rng = np.arange(graph.n), np.random.default_rng(0)
    for _ in range(ROUNDS):
        _propagate(rows, labels, rng.permutation(graph.n))
    return edges & (labels[graph.tails] == labels[graph.heads])


@kernel
def _propagate(rows: Rows, labels: Integers, order: Integers) -> None:
    """Each vertex in turn takes the label that has the most weight among its neighbours."""
    votes = np.zeros(len(labels))
    for vertex in order:
        first, degree = rows.starts[vertex], rows.starts[vertex + 1] - rows.starts[vertex]
        for edge in range(first, first + degree):
            votes[labels[rows.neighbours[edge]]] += rows.weights[edge]
        most = 0.0
        for turn in range(degree):  # from a place that varies, so that ties favour nobody
            label = labels[rows.neighbours[first + (turn + order[vertex]) % degree]]
            if votes[label] > most:
                labels[vertex], most = label, votes[label]
            votes[label] = 0
