"""A tree whose leaves are bounded by loads.

Split each positive edge between its ends in any way, and call a free vertex's own weight, its edges
to the chosen ones and its parts its *load*. With r more to choose, no subset of a leaf is above its
value + r x level + what the loads exceed the level by. The proof gives only the level. A maximum
flow finds the split, and need not be trusted: the loads are added up from what it returns.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import Graph
from ksubgraph.proofs.records import ProofError, Records, finite

# A flow has whole numbers of 30 bits. Each further one works on what rounding left of the last.
_FLOWS, _LARGEST_CAPACITY = 4, 2**29
# A leaf may end this far above the tree's bound, as a part of its terms. It then counts instead.
_NOISE = 1e-11


def branching_bound(graph: Graph, k: int, records: Records) -> dict[str, float]:
    """A bound for each leaf."""
    record = records.take("branching")
    loads, target = _Loads(graph, k), finite(record["bound"])
    bounds: dict[str, float] = {}
    for path, level in _leaves(graph.n, records):
        bounds[f"leaf {len(bounds) + 1}"] = loads.bound(path, finite(level), target)
    return bounds


def _leaves(n: int, records: Records) -> Iterator[tuple[Integers, float]]:
    """Each leaf's path and level. In a path, i + 1 chooses vertex i and -(i + 1) drops it.

    From one leaf to the next, the last dropped vertex is chosen instead, what came after it is
    freed, and more may be dropped. All subsets are covered when none is left to choose instead.
    """
    path: list[int] = []
    fixed, covered = np.zeros(n, np.bool_), False
    for dropped, level in _entries(records):
        if covered:
            raise ProofError("there are leaves after the last one")
        for vertex in dropped:
            if not 0 <= vertex < n or fixed[vertex]:
                raise ProofError("a leaf fixes a vertex twice, or one that does not exist")
            fixed[vertex] = True
            path.append(-vertex - 1)
        yield np.array(path, np.int64), level
        while path and path[-1] > 0:
            fixed[path.pop() - 1] = False
        if not (covered := not path):
            path[-1] *= -1
    if not covered:
        raise ProofError("the leaves do not cover every subset: one is missing")


def _entries(records: Records) -> Iterator[tuple[list[int], float]]:
    while records.next_kind == "leaves":
        record = records.take("leaves")
        runs = np.split(record["dropped"], np.cumsum(record["lengths"])[:-1])
        yield from zip((run.tolist() for run in runs), record["levels"].tolist(), strict=True)


class _Loads:
    """Holds the tail's part of each positive edge between leaves, which keeps the flows small."""

    def __init__(self, graph: Graph, k: int) -> None:
        self._graph, self._k = graph, k
        edges = np.flatnonzero(graph.weights > 0)
        edges = edges[np.argsort(graph.heads[edges], kind="stable")]
        self._tails, self._heads = graph.tails[edges], graph.heads[edges]
        self._weights, self._parts = graph.weights[edges], np.zeros(len(edges))
        # A vertex that takes its edges to all earlier ones has at most this load, in any leaf.
        stars = np.bincount(self._heads, self._weights, graph.n)
        self._outside = np.maximum.accumulate((graph.vertex_weights + stars)[::-1])
        self._sizes = np.abs(graph.vertex_weights) + abs(graph.adjacency).sum(axis=1)
        self._error = 2.0**-52 * (np.diff(graph.adjacency.indptr).max() + k + 8)

    def bound(self, path: Integers, level: float, target: float) -> float:
        graph, chosen = self._graph, path[path > 0] - 1
        need = self._k - len(chosen)
        if not 0 <= need <= graph.n - len(path):
            return -math.inf
        # The vertices from `n` on are free, and stay below the level with all their edges.
        below = int(np.searchsorted(self._outside, level, side="right"))
        n = max(graph.n - below, np.abs(path).max(initial=0))
        rows = graph.adjacency[chosen]
        links = np.bincount(rows.indices, rows.data, graph.n)[:n]
        own, free = graph.vertex_weights[:n], np.ones(n, np.bool_)
        free[np.abs(path) - 1] = False
        base = math.fsum((own + links / 2)[chosen]) + need * level
        count = np.searchsorted(self._heads, n)
        edges = np.flatnonzero(free[self._tails[:count]] & free[self._heads[:count]])
        tails, heads, weights = self._tails[edges], self._heads[edges], self._weights[edges]
        # An error in a load matters only for the k vertices of the subset that is being bounded.
        size = self._k * (self._sizes.max() + abs(level))
        for flows in range(_FLOWS + 1):
            parts = self._parts[edges]
            loads = own + links + np.bincount(tails, parts, n)
            excess = (loads + np.bincount(heads, weights - parts, n) - level) * free
            # An overflow in a flow leaves loads that are no numbers, which must not be passed over.
            bound = base + (math.fsum(excess[~(excess <= 0)]) if need else 0)
            if bound <= target + _NOISE * abs(target) or flows == _FLOWS or not len(edges):
                break
            moved = _flow(tails, heads, parts, weights - parts, excess, 2 * (bound - target))
            self._parts[edges] = np.clip(parts - moved, 0, weights)
        return bound + self._error * (size + abs(bound))


def _flow(
    tails: Integers, heads: Integers, forth: Floats, back: Floats, excess: Floats, most: float
) -> Floats:
    """What to move from each tail to its head, to bring loads above the level to those below."""
    n, unit = len(excess), most / _LARGEST_CAPACITY
    vertices, source, sink = np.arange(n), n, n + 1
    starts = np.r_[tails, heads, np.where(excess > 0, source, vertices)]
    ends = np.r_[heads, tails, np.where(excess > 0, vertices, sink)]
    capacities = (np.minimum(np.r_[forth, back, np.abs(excess)], most) / unit).astype(np.int32)
    arcs = csr_array((capacities, (starts, ends)), shape=(n + 2, n + 2))
    return maximum_flow(arcs, source, sink).flow[tails, heads] * unit
