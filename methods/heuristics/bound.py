"""Upper bounds that take about as long as sorting the edges. All are for maximising.

They are weak in general, and tight where it matters most: a clique of the heaviest weight meets
them.

`star_bound` is the counting bound of `ksubgraph.proofs.counting`, which states it again on purpose.
No proof rests on the bounds here, so they may be tuned for the largest graphs and take at most k,
while the checker keeps to sums whose rounding error it can bound.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.arrays import Floats, Integers


def cheap_bound(
    instance: Instance, order: Integers, out_of_time: Callable[[], bool] = lambda: False
) -> float:
    """The least of the three bounds, or of those that there is time for, the quickest first.

    `order` is any order of the vertices; peeling's is best.
    """
    least = pair_bound(instance)
    for bound in (star_bound, partial(order_bound, order=order)):
        if not out_of_time():
            least = min(least, bound(instance))
    return least


def pair_bound(instance: Instance) -> float:
    """A subset has k(k - 1)/2 pairs and k vertices: take the heaviest of each."""
    n, k, at_most = instance.n, instance.k, instance.at_most
    pairs = _top_sum(instance.graph.weights, k * (k - 1) // 2, n * (n - 1) // 2, at_most)
    return float(pairs + _top_sum(instance.vertex_weights, k, n, at_most))


def star_bound(instance: Instance) -> float:
    """A chosen vertex brings its own weight and half of at most its k - 1 heaviest pairs."""
    adjacency = instance.graph.adjacency
    stars = _row_sums(instance, np.diff(adjacency.indptr), adjacency.data, instance.at_most)
    shares = instance.vertex_weights + stars / 2
    return float(_top_sum(shares, instance.k, instance.n, instance.at_most))


def order_bound(instance: Instance, order: Integers) -> float:
    """Charge each positive edge to its end that comes first in `order`.

    Peeling leaves even a hub few edges to later vertices. And the chosen vertex with j chosen
    ones after it is charged at most j edges; the sum is largest when the heaviest stars get the
    largest j.
    """
    graph, k = instance.graph, instance.k
    stars = _row_sums(instance, *_forward_rows(graph, order), optional=True)
    caps = np.arange(k) * graph.weights.max(initial=0)
    pairs = np.minimum(np.sort(stars)[graph.n - k :], caps).sum()
    return float(pairs + _top_sum(graph.vertex_weights, k, graph.n, instance.at_most))


def _forward_rows(graph: Graph, order: Integers) -> tuple[Integers, Floats]:
    """How many edges each vertex has to later ones, and their weights, vertex by vertex."""
    adjacency = graph.adjacency
    rank = np.empty(graph.n, np.int32)
    rank[order] = np.arange(graph.n)
    forward = rank[adjacency.indices] > np.repeat(rank, np.diff(adjacency.indptr))
    earlier = np.where(rank[graph.tails] < rank[graph.heads], graph.tails, graph.heads)
    return np.bincount(earlier, minlength=graph.n), adjacency.data[forward]


def _row_sums(instance: Instance, lengths: Integers, weights: Floats, optional: bool) -> Floats:
    """The sum of the k - 1 largest weights of each row. Rows of one length are sorted together."""
    starts = np.cumsum(lengths) - lengths
    by_length = np.argsort(lengths, kind="stable")
    distinct, firsts = np.unique(lengths[by_length], return_index=True)
    sums = np.zeros(instance.n)
    for length, rows in zip(distinct, np.split(by_length, firsts[1:]), strict=False):
        block = weights[starts[rows, None] + np.arange(length)]
        sums[rows] = _top_sum(block, max(instance.k - 1, 0), instance.n - 1, optional)
    return sums


def _top_sum(weights: Floats, count: int, among: int, optional: bool) -> Floats:
    """The largest sum of `count` weights along the last axis, which zeros fill up to `among`.

    If they are `optional`, fewer may be taken.
    """
    descending = np.sort(weights)[..., ::-1]
    forced = 0 if optional else max(count - (among - weights.shape[-1]), 0)
    free = np.maximum(descending[..., forced:count], 0)
    return descending[..., :forced].sum(axis=-1) + free.sum(axis=-1)
