"""The swap tabu search on a matrix of 32-bit integers: two vectorised passes a move.

One array of keys holds both gains and states. A vertex that may enter has the key gain + OFFSET,
one that may leave has gain - OFFSET, and a tabu vertex has its bare gain. So the pass that updates
the gains also finds the best vertex to enter (the largest key) and to leave (the smallest).
The extra vertex n, with no weights, is the other half of a lone add or drop.

Indices are cast to unsigned in the inner loops, which spares numba's test for negative ones.
"""

from typing import NamedTuple

import numpy as np
from numba import int32, int64, uint64

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Integers
from methods.heuristics.rows import flags_of
from methods.heuristics.tenures import CALENDAR, MATRIX_BASES, ROOMIEST, STEP_BITS, longest_tenures
from methods.runtime.compiled import kernel

OFFSET = 2**30
# Gains within this size keep the three kinds of key apart.
LARGEST_GAIN = 2**28
NO_MOVE = -(2**46)
# Rows are padded to a multiple of this, so that the vectorised loops have no scalar remainder.
ROW_MULTIPLE = 32
# The window, as a share of the spread of the weights. A wider one finds the very best swap more
# often, and tries more pairs to do so.
WINDOW_SHARE = 0.6
# On a plateau nearly all vertices are candidates. Beyond this many pairs, a move tries only those
# whose leaving vertex is lighter than that of its best pair so far.
MOST_PAIRS = 2000
# The spread is measured on about this many rows.
SAMPLED_ROWS = 64


class Matrix(NamedTuple):
    """What all walks share. A swap's ends have gains within `window` of the best on their side."""

    weights: Integers
    vertex_weights: Integers
    lightest_edge: int
    window: int
    tenures: Integers
    k: int
    at_most: bool


class State(NamedTuple):
    """`tally` holds the moves made, the random number, the subset's size and value, and the record.

    Each day of `calendar` heads a linked list, through `later`, of the vertices that it sets free.
    """

    keys: Integers
    chosen: Flags
    best: Flags
    calendar: Integers
    later: Integers
    tally: Integers


def matrix_of(graph: Graph, k: int, at_most: bool, unit: float) -> Matrix:
    n, width = graph.n, (graph.n // ROW_MULTIPLE + 1) * ROW_MULTIPLE
    edges = np.rint(graph.weights / unit).astype(np.int32)
    weights = np.zeros((n + 1, width), np.int32)
    weights[graph.tails, graph.heads] = weights[graph.heads, graph.tails] = edges
    vertex_weights = np.zeros(width, np.int32)
    vertex_weights[:n] = np.rint(graph.vertex_weights / unit)
    complete = 2 * graph.edge_count == n * (n - 1) > 0
    lightest = int(edges.min() if complete else edges.min(initial=0))
    low, high = np.quantile(weights[:: n // SAMPLED_ROWS + 1, : max(n, 1)], (0.1, 0.9))
    window = int(WINDOW_SHARE * (high - low))
    tenures = longest_tenures(MATRIX_BASES)
    return Matrix(weights, vertex_weights, lightest, window, tenures, k, at_most)


class DenseWalk:
    """One search in progress. How its moves are split between calls changes nothing."""

    def __init__(self, matrix: Matrix, start: Integers, random_state: int) -> None:
        n = len(matrix.weights) - 1
        chosen = flags_of(n + 1, start)
        keys = matrix.weights[start].sum(axis=0, dtype=np.int32) + matrix.vertex_weights
        value = int(keys[start].sum() + matrix.vertex_weights[start].sum()) // 2
        keys[:n] += np.where(chosen[:n], -OFFSET, OFFSET)
        tally = np.array([0, random_state, len(start), value, value])
        self._matrix = matrix
        self._state = State(
            keys, chosen, chosen.copy(), np.full(CALENDAR, -1), np.full(n, -1), tally
        )
        near = np.zeros(len(keys), np.uint8)
        self._scratch = (near, near.view(np.int64), np.empty((3, len(keys) + 1), np.int64))

    @property
    def best(self) -> Integers:
        return np.flatnonzero(self._state.best[:-1])

    @property
    def score(self) -> int:
        """The value of `best`, in the units of the integer weights."""
        return int(self._state.tally[-1])

    def advance(self, moves: int) -> None:
        _advance(self._matrix, self._state, *self._scratch, moves)


@kernel
def _advance(
    matrix: Matrix, state: State, near: Integers, words: Integers, lists: Integers, moves: int
) -> None:
    """One function, since a call that passes arrays would cost a good part of a move."""
    weights, _, lightest_edge, window, tenures, k, at_most = matrix
    keys, chosen, best, calendar, later, tally = state
    done, random_state, size, value, record = tally[0], tally[1], tally[2], tally[3], tally[4]
    n = nobody = u = v = len(weights) - 1
    for move in range(done, done + moves + 1):
        # Bring the gains up to date with the last move, in which u left and v entered.
        highest, lowest = int32(-OFFSET), int32(OFFSET)
        for i in range(len(keys)):
            key = int32(keys[i] + weights[v, i] - weights[u, i])
            keys[i] = key
            highest, lowest = max(highest, key), min(lowest, key)
        if move == done + moves:
            break

        # Mark the candidates, then list them, eight marks at a time and without branches.
        high = int32(max(highest - window, OFFSET // 2))
        low = int32(min(lowest + window, -OFFSET // 2))
        for i in range(len(keys)):
            near[i] = (keys[i] >= high) | (keys[i] <= low)
        marked = entering = leaving = 0
        for word in range(len(words)):
            lists[0, uint64(marked)] = word
            marked += words[word] != 0
        for word in range(marked):
            for byte in range(8):
                j = uint64(8 * lists[0, word] + byte)
                lists[1, uint64(entering)] = lists[2, uint64(leaving)] = j
                entering += keys[j] >= high
                leaving += keys[j] <= low

        # The best pair. Ties go by the distance from a random place in each list.
        random_state = random_state * 48271 % 2147483647
        row, origin = (
            (random_state & 1023) * leaving >> 10,
            (random_state >> 10 & 1023) * entering >> 10,
        )
        change, u, v, pairs = NO_MOVE, nobody, nobody, 0
        for _row in range(leaving if entering else 0):
            row = row + 1 if row + 1 < leaving else 0
            a = uint64(lists[2, uint64(row)])
            loss = keys[a] + 2 * OFFSET
            if highest - lightest_edge - loss <= change:
                continue
            if pairs > MOST_PAIRS and keys[a] >= keys[u]:
                continue
            top, pairs = NO_MOVE, pairs + entering
            for column in range(entering):
                b = uint64(lists[1, column])
                top = max(top, (keys[b] - weights[a, b]) << 16 | (column - origin) & 0xFFFF)
            if (top >> 16) - loss > change:
                change, u, v = (top >> 16) - loss, int64(a), lists[1, (top + origin) & 0xFFFF]
        if at_most:
            for column in range(entering if size < k else 0):
                if keys[lists[1, column]] - OFFSET > change:
                    change, u, v = keys[lists[1, column]] - OFFSET, nobody, lists[1, column]
            for row in range(leaving):
                if -keys[lists[2, row]] - OFFSET > change:
                    change, u, v = -keys[lists[2, row]] - OFFSET, lists[2, row], nobody

        random_state = random_state * 48271 % 2147483647
        step = (move >> STEP_BITS) % len(tenures)
        for side in range(2):
            vertex = v if side else u
            if vertex != nobody:
                chosen[vertex] = side
                keys[vertex] += -OFFSET if side else OFFSET
                size += 1 if side else -1
                longest = tenures[step, side, min(size if side else n - size - 1, ROOMIEST)]
                tenure = longest - ((random_state >> 10 * side & 1023) * (longest // 2 + 2) >> 10)
                day = (move + max(tenure, min(longest, 1))) % CALENDAR
                later[vertex], calendar[day] = calendar[day], vertex
        vertex, calendar[move % CALENDAR] = calendar[move % CALENDAR], -1
        while vertex >= 0:
            keys[vertex] += -OFFSET if chosen[vertex] else OFFSET
            vertex = later[vertex]

        if change != NO_MOVE:
            value += change
        if value > record:
            record = value
            for i in range(len(chosen)):
                best[i] = chosen[i]
    tally[0], tally[1], tally[2], tally[3], tally[4] = (
        done + moves,
        random_state,
        size,
        value,
        record,
    )
