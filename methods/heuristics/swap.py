"""Tabu search over swaps of a chosen vertex for an unchosen one.

It runs on integers, which vectorise well and never drift. Real weights are rounded to a fine grid
for the search; values are always those of the true weights.
"""

from dataclasses import replace
from functools import cache

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Integers
from methods.heuristics.matrix import Matrix, matrix_of
from methods.heuristics.swap_dense import LARGEST_GAIN, DenseWalk
from methods.heuristics.swap_sparse import LARGEST_VALUE, Lists, SparseWalk, lists_of

# A matrix pays on graphs this small, or this dense (in percent: it then takes 80 bytes an edge).
SMALL_GRAPH = 1000
DENSE_GRAPH = 10
# The matrix has 32 bits. Good subsets are made of the weights at these quantiles; if its grid gives
# them fewer steps than this, as it would beside a huge penalty, the slower 64-bit lists are used.
GOOD_WEIGHTS = (0.95, 1)
LEAST_STEPS = 1000

Layout = Matrix | Lists


class SwapSearch:
    """Maximises over exactly k vertices. One object serves any number of threads."""

    def __init__(self, graph: Graph, k: int) -> None:
        self.graph, self.k = graph, k
        # Swaps among k isolated vertices at the end, as a reduction adds, would be all that a
        # search ever did. So it leaves them out, and takes at most k of the others.
        padded = _ends_in_padding(graph, k)
        self._searched = n = graph.n - k if padded else graph.n
        if padded:
            graph = replace(graph, n=n, vertex_weights=graph.vertex_weights[:n], labels=range(n))
        self._layout = layout_of(graph, k, at_most=padded)

    def improve(self, start: Integers, moves: int, seed: int) -> tuple[Integers, float]:
        """The best subset seen in `moves` swaps from the k vertices `start`, and its value."""
        start = np.asarray(start, np.int64)
        walk = walk_from(self._layout, start[start < self._searched], seed)
        walk.advance(int(moves))
        best = walk.best
        best = np.append(best, self._searched + np.arange(self.k - len(best)))
        return best, self.graph.value(best)


def layout_of(graph: Graph, k: int, *, at_most: bool) -> Layout:
    """The graph in the form on which moves are quickest."""
    _load_kernels()
    k, at_most = int(k), bool(at_most)
    if graph.n <= SMALL_GRAPH or graph.density >= DENSE_GRAPH:
        unit = _unit(graph, (k + 2) * graph.largest_weight / LARGEST_GAIN)
        if unit == graph.granularity or _resolves(graph, unit):
            return matrix_of(graph, k, at_most, unit)
    total = np.abs(graph.weights).sum() + np.abs(graph.vertex_weights).sum()
    return lists_of(graph, k, at_most, _unit(graph, total / LARGEST_VALUE))


def walk_from(layout: Layout, start: Integers, seed: int) -> DenseWalk | SparseWalk:
    """A search from a feasible subset, to be advanced a few moves at a time."""
    if isinstance(layout, Matrix):
        return DenseWalk(layout, start, seed)
    return SparseWalk(layout, start, seed)


def _ends_in_padding(graph: Graph, k: int) -> bool:
    first = graph.n - k
    return graph.heads.max(initial=0) < first and not graph.vertex_weights[first:].any()


def _unit(graph: Graph, finest: float) -> float:
    """The step of the grid: the weights' own if that is not too fine."""
    finest = max(finest, float(np.finfo(float).tiny))
    return graph.granularity if graph.granularity >= finest else finest


def _resolves(graph: Graph, unit: float) -> bool:
    weights = graph.weights if graph.edge_count else graph.vertex_weights
    good = np.quantile(weights, GOOD_WEIGHTS, method="lower")
    return bool(np.abs(good).min() >= LEAST_STEPS * unit)


@cache
def _load_kernels() -> None:
    """Compile for both layouts at once, so that a warm-up on any graph serves for all."""
    edge, start = Graph.from_edges(2, [0], [1]), np.array([0])
    DenseWalk(matrix_of(edge, 1, False, 1), start, 1).advance(1)
    SparseWalk(lists_of(edge, 1, False, 1), start, 1).advance(1)
