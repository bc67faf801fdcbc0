"""Bounds for sizes 2, 3, ... in turn, each shown by a search that leans on those before it.

`optima[r]` bounds any r vertices. A vertex's *gain* is the weight of its edges to the chosen ones,
so r more vertices add at most their r largest gains and `optima[r]`. With H the heaviest edge, two
more rules drop a candidate from a subset of size s:

- It brings at most its weight, its gain and (r - 1)H to a subset of s - 1.
- It and the last vertex bring their weights, their edge, (s - 2)H, and H for each of up to s - 2
  common neighbours, to a subset of s - 2.

The bound for s carries over to k by adding the k - s largest sums of a vertex's weight and its
positive edges to earlier vertices. If no vertex weight is negative, it also does by the factor
k(k - 1) / (s(s - 1)).

Many partial subsets are searched at once, with their candidates in one flat list.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, tril

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import Graph
from ksubgraph.proofs.counting import rounding_margin
from ksubgraph.proofs.records import ProofError, Record, finite

# Candidates in one batch: enough to keep numpy busy, and few enough to stay in cache.
_BATCH = 2**16


class _States(NamedTuple):
    """Partial subsets that `need` more vertices. Candidate i is for the subset `owners[i]`."""

    need: int
    values: Floats
    owners: Integers
    vertices: Integers
    gains: Floats


def dolls_bound(graph: Graph, k: int, record: Record) -> float:
    optima = [0.0, float(graph.vertex_weights.max()), *map(finite, record["optima"])]
    size = len(optima) - 1
    if not 2 <= size <= k:
        raise ProofError(f"a bound on {size} vertices says nothing about {k}")
    for known in range(2, size + 1):
        if _Search(graph, optima[: known + 1]).finds_better_subset():
            raise ProofError(f"the search by sizes fails: {known} vertices are above their bound")
    # Each size may pass on the error of those before it.
    optimum = optima[size] + size * rounding_margin(graph, size)
    # The later vertices of a subset each add at most their edges to earlier ones.
    stars = np.bincount(graph.heads, np.maximum(graph.weights, 0), graph.n)
    bound = optimum + np.sort(graph.vertex_weights + stars)[graph.n - k + size :].sum()
    if (graph.vertex_weights >= 0).all():  # on average, `size` vertices hold their part
        bound = min(bound, optimum * (k * (k - 1) / (size * (size - 1))))
    return float(bound + rounding_margin(graph, k) + 2.0**-50 * k * abs(bound))


class _Search:
    """For a subset of the last size in `optima` that is above its entry."""

    def __init__(self, graph: Graph, optima: list[float]) -> None:
        self._graph, self._own, self._optima = graph, graph.vertex_weights, optima
        self._size, self._bound = len(optima) - 1, optima[-1]
        self._heaviest = graph.weights.max(initial=0)

    def finds_better_subset(self) -> bool:
        stack = [self._roots()]
        while stack:
            if (states := next(stack[-1], None)) is None:
                stack.pop()
            elif states.need > 1:
                stack.append(self._children(states))
            else:
                values = states.values[states.owners] + states.gains + self._own[states.vertices]
                if (values > self._bound).any():
                    return True
        return False

    def _roots(self) -> Iterator[_States]:
        """Each vertex as the last of a subset, with the earlier ones that may go with it."""
        graph, own, heaviest, need = self._graph, self._own, self._heaviest, self._size - 1
        earlier, linked = csr_array(tril(graph.adjacency)), (graph.adjacency != 0).astype(float)
        stars = np.minimum(earlier.maximum(0).sum(axis=1), need * heaviest)
        roots = np.flatnonzero(own + stars + self._optima[need] > self._bound)
        for some in _batches(roots + 1):
            last = roots[some]
            width = last.max()
            gains = earlier[last][:, :width].toarray()
            common = ((earlier[last] != 0).astype(float) @ linked)[:, :width].toarray()
            pairs = own[last, None] + own[:width] + gains
            hopes = pairs + heaviest * (need - 1 + np.minimum(common, need - 1))
            hopeful = hopes + self._optima[need - 1] > self._bound
            owners, vertices = np.nonzero(hopeful & (np.arange(width) < last[:, None]))
            yield _States(need, own[last], owners, vertices, gains[owners, vertices])

    def _children(self, states: _States) -> Iterator[_States]:
        """With the candidates by falling gain, child p takes the p-th and forgoes those before."""
        need, values, owners, vertices, gains = states
        brings = self._own[vertices] + gains + (need - 1) * self._heaviest
        kept = np.flatnonzero(brings + self._optima[self._size - 1] > self._bound)
        kept = kept[np.lexsort((-gains[kept], owners[kept]))]
        owners, vertices, gains = owners[kept], vertices[kept], gains[kept]
        room = self._bound - self._optima[need] - values
        # A candidate must do as the last of a subset whose others have the largest gains.
        ends = np.cumsum(np.bincount(owners, minlength=len(values)))
        firsts = np.r_[0, ends[:-1]]
        enough = np.flatnonzero(ends - firsts >= need)
        least = np.full(len(values), np.inf)
        least[enough] = room[enough] - _sums(gains, firsts[enough], need - 1)
        kept = np.flatnonzero(gains > least[owners])
        owners, vertices, gains = owners[kept], vertices[kept], gains[kept]
        later = np.cumsum(np.bincount(owners))[owners] - np.arange(len(owners)) - 1
        taken = np.flatnonzero(later >= need - 1)
        taken = taken[_sums(gains, taken, need) > room[owners[taken]]]
        for some in _batches(later[taken]):
            places, counts = taken[some], later[taken[some]]
            children = np.repeat(np.arange(len(places)), counts)
            others = np.arange(len(children)) + (places + 1 - np.cumsum(counts) + counts)[children]
            links = self._graph.adjacency[vertices[places][children], vertices[others]]
            worth = values[owners[places]] + gains[places] + self._own[vertices[places]]
            yield _States(need - 1, worth, children, vertices[others], gains[others] + links)


def _sums(values: Floats, firsts: Integers, length: int) -> Floats:
    return sum((values[firsts + step] for step in range(length)), np.zeros(len(firsts)))


def _batches(sizes: Integers) -> list[Integers]:
    """The items' numbers, in runs whose sizes add up to about a batch."""
    cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // _BATCH)) + 1
    return np.split(np.arange(len(sizes)), cuts) if len(sizes) else []
