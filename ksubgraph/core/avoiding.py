"""A quick subset that keeps clear of very negative weights. It needs no compiled code."""

from collections.abc import Callable

import numpy as np

from ksubgraph.core.arrays import Integers
from ksubgraph.core.graph import Graph
from ksubgraph.core.question import Question

# Swaps for each vertex, and in all. Together they look at no more than that many weights.
SWAPS_PER_VERTEX, MOST_SWAPS, MOST_WORK = 5, 400, 20_000_000
# Swaps need adjacency lists, which for more edges than this cost more than a better subset gains.
MOST_EDGES = 1_000_000
# A vertex that has left stays out for up to this many swaps.
LONGEST_TENURE = 7


def harmless_subset(graph: Graph, question: Question, check_time: Callable[[], None]) -> Integers:
    """A feasible subset, as heavy as a short search makes it."""
    k = question.k
    whole = graph.padded(k) if question.at_most else graph
    subset = _least_in_conflict(whole, k)
    if 0 < k < whole.n and whole.edge_count <= MOST_EDGES:
        subset = _after_swaps(whole, subset, check_time)
    return subset[subset < graph.n]


def _least_in_conflict(graph: Graph, k: int) -> Integers:
    """Charge each negative edge to its more troubled end, and take those charged least."""
    negative = graph.weights < 0
    tails, heads, weights = graph.tails[negative], graph.heads[negative], graph.weights[negative]
    trouble = np.bincount(tails, weights, graph.n) + np.bincount(heads, weights, graph.n)
    charged = np.where(trouble[tails] < trouble[heads], tails, heads)
    worth = graph.vertex_weights + np.bincount(charged, weights, graph.n)
    return np.argsort(-worth, kind="stable")[:k]


def _after_swaps(graph: Graph, start: Integers, check_time: Callable[[], None]) -> Integers:
    """A tabu search: add the best vertex outside, then drop the worst of the others."""
    n, rng = graph.n, np.random.default_rng(0)
    chosen, barred_until = np.isin(np.arange(n), start), np.zeros(n)
    gains = graph.vertex_weights + graph.adjacency @ chosen.astype(float)
    best, change, best_change = start, 0.0, 0.0
    for swap in range(min(SWAPS_PER_VERTEX * n, MOST_SWAPS, MOST_WORK // n)):
        check_time()
        if not (candidates := np.flatnonzero(~chosen & (barred_until <= swap))).size:
            continue
        entering, inside = candidates[gains[candidates].argmax()], np.flatnonzero(chosen)
        gains += graph.row(entering)
        leaving = inside[gains[inside].argmin()]
        change += gains[entering] - gains[leaving]
        gains -= graph.row(leaving)
        chosen[entering], chosen[leaving] = True, False
        barred_until[leaving] = swap + 2 + rng.integers(LONGEST_TENURE)
        if change > best_change:
            best, best_change = np.flatnonzero(chosen), change
    return best
