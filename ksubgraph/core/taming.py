"""Raise weights that are so negative that they only say "never": they would drown all others.

All is for maximising. Let L be the value of some subset, and U a bound with the negative weights
left out. A subset that holds a weight below L - U is worse than L, and still is when that weight
is raised to just below L - U. So the best subsets stay the same, and keep their value.

Raising lowers no value. So a bound on the tamed graph holds for the original whatever the floor,
and a proof need not show that its floor is low enough.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.avoiding import harmless_subset
from ksubgraph.core.graph import Graph
from ksubgraph.core.question import Question

# Ordinary weights are left alone: they guide a heuristic, and give a method its published bounds.
# A wild one is more than WILD_STEPS of the finest steps, and either lies beyond a gap of this ratio
# in the sizes of the weights, or is that many times what the graph needs.
WILD_STEPS, WILD_GAP, WILD_EXCESS = 1000, 20, 10_000
# The floor lies this share of the values below L - U, which is clear of any gap a solver leaves.
CLEARANCE = 1e-3
# Where penalties come in several sizes, a milder graph gives a better subset and a higher floor.
MOST_ROUNDS = 4


def floor_for(
    graph: Graph, question: Question, check_time: Callable[[], None], known: float | None = None
) -> float:
    """The least weight that the graph needs, or -inf if it is best left as it is.

    With a `known` value no subset is searched for, and ordinary weights are raised too.
    """
    depth = -min(graph.weights.min(initial=0), graph.vertex_weights.min(initial=0))
    if known is not None:
        floor = _floor(graph, known, bound_without_negatives(graph, question.k))
    elif question.constrained:  # the search for a subset would not keep to them
        return -math.inf
    elif depth > WILD_STEPS * _step(graph) and depth > WILD_GAP * _largest_above(graph, 0):
        floor = _floor_by_search(graph, question, -depth, check_time)
        ordinary = min(_largest_before_gap(graph, floor), -WILD_EXCESS * floor)
        floor = min(floor, _on_grid(graph, -2 * ordinary))
    else:
        return -math.inf
    return floor if depth > -2 * floor else -math.inf


def raised(graph: Graph, floor: float) -> Graph:
    """The graph with no weight below `floor`, which is negative."""
    weights, vertex_weights = (np.maximum(w, floor) for w in (graph.weights, graph.vertex_weights))
    return replace(graph, weights=weights, vertex_weights=vertex_weights)


def bound_without_negatives(graph: Graph, k: int) -> float:
    """U: a subset has at most k(k - 1)/2 pairs and k vertices, so take the heaviest of each."""
    return _top_sum(graph.weights, math.comb(k, 2)) + _top_sum(graph.vertex_weights, k)


def _floor_by_search(
    graph: Graph, question: Question, floor: float, check_time: Callable[[], None]
) -> float:
    most, least = bound_without_negatives(graph, question.k), -math.inf
    for _ in range(MOST_ROUNDS):
        check_time()
        subset = harmless_subset(raised(graph, floor), question, check_time)
        least = max(least, graph.value(subset))
        before, floor = floor, _floor(graph, least, most)
        if before >= WILD_GAP * floor:
            break
    return floor


def _floor(graph: Graph, least: float, most: float) -> float:
    clearance = max(_step(graph), CLEARANCE * max(abs(least), most))
    return _on_grid(graph, min(least - most, 0) - clearance)


def _on_grid(graph: Graph, weight: float) -> float:
    """Rounded down to a multiple of the gcd, if there is one."""
    step = graph.granularity
    return float(step * math.floor(weight / step)) if step else weight


def _largest_before_gap(graph: Graph, floor: float) -> float:
    """Climb from the weights above `floor` to ever more negative ones, up to the first gap."""
    reached = max(_largest_above(graph, floor), graph.smallest_weight)
    while (further := _largest_above(graph, -WILD_GAP * reached)) > reached:
        reached = further
    return reached


def _step(graph: Graph) -> float:
    return graph.granularity or graph.smallest_weight


def _largest_above(graph: Graph, floor: float) -> float:
    """The largest absolute weight of those that `floor` leaves as they are."""
    both = (graph.weights, graph.vertex_weights)
    return max(float(np.abs(w).max(initial=0, where=w >= floor)) for w in both)


def _top_sum(weights: Floats, count: int) -> float:
    positive = weights[weights > 0]
    if 0 < count < len(positive):
        positive = np.partition(positive, -count)[-count:]
    return float(positive.sum()) if count else 0.0
