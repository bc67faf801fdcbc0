"""The swap tabu search on a matrix: a move is two vectorised passes, and a few pairs.

A vertex's *gain* is its weight to the subset, with its own. To swap u for v changes the value by
gain(v) - gain(u) - w(u, v), so the best swap is nearly always between the *candidates*: the
vertices whose gains are within a window of the best on their side.

One array of *keys* holds both gains and states. A vertex that may enter has the key gain + OFFSET,
one that may leave has gain - OFFSET, and a tabu vertex has its bare gain. So the pass that updates
the gains also finds the best vertex to enter (the largest key) and to leave (the smallest).

Indices are cast to unsigned in the inner loops, which spares numba's test for negative ones.
"""

from typing import NamedTuple

import numpy as np
from numba import int32, int64, uint64

from ksubgraph.core.arrays import Flags, Integers
from methods.heuristics.matrix import Matrix
from methods.heuristics.randomness import below, draw, generator_of
from methods.heuristics.rows import flags_of
from methods.heuristics.tenures import (
    Calendar,
    book_release,
    choices_of_tenure,
    empty_calendar,
    longest_tenure,
    take_due,
)
from methods.runtime.compiled import loop_kernel, step_kernel

OFFSET = 2**30
# Gains within this size keep the three kinds of key apart.
LARGEST_GAIN = 2**28
# The change of a move that is not made, since all vertices on a side are tabu.
NO_MOVE = -(2**46)
# On a plateau nearly all vertices are candidates. Beyond this many pairs, a move tries only those
# whose leaving vertex is lighter than that of its best pair so far.
MOST_PAIRS = 2000
# A candidate's place in its list fits in this many bits.
PLACE_BITS = 16
PLACES = 2**PLACE_BITS
# The tally: moves made, the subset's size and value, and the best value so far.
MOVES, SIZE, VALUE, RECORD = range(4)


class State(NamedTuple):
    keys: Integers
    chosen: Flags
    best: Flags
    calendar: Calendar
    generator: Integers
    tally: Integers


class Scratch(NamedTuple):
    """Room to list candidates in. `words` is `marks` itself, read eight bytes at a time."""

    marks: Integers
    words: Integers
    marked_words: Integers
    entering: Integers
    leaving: Integers


class Move(NamedTuple):
    """u leaves and v enters. Either may be the extra vertex n, which stands for nobody."""

    change: int
    u: int
    v: int


class DenseWalk:
    """One search in progress. How its moves are split between calls changes nothing."""

    def __init__(self, matrix: Matrix, start: Integers, seed: int) -> None:
        n = len(matrix.weights) - 1
        chosen = flags_of(n + 1, start)
        keys = matrix.weights[start].sum(axis=0, dtype=np.int32) + matrix.vertex_weights
        value = int(keys[start].sum() + matrix.vertex_weights[start].sum()) // 2
        keys[:n] += np.where(chosen[:n], -OFFSET, OFFSET)
        tally = np.array([0, len(start), value, value])
        marks, lists = np.zeros(len(keys), np.uint8), np.empty((3, len(keys) + 1), np.int64)
        self._matrix = matrix
        self._state = State(
            keys, chosen, chosen.copy(), empty_calendar(n), generator_of(seed), tally
        )
        self._scratch = Scratch(marks, marks.view(np.int64), *lists)

    @property
    def best(self) -> Integers:
        return np.flatnonzero(self._state.best[:-1])

    @property
    def score(self) -> int:
        """The value of `best`, in the units of the integer weights."""
        return int(self._state.tally[RECORD])

    def advance(self, moves: int) -> None:
        _advance(self._matrix, self._state, self._scratch, moves)


@loop_kernel
def _advance(matrix: Matrix, state: State, scratch: Scratch, moves: int) -> None:
    keys, tally, nobody = state.keys, state.tally, len(matrix.weights) - 1
    highest, lowest = _update_keys(matrix, keys, Move(int64(0), nobody, nobody))
    for number in range(tally[MOVES], tally[MOVES] + moves):
        entering, leaving = _candidates(keys, highest, lowest, matrix.window, scratch)
        move = _best_swap(matrix, state, entering, leaving, highest)
        if matrix.at_most:
            move = _or_better_lone_move(move, matrix, state, entering, leaving)
        _cross_over(matrix, state, move, number)
        _release_due(state, number)
        highest, lowest = _update_keys(matrix, keys, move)
        _keep_score(state, move)
    tally[MOVES] += moves


@step_kernel
def _update_keys(matrix: Matrix, keys: Integers, move: Move) -> tuple[int, int]:
    """Bring the gains up to date with a move, and return the largest key and the smallest."""
    highest, lowest = int32(-OFFSET), int32(OFFSET)
    for i in range(len(keys)):
        key = int32(keys[i] + matrix.weights[move.v, i] - matrix.weights[move.u, i])
        keys[i] = key
        highest, lowest = max(highest, key), min(lowest, key)
    return highest, lowest


@step_kernel
def _candidates(
    keys: Integers, highest: int, lowest: int, window: int, scratch: Scratch
) -> tuple[Integers, Integers]:
    """The candidates to enter, and to leave.

    They are few, so all vertices are marked in a vectorised pass, and only words with a mark are
    looked into. Each list grows without a branch: every item is written, but not all counted.
    """
    marks, words, marked_words, entering, leaving = scratch
    high = int32(max(highest - window, OFFSET // 2))
    low = int32(min(lowest + window, -OFFSET // 2))
    for i in range(len(keys)):
        marks[i] = (keys[i] >= high) | (keys[i] <= low)
    word_count = entering_count = leaving_count = 0
    for word in range(len(words)):
        marked_words[uint64(word_count)] = word
        word_count += words[word] != 0
    for place in range(word_count):
        for byte in range(8):
            vertex = uint64(8 * marked_words[place] + byte)
            entering[uint64(entering_count)] = leaving[uint64(leaving_count)] = vertex
            entering_count += keys[vertex] >= high
            leaving_count += keys[vertex] <= low
    return entering[:entering_count], leaving[:leaving_count]


@step_kernel
def _best_swap(
    matrix: Matrix, state: State, entering: Integers, leaving: Integers, highest: int
) -> Move:
    """The best pair of candidates. Ties go by the distance from a random place in each list."""
    keys, nobody, number = state.keys, len(matrix.weights) - 1, draw(state.generator)
    place, origin = below(len(leaving), number, 0), below(len(entering), number, 1)
    best, pairs = Move(int64(NO_MOVE), nobody, nobody), 0
    for _ in range(len(leaving) if len(entering) else 0):
        place = place + 1 if place + 1 < len(leaving) else 0
        u = uint64(leaving[uint64(place)])
        loss = keys[u] + 2 * OFFSET  # its gain, with the offset that entering keys have
        hopeless = highest - matrix.lightest_edge - loss <= best.change
        if hopeless or (pairs > MOST_PAIRS and keys[u] >= keys[best.u]):
            continue
        pairs += len(entering)
        profit, v = _best_partner(matrix, keys, u, entering, origin)
        if profit - loss > best.change:
            best = Move(profit - loss, int64(u), v)
    return best


@step_kernel
def _best_partner(
    matrix: Matrix, keys: Integers, u: int, entering: Integers, origin: int
) -> tuple[int, int]:
    """The largest key(v) - w(u, v), and its v, whose place rides in the low bits of one maximum."""
    top = NO_MOVE
    for place in range(len(entering)):
        v, distance = uint64(entering[place]), (place - origin) % PLACES
        top = max(top, (keys[v] - matrix.weights[u, v]) << PLACE_BITS | distance)
    return top >> PLACE_BITS, entering[(top + origin) % PLACES]


@step_kernel
def _or_better_lone_move(
    swap: Move, matrix: Matrix, state: State, entering: Integers, leaving: Integers
) -> Move:
    """With at most k, a vertex may also enter or leave by itself."""
    keys, nobody = state.keys, len(matrix.weights) - 1
    change, u, v = swap
    for place in range(len(entering) if state.tally[SIZE] < matrix.k else 0):
        gain = keys[entering[place]] - OFFSET
        if gain > change:
            change, u, v = gain, nobody, entering[place]
    for place in range(len(leaving)):
        gain = keys[leaving[place]] + OFFSET
        if -gain > change:
            change, u, v = -gain, leaving[place], nobody
    return Move(change, u, v)


@step_kernel
def _cross_over(matrix: Matrix, state: State, move: Move, number: int) -> None:
    """Put u and v on their new sides, where they are tabu for a random number of moves."""
    n, tally, luck = len(matrix.weights) - 1, state.tally, draw(state.generator)
    for side in range(2):
        vertex = move.v if side else move.u
        if vertex != n:
            state.chosen[vertex] = side
            state.keys[vertex] += -OFFSET if side else OFFSET
            tally[SIZE] += 1 if side else -1
            room = tally[SIZE] if side else n - tally[SIZE] - 1
            longest = longest_tenure(matrix.tenures, number, side, room)
            sooner = below(choices_of_tenure(longest), luck, side)
            book_release(state.calendar, vertex, number, longest, sooner)


@step_kernel
def _release_due(state: State, number: int) -> None:
    vertex = take_due(state.calendar, number)
    while vertex >= 0:
        state.keys[vertex] += -OFFSET if state.chosen[vertex] else OFFSET
        vertex = state.calendar.following[vertex]


@step_kernel
def _keep_score(state: State, move: Move) -> None:
    if move.change != NO_MOVE:
        state.tally[VALUE] += move.change
    if state.tally[VALUE] > state.tally[RECORD]:
        state.tally[RECORD] = state.tally[VALUE]
        for i in range(len(state.chosen)):
            state.best[i] = state.chosen[i]
