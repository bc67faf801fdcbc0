"""The operators that build a new graph from one or two others."""

import numpy as np

from generators.basics.sizes import pair_count, require_size
from generators.rudy.boards import counting_within
from generators.rudy.multigraph import Multigraph
from ksubgraph.core.arrays import Integers
from ksubgraph.core.errors import InputError


def complement(graph: Multigraph) -> Multigraph:
    n = graph.n
    require_size(n, pair_count(n) - len(_simple_pairs(graph)))
    absent = np.triu(np.ones((n, n), bool), 1)
    absent[graph.tails, graph.heads] = False
    return Multigraph.adding(n, *np.nonzero(absent))


def line(graph: Multigraph) -> Multigraph:
    """The edges become vertices, joined once for each vertex that they share."""
    order = np.argsort(-graph.tails, kind="stable")
    tails, heads = graph.tails[order], graph.heads[order]
    numbers = np.arange(len(graph))
    ends = np.concatenate([tails, heads[tails != heads]])
    edges = np.concatenate([numbers, numbers[tails != heads]])
    edges = edges[np.lexsort((edges, ends))]
    earlier = counting_within(np.bincount(ends))  # edges before this one at the same vertex
    require_size(len(graph), int(earlier.sum()))
    later = np.repeat(np.arange(len(edges)), earlier)
    lower, higher = edges[later - 1 - counting_within(earlier)], edges[later]
    order = np.argsort(higher, kind="stable")
    return Multigraph.adding(len(graph), lower[order], higher[order])


def require_equal_orders(first: int, second: int) -> None:
    if first != second:
        raise InputError(f"the graphs must have equally many vertices, not {first} and {second}")


def union(first: Multigraph, second: Multigraph) -> Multigraph:
    """A pair that is met again keeps the smaller weight."""
    require_equal_orders(first.n, second.n)
    tails = np.concatenate([first.tails, second.tails])
    order = np.argsort(tails, kind="stable")
    tails = tails[order]
    heads = np.concatenate([first.heads, second.heads])[order]
    weights = np.concatenate([first.weights, second.weights])[order]

    pairs = tails * first.n + heads
    by_pair = np.argsort(pairs, kind="stable")
    again = np.diff(pairs[by_pair]) == 0
    repeats, previous = by_pair[1:][again], by_pair[:-1][again]
    added = np.ones(len(pairs), bool)
    added[repeats] = False
    require_size(first.n, int(added.sum()))
    # rudy lowers the edge that was newest when it last met the pair. From the third meeting on
    # that may be another pair's edge: a slip that must be copied to give the same bytes.
    newest = np.cumsum(added) - 1
    kept = weights[added]
    np.minimum.at(kept, newest[previous], weights[repeats])
    return Multigraph.adding(first.n, tails[added], heads[added], kept)


def product(first: Multigraph, second: Multigraph) -> Multigraph:
    """The Cartesian product: vertex a of `first` and b of `second` give b * first.n + a."""
    n = first.n * second.n
    require_size(n, len(first) * second.n + len(second) * first.n)

    def copies(of_first: Integers, of_second: Integers) -> Integers:
        within = np.add.outer(of_first, np.arange(second.n) * first.n)
        between = np.add.outer(of_second * first.n, np.arange(first.n))
        return np.concatenate([within.ravel(), between.ravel()])

    weights = np.concatenate([first.weights.repeat(second.n), second.weights.repeat(first.n)])
    tails, heads = copies(first.tails, second.tails), copies(first.heads, second.heads)
    return Multigraph.adding(n, tails, heads, weights)


def join(first: Multigraph, second: Multigraph) -> Multigraph:
    """Both graphs and every edge between them. All weights become 1."""
    left, right = _simple_pairs(first), _simple_pairs(second)
    require_size(first.n + second.n, len(left) + len(right) + first.n * second.n)
    across = np.divmod(np.arange(first.n * second.n), second.n)
    tails = [first.tails[left], second.tails[right] + first.n, across[0]]
    heads = [first.heads[left], second.heads[right] + first.n, across[1] + first.n]
    return Multigraph.adding(first.n + second.n, np.concatenate(tails), np.concatenate(heads))


def _simple_pairs(graph: Multigraph) -> Integers:
    """The positions, ascending, of the first edge on each pair of different vertices."""
    firsts = np.sort(np.unique(graph.tails * graph.n + graph.heads, return_index=True)[1])
    return firsts[graph.tails[firsts] != graph.heads[firsts]]
