"""The five classes of cuts in Park, Lee and Park's Theorem 2.1.

Each function takes a point y, as a symmetric matrix, and the table of its columns. It returns up to
`maxt` violated inequalities, the worst first.

Four classes are paths: the sum of y over a path's edges, less the sum over its chords (the pairs
two steps apart), is at most 1. On six vertices the pair of the two ends counts as a chord too.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.cutting.relaxation import Row, among
from methods.cutting.rounds import LEAST_VIOLATION, Clock, most_violated

# The number of vertices on the paths of each class.
PATH_CLASSES = {"triangle": 3, "z": 4, "w": 5, "s": 6}
# Paths are extended this many at a time: more is faster, and takes more memory.
BATCH = 1_000


def path_row(path: list[int], columns: Integers) -> Row:
    chords = list(zip(path, path[2:], strict=False))
    if len(path) == PATH_CLASSES["s"]:
        chords.append((path[0], path[-1]))
    edges = [(columns[edge], 1.0) for edge in pairwise(path)]
    return Row(edges + [(columns[chord], -1.0) for chord in chords], 1)


def path_cuts(y: Floats, columns: Integers, size: int, maxt: int, check_time: Clock) -> list[Row]:
    """Exact: paths grow a vertex at a time, and those that cannot become one of the worst go."""
    p = len(y)
    # step[u, v, w] is what w adds to a path that ends with u and v.
    step = y[None, :, :] - y[:, None, :]
    step[np.arange(p), :, np.arange(p)] = step[:, np.arange(p), np.arange(p)] = -np.inf
    # outlook[r][u, v] is the most that r more steps could add if vertices could recur.
    outlook = [np.zeros((p, p))]
    for _ in range(size - 2):
        outlook.append((step + outlook[-1]).max(axis=2))
    worst, violations = np.empty((0, size), np.int64), np.empty(0)

    def completions(paths: Integers, sums: Floats) -> Iterator[tuple[Integers, Floats]]:
        left = size - paths.shape[1]
        if not left:
            yield paths, sums
            return
        for start in range(0, len(paths), BATCH):
            check_time()
            batch = paths[start : start + BATCH]
            longer = sums[start : start + BATCH, None] + step[batch[:, -2], batch[:, -1]]
            np.put_along_axis(longer, batch, -np.inf, axis=1)
            needed = violations[-1] if len(violations) == maxt else LEAST_VIOLATION
            rows, ends = np.nonzero(longer + outlook[left - 1][batch[:, -1]] > 1 + needed)
            yield from completions(np.column_stack([batch[rows], ends]), longer[rows, ends])

    edges = np.argwhere(~np.eye(p, dtype=bool))
    for paths, sums in completions(edges, y[edges[:, 0], edges[:, 1]]):
        first, last = paths[:, 0], paths[:, -1]
        excess = sums - 1 - (y[first, last] if size == PATH_CLASSES["s"] else 0)
        once = first < last  # a path read backwards is the same inequality
        worst = np.concatenate([worst, paths[once]])
        violations = np.concatenate([violations, excess[once]])
        kept = most_violated(violations, maxt)
        worst, violations = worst[kept], violations[kept]
    return [path_row(path, columns) for path in worst.tolist()]


def partition_cuts(y: Floats, columns: Integers, maxt: int, check_time: Clock) -> list[Row]:
    """The sum of y_it over i in S, less the sum of y within S, is at most 1.

    Greedy: for each t, S starts from each neighbour and takes the best vertex while that helps.
    Sets of two are left out, since they are the triangle inequalities.
    """
    found: dict[tuple[int, tuple[int, ...]], float] = {}
    for t, star in enumerate(y):
        check_time()
        for first in np.flatnonzero(star > LEAST_VIOLATION).tolist():
            S, total, gains = [], 0.0, star.copy()
            gains[t], i = -np.inf, first
            while gains[i] > LEAST_VIOLATION:
                S.append(i)
                total += gains[i]
                gains -= y[i]
                gains[i] = -np.inf
                i = int(gains.argmax())
            if len(S) > 2:
                found[t, tuple(sorted(S))] = total - 1
    keys = list(found)
    chosen = (keys[position] for position in most_violated(np.array([*found.values()]), maxt))
    return [Row([*((columns[i, t], 1) for i in S), *among(S, columns, -1)], 1) for t, S in chosen]
