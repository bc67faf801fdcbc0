"""Assemble a subset of a network from dense pieces that lie apart.

The best subsets of networks are often several such pieces. Swaps cannot trade one for another,
since every step on the way loses, and peeling ranks a piece by its least degree, not by its weight
for each vertex. Balanced loads do rank it so: connected vertices of equal load form a *block*.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.heuristics.greedy_steps import peeling_order
from methods.heuristics.loads import decompose, outward_split, renumbered
from methods.runtime.compiled import kernel

# Loads are equal if they differ by less than this part of the median edge.
EQUAL = 0.02
# The knapsack decides on this many places of a subset, with this many more vertices to fill them.
OPEN_PLACES, SPARE_VERTICES = 300, 2000
# Balancing stops short beyond this work: the graph is then one huge block, with no pieces to find.
MOST_WORK = 300_000_000


def assembled_starts(
    graph: Graph, k: int, order: Integers, check_time: Callable[[], None]
) -> Iterator[Integers]:
    """Peel each block, and share k out among the blocks. `order` is the graph's peeling order.

    An edge between blocks counts for its lighter end, which is seldom chosen without the heavier.
    The second start counts it only if the first one holds the heavier end's whole block.
    """
    graph, work = renumbered(graph, order[::-1]), 0
    split, prefixes = outward_split(graph)
    for step in decompose(split, prefixes, k + SPARE_VERTICES):
        check_time()
        if (work := work + step) > MOST_WORK:
            break
    heaviest = np.sort(np.argsort(-split.loads, kind="stable")[: 2 * (k + SPARE_VERTICES)])
    graph, loads = graph.induced(heaviest), split.loads[heaviest]
    blocks = components(graph, level_edges(graph, loads))
    trusted = np.ones(graph.n, np.bool_)
    for _ in range(2):
        subset = _assembled(graph, k, loads, blocks, trusted)
        yield order[::-1][heaviest[subset]]
        trusted = ~np.isin(blocks, np.delete(blocks, subset))


def level_edges(graph: Graph, loads: Floats) -> Flags:
    """The positive edges whose ends have equal loads."""
    positive = graph.weights > 0
    usual = np.median(graph.weights[positive]) if positive.any() else 0
    return positive & (np.abs(loads[graph.heads] - loads[graph.tails]) < EQUAL * usual)


def components(graph: Graph, edges: Flags) -> Integers:
    """For each vertex, a number for the piece that these edges connect it to."""
    ends = graph.tails[edges], graph.heads[edges]
    links = coo_array((np.ones(len(ends[0])), ends), (graph.n, graph.n))
    return connected_components(links, directed=False)[1]


def share_out(profiles: Sequence[Floats], k: int) -> tuple[float, list[int]]:
    """The largest sum of one entry of each profile whose places add up to k, and those places."""
    best = np.r_[0.0, np.full(k, -np.inf)]
    taken = np.zeros((len(profiles), k + 1), np.int32)
    for profile, row in zip(profiles, taken, strict=True):
        _add_profile(best, profile, row)
    sizes, left = [], k
    for row in taken[::-1]:
        sizes.append(int(row[left]))
        left -= sizes[-1]
    return float(best[k]), sizes[::-1]


def _assembled(graph: Graph, k: int, loads: Floats, blocks: Integers, trusted: Flags) -> Integers:
    gains, peeled = _peeled_gains(graph, loads, blocks, trusted)
    levels = np.bincount(blocks, loads) / np.bincount(blocks)
    ranked = np.lexsort((-peeled, blocks, -levels[blocks]))
    sure, offered = np.split(ranked[: k + SPARE_VERTICES], [max(k - OPEN_PLACES, 0)])
    pieces = np.split(offered, np.flatnonzero(np.diff(blocks[offered])) + 1)
    sizes = share_out([np.r_[0, np.cumsum(gains[piece])] for piece in pieces], k - len(sure))[1]
    return np.concatenate([sure, *(one[:size] for one, size in zip(pieces, sizes, strict=True))])


def _peeled_gains(
    graph: Graph, loads: Floats, blocks: Integers, trusted: Flags
) -> tuple[Floats, Integers]:
    """What each vertex takes with it when its block is peeled, and when it goes."""
    tails, heads, weights = graph.tails, graph.heads, graph.weights
    inner = blocks[tails] == blocks[heads]
    lighter, heavier = np.where(loads[tails] < loads[heads], (tails, heads), (heads, tails))
    own = graph.vertex_weights + np.bincount(lighter, weights * ~inner * trusted[heavier], graph.n)
    apart = Graph(graph.n, tails[inner], heads[inner], weights[inner], own, graph.labels)
    peeled = np.argsort(peeling_order(apart))
    sooner = np.where(peeled[tails] < peeled[heads], tails, heads)
    return own + np.bincount(sooner, weights * inner, graph.n), peeled


@kernel
def _add_profile(best: Floats, profile: Floats, taken: Integers) -> None:
    """Raise the best of each total by what one more block allows, and note how many it gives."""
    for total in range(len(best) - 1, 0, -1):
        for size in range(1, min(len(profile), total + 1)):
            if best[total - size] + profile[size] > best[total]:
                best[total], taken[total] = best[total - size] + profile[size], size
