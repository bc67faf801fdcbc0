"""The three classes of cuts in Park, Lee and Park's section 6.2.

Each function takes a point (x, y), with y as a symmetric matrix, and the table of y's columns. It
returns up to `maxt` violated inequalities, the worst first. x_i is column i.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree

from ksubgraph.core.arrays import Floats, Integers
from methods.cutting.relaxation import Row, among
from methods.cutting.rounds import Clock, most_violated


def triangle_clique_cuts(
    x: Floats, y: Floats, columns: Integers, maxt: int, check_time: Clock
) -> list[Row]:
    """TS: x_i + x_j + x_k - y_ij - y_ik - y_jk <= 1."""

    def violations(i: int) -> Floats:
        gain = x - y[i]
        gain[: i + 1] = -np.inf  # each triangle once, from its first vertex
        return x[i] + gain[:, None] + gain - y - 1

    return [
        Row([(i, 1), (j, 1), (k, 1), *among((i, j, k), columns, -1)], 1)
        for i, j, k in worst_triples(violations, len(x), maxt, check_time)
    ]


def triangle_cut_cuts(
    x: Floats, y: Floats, columns: Integers, maxt: int, check_time: Clock
) -> list[Row]:
    """TC: y_ij + y_ik - y_jk - x_i <= 0."""

    def violations(i: int) -> Floats:
        gain = y[i].copy()
        gain[i] = -np.inf
        return gain[:, None] + gain - y - x[i]

    return [
        Row([(columns[i, j], 1), (columns[i, k], 1), (columns[j, k], -1), (i, -1)], 0)
        for i, j, k in worst_triples(violations, len(x), maxt, check_time)
    ]


def tree_cuts(
    x: Floats, y: Floats, columns: Integers, b: int, maxt: int, check_time: Clock
) -> list[Row]:
    """TR: over a tree of b + 1 vertices, the sum of y_e less the sum of (d_i - 1) x_i is <= 0.

    That is the sum of its x_i less its length, where an edge's length is x_i + x_j - y_ij. So the
    best tree on given vertices is a minimum spanning tree (Proposition 6.1).
    """
    if b >= len(x):
        return []
    lengths = x[:, None] + x - y
    rows, violations = [], []
    for S in _greedy_vertex_sets(x, y, b + 1, check_time):
        check_time()
        # Adding 1 changes no choice, and keeps scipy from taking a length of 0 for no edge.
        tree = minimum_spanning_tree(np.triu(lengths[np.ix_(S, S)] + 1, 1))
        tails, heads = (S[ends] for ends in tree.nonzero())
        degrees = np.bincount(np.concatenate([tails, heads]), minlength=len(x))
        edges = [(column, 1.0) for column in columns[tails, heads].tolist()]
        rows.append(Row(edges + [(i, 1.0 - degrees[i]) for i in S if degrees[i] > 1], 0))
        violations.append(x[S].sum() - lengths[tails, heads].sum())
    return [rows[position] for position in most_violated(np.array(violations), maxt)]


def worst_triples(
    violations: Callable[[int], Floats], n: int, count: int, check_time: Clock
) -> list[tuple[int, int, int]]:
    """The (i, j, k) with j < k at which `violations(i)[j, k]` is largest, of those violated."""
    found = []
    for i in range(n):
        check_time()
        table = np.triu(violations(i), 1)
        found += [(-table.flat[at], i, *divmod(int(at), n)) for at in most_violated(table, count)]
    return [(i, j, k) for _, i, j, k in sorted(found)[:count]]


def _greedy_vertex_sets(x: Floats, y: Floats, size: int, check_time: Clock) -> Integers:
    """The distinct vertex sets of trees grown from each vertex by the best leaf at each step.

    Hanging j from i changes the violation by y_ij - x_i.
    """
    starts = np.arange(len(x))
    change = y - x[:, None]
    inside = np.eye(len(x), dtype=bool)
    best_change = change.copy()
    for _ in range(size - 1):
        check_time()
        leaves = np.where(inside, -np.inf, best_change).argmax(axis=1)
        inside[starts, leaves] = True
        best_change = np.maximum(best_change, change[leaves])
    return np.nonzero(np.unique(inside, axis=0))[1].reshape(-1, size)
