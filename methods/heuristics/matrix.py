"""A graph as a matrix of 32-bit integers, on which the dense swap search runs."""

from typing import NamedTuple

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Integers
from methods.heuristics.tenures import MATRIX_BASES, longest_tenures

# Rows are padded to a multiple of this, so that the vectorised loops have no scalar remainder.
ROW_MULTIPLE = 32
# The window, as a share of the spread of the weights. A wider one finds the very best swap more
# often, and tries more pairs to do so.
WINDOW_SHARE = 0.6
# The spread is measured on about this many rows.
SAMPLED_ROWS = 64


class Matrix(NamedTuple):
    """What all walks share. A swap's ends have gains within `window` of the best on their side.

    `weights` has a last row of zeros for the extra vertex n, the other half of a lone add or drop.
    """

    weights: Integers
    vertex_weights: Integers
    lightest_edge: int
    window: int
    tenures: Integers
    k: int
    at_most: bool


def matrix_of(graph: Graph, k: int, at_most: bool, unit: float) -> Matrix:
    n, width = graph.n, (graph.n // ROW_MULTIPLE + 1) * ROW_MULTIPLE
    edges = np.rint(graph.weights / unit).astype(np.int32)
    weights = np.zeros((n + 1, width), np.int32)
    weights[graph.tails, graph.heads] = weights[graph.heads, graph.tails] = edges
    vertex_weights = np.zeros(width, np.int32)
    vertex_weights[:n] = np.rint(graph.vertex_weights / unit)
    complete = 2 * graph.edge_count == n * (n - 1) > 0
    lightest = int(edges.min() if complete else edges.min(initial=0))
    low, high = np.quantile(weights[:: n // SAMPLED_ROWS + 1, : max(n, 1)], (0.1, 0.9))
    window = int(WINDOW_SHARE * (high - low))
    tenures = longest_tenures(MATRIX_BASES)
    return Matrix(weights, vertex_weights, lightest, window, tenures, k, at_most)
