"""Keep pairs apart by a weight so negative that no best subset holds one. All is for maximising.

A feasible subset holds no such pair, and keeps its value. So a bound on the new graph holds
whatever the weight, and a proof need not show that its weight is low enough. The milder it is, the
better the bounds that methods find.
"""

import math
from typing import NamedTuple

import numpy as np

from ksubgraph.core.graph import Graph
from ksubgraph.core.question import Question
from ksubgraph.core.taming import CLEARANCE, bound_without_negatives


class Forbidding(NamedTuple):
    """No feasible subset is worth less than `worst`. `clearance` is more than a solver's error."""

    weight: float
    worst: float
    clearance: float

    @property
    def hopeless(self) -> float:
        """A bound below this shows that no subset is feasible."""
        return self.worst - self.clearance

    @property
    def floor(self) -> float:
        """A search may close any node below this. If all close, its bound is `hopeless`."""
        return self.worst - 2 * self.clearance


def forbidding(graph: Graph, question: Question, constant: float) -> Forbidding:
    """`constant` is added to all values before they are compared, which widens the tolerance."""
    best = bound_without_negatives(graph, question.k)
    worst = -bound_without_negatives(graph.signed(-1), question.k)
    step = graph.granularity
    clearance = max(step, CLEARANCE * (best - worst + abs(constant))) or 1.0
    loss = best - worst
    if _can_exchange(graph.n, question):
        spreads = (np.ptp(np.append(w, 0)) for w in (graph.weights, graph.vertex_weights))
        loss = min(loss, float((question.k - 1) * next(spreads) + next(spreads)))
    depth = loss + 3 * clearance
    return Forbidding(-float(step * math.ceil(depth / step) if step else depth), worst, clearance)


def with_pairs_at(graph: Graph, question: Question, weight: float) -> Graph:
    """The graph in which each pair to keep apart has this weight, which is not 0."""
    first, second = np.array(question.apart, np.int64).reshape(-1, 2).T
    own = graph.tails.astype(np.int64) * graph.n + graph.heads
    # Of equal pairs, `unique` points to the first.
    pairs, places = np.unique(np.r_[first * graph.n + second, own], return_index=True)
    tails, heads = (ends.astype(np.int32) for ends in np.divmod(pairs, graph.n))
    weights = np.r_[np.full(len(first), weight), graph.weights][places]
    return Graph(graph.n, tails, heads, weights, graph.vertex_weights, graph.labels)


def _can_exchange(n: int, question: Question) -> bool:
    """Whether one of a pair can always leave, for a vertex that is apart from none of the others.

    Then the weight need only outweigh one vertex, and not a whole subset.
    """
    if question.groups:
        return False
    partners = np.sort(np.bincount(np.ravel(question.apart), minlength=n))[::-1]
    return question.at_most or question.k + int(partners[: question.k - 1].sum()) < n
