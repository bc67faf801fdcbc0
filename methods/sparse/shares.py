"""Drop the vertices that are in no subset above the cutoff, by counting.

A chosen vertex brings at most its *share*: its own weight and half of its *star*, the k - 1
heaviest of its edges. These are the rules of docs/proofs.md, with negative edges taken as absent.
"""

from collections.abc import Iterator

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.heuristics.rows import Rows, rows_of
from methods.runtime.compiled import kernel
from methods.sparse.selection import select_largest

# The checker adds in another order, and must drop whatever is dropped here.
CAUTION = 1e-12
# Passes end with one that drops less than this part: a path would lose two vertices in each.
LEAST_DROPPED = 0.002


def eliminate(graph: Graph, k: int, cutoff: float) -> Iterator[tuple[Integers, float]]:
    """Each pass yields the vertices that remain, and a bound on the subsets of those before it."""
    rows, alive, kept = rows_of(graph), np.ones(graph.n, np.bool_), np.arange(graph.n)
    stars = np.empty((2, graph.n))
    while len(kept):
        _stars(rows, alive, k, stars)
        own, (star, smaller_star) = rows.vertex_weights[kept], stars[:, kept]
        shares = own + star / 2
        top = _largest(shares, k)
        beside_others = np.minimum(shares, top[0]) + top[1:].sum()
        beside_smaller_subset = own + star + _largest(own + smaller_star / 2, k)[1:].sum()
        doubt = CAUTION * np.abs(top).sum()
        keep = np.minimum(beside_others, beside_smaller_subset) + doubt > cutoff
        alive[kept] = keep
        kept = kept[keep] if keep.sum() >= k else kept[:0]
        yield kept, float(top.sum() + 2 * doubt)
        if keep.mean() > 1 - LEAST_DROPPED:
            return


def _largest(values: Floats, count: int) -> Floats:
    """The largest values, with the least of them first."""
    return np.partition(values, len(values) - count)[len(values) - count :]


@kernel
def _stars(rows: Rows, alive: Flags, k: int, stars: Floats) -> None:
    """Among the vertices alive, the sums of each one's k - 1 and k - 2 heaviest edges."""
    weights = np.empty(len(alive))
    for vertex in range(len(alive)):
        if alive[vertex]:
            count = 0
            for edge in range(rows.starts[vertex], rows.starts[vertex + 1]):
                weights[count] = rows.weights[edge]
                count += alive[rows.neighbours[edge]] & (rows.weights[edge] > 0)
            last = select_largest(weights, count, k - 1) if count >= k - 1 > 0 else 0.0
            total = 0.0
            for place in range(min(count, k - 2)):
                total += weights[place]
            stars[0, vertex], stars[1, vertex] = total + last, total
