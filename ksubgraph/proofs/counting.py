"""Bounds that need only sorting and adding. All are for maximising over exactly k vertices.

A chosen vertex brings its own weight and half the weights of its k - 1 pairs, so at most its
*share*: its own weight and half of its k - 1 heaviest pairs. No subset is worth more than the k
largest shares.

With c_v a vertex's weight and s_r(v) the sum of its r heaviest pairs, a subset that holds v is also
worth at most v's share plus the k - 1 largest shares, and at most c_v + s_(k-1)(v) plus the k - 1
largest of c_u + s_(k-2)(u) / 2. The elimination drops v if one of the three is within its bound.

The heuristics have this bound in a form of their own, tuned for huge graphs. The checker does not
use theirs, so that no change to a method can change what a proof is held to.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import Graph
from ksubgraph.proofs.leaf import Subproblem

# Entries in one array of the search: enough to keep numpy busy, and few enough to stay in cache.
_BATCH = 2**16


def rounding_margin(graph: Graph, k: int) -> float:
    """More than the rounding error of any sum below, and of a subproblem's value.

    None is more than 8(k + 1) additions deep.
    """
    margin = 8 * (k + 1) * (2.0**-52 * size_of_sums(graph, k) + 2.0**-1074)  # halving can underflow
    # Halves of whole numbers, with sums below 2^49, are exact.
    return 0.0 if graph.granularity and margin < 1 else margin


def size_of_sums(graph: Graph, k: int) -> float:
    """No sum below has terms whose absolute values add up to more."""
    return min(k * k * graph.largest_weight, 2 * graph.total_weight)


def eliminate(graph: Graph, k: int, bound: float) -> Iterator[tuple[Integers, float]]:
    """Drop vertices that are in no subset above `bound`, pass by pass, until none can be.

    Each pass yields the vertices that remain, and a bound on the subsets of those before it.
    """
    rows, columns, weights = _heaviest_first(graph)
    alive = np.arange(graph.n)
    while len(alive) >= k > 0:
        n, c = len(alive), graph.vertex_weights[alive]
        degrees = np.bincount(rows, minlength=n)
        # An edge's place among its vertex's pairs, heaviest first. Absent edges weigh 0.
        place = np.arange(len(rows)) - (np.cumsum(degrees) - degrees)[rows]
        place += (weights < 0) * (n - 1 - degrees)[rows]
        star, smaller_star = (np.bincount(rows, weights * (place < k - i), n) for i in (1, 2))
        shares = c + star / 2
        others = np.sort(shares)[n - k + 1 :].sum()
        # A subset is also one vertex with all of its pairs, and a subset of k - 1 others.
        smaller_subset = np.sort(c + smaller_star / 2)[n - k + 1 :].sum()
        best = np.sort(shares)[n - k] + others
        keep = np.minimum(np.minimum(shares + others, best), c + star + smaller_subset) > bound
        alive = alive[keep]
        yield (alive if len(alive) >= k else alive[:0]), float(best)
        if keep.all():
            return
        inside, number = keep[rows] & keep[columns], np.cumsum(keep) - 1
        rows, columns, weights = number[rows[inside]], number[columns[inside]], weights[inside]


def _heaviest_first(graph: Graph) -> tuple[Integers, Integers, Floats]:
    """Each edge from both of its ends, sorted by that end and then by falling weight."""
    falling = np.argsort(-graph.weights)
    ends = np.c_[graph.tails[falling], graph.heads[falling]].ravel()
    # One number holds the end and then the place: that sorts several times quicker than lexsort.
    keys = np.sort(ends.astype(np.int64) << 32 | np.arange(len(ends)))
    places = keys & (2**32 - 1)
    return keys >> 32, ends[places ^ 1], graph.weights[falling][places // 2]


def half_stars(W: Floats, most: int) -> Floats:
    """Row r holds half the sum of each vertex's r heaviest pairs, for r below `most`."""
    pairs = np.where(np.eye(len(W), dtype=bool), -np.inf, W)
    heaviest = -np.sort(-pairs)[:, : most - 1]
    return np.vstack([np.zeros(len(W)), np.cumsum(heaviest, axis=1).T / 2])


def holds_better_subset(leaf: Subproblem, bound: float) -> bool:
    """Try every subset of the leaf, except where the shares show that none is above `bound`.

    A state is a partial subset: its value, and each candidate's gain (-inf for the others). With
    the candidates sorted by share, its child p takes the p-th and forgoes those before it.
    """
    if leaf.need == 0:
        return leaf.value > bound
    m = len(leaf.free)
    stars, batch = half_stars(leaf.W, leaf.need), max(1, _BATCH // m)

    def children(values: Floats, gains: Floats, need: int) -> Iterator[tuple[Floats, Floats, int]]:
        shares = gains + stars[need - 1]
        hopeful = values + np.partition(shares, m - need)[:, m - need :].sum(axis=1) > bound
        values, gains, shares = values[hopeful], gains[hopeful], shares[hopeful]
        order = np.argsort(-shares)
        places = np.argsort(order)
        windows = sliding_window_view(np.take_along_axis(shares, order, 1), need, axis=1)
        states, taken = np.nonzero(values[:, None] + windows.sum(axis=2) > bound)
        for first in range(0, len(states), batch):
            state, place = states[first : first + batch], taken[first : first + batch]
            vertex = order[state, place]
            left = np.where(places[state] > place[:, None], gains[state] + leaf.W[vertex], -np.inf)
            yield values[state] + gains[state, vertex], left, need - 1

    stack = [children(np.array([leaf.value]), leaf.gains[None], leaf.need)]
    while stack:
        if (states := next(stack[-1], None)) is None:
            stack.pop()
        elif states[2] == 0:
            return True
        else:
            stack.append(children(*states))
    return False
