"""The swap tabu search on adjacency lists: a move costs O(degree x log n), whatever n and k are.

A vertex's *gain* is its weight to the subset, with its own. Each side has a tree of its vertices
that are not tabu: OUTSIDE holds the gains of those that may enter, and INSIDE the negated gains of
those that may leave. A swap is the best add followed by the best drop, or the other way round.
"""

from typing import NamedTuple

import numpy as np
from numba import int64

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Integers
from methods.heuristics.max_trees import ABSENT, largest_key, largest_leaf, set_key, trees_of
from methods.heuristics.randomness import draw, generator_of
from methods.heuristics.rows import rows_of
from methods.heuristics.tenures import (
    LIST_BASES,
    Calendar,
    book_release,
    choices_of_tenure,
    empty_calendar,
    longest_tenure,
    longest_tenures,
    take_due,
)
from methods.runtime.compiled import loop_kernel, step_kernel

# Any subset's value within this size stays clear of ABSENT.
LARGEST_VALUE = 2**61
OUTSIDE, INSIDE = 0, 1
# The tally: moves made, the subset's size and value, the best value so far, and len(changes).
MOVES, SIZE, VALUE, RECORD, CHANGES = range(5)


class Lists(NamedTuple):
    """What all walks share. `empty_trees` are the trees of the empty subset."""

    starts: Integers
    neighbours: Integers
    weights: Integers
    vertex_weights: Integers
    empty_trees: Integers
    tenures: Integers
    k: int
    at_most: bool


class State(NamedTuple):
    """`changes` lists the vertices that moved since the record, so a new one copies only them."""

    gains: Integers
    trees: Integers
    chosen: Flags
    best: Flags
    changes: Integers
    changed: Flags
    calendar: Calendar
    generator: Integers
    tally: Integers


def lists_of(graph: Graph, k: int, at_most: bool, unit: float) -> Lists:
    rows = rows_of(graph)
    weights = np.rint(rows.weights / unit).astype(np.int64)
    vertex_weights = np.rint(rows.vertex_weights / unit).astype(np.int64)
    trees, tenures = trees_of(vertex_weights), longest_tenures(LIST_BASES)
    return Lists(rows.starts, rows.neighbours, weights, vertex_weights, trees, tenures, k, at_most)


class SparseWalk:
    """One search in progress. How its moves are split between calls changes nothing."""

    def __init__(self, lists: Lists, start: Integers, seed: int) -> None:
        self._lists, self._state = lists, _empty_state(lists, seed)
        _begin(lists, self._state, np.array(start, np.int64))

    @property
    def best(self) -> Integers:
        return np.flatnonzero(self._state.best)

    @property
    def score(self) -> int:
        """The value of `best`, in the units of the integer weights."""
        return int(self._state.tally[RECORD])

    def advance(self, moves: int) -> None:
        _advance(self._lists, self._state, moves)


class Growth:
    """Grows subsets greedily from single vertices, each at the cost of its own edges alone."""

    def __init__(self, lists: Lists, seed: int) -> None:
        self._lists, self._state = lists, _empty_state(lists, seed)

    def around(self, vertex: int) -> tuple[Integers, int]:
        """k vertices, and their value in the units of the integer weights."""
        subset = np.full(self._lists.k, vertex, np.int64)
        return subset, _grow(self._lists, self._state, subset)


def _empty_state(lists: Lists, seed: int) -> State:
    n = len(lists.vertex_weights)
    return State(
        gains=lists.vertex_weights.copy(),
        trees=lists.empty_trees.copy(),
        chosen=np.zeros(n, np.bool_),
        best=np.zeros(n, np.bool_),
        changes=np.empty(n, np.int32),
        changed=np.zeros(n, np.bool_),
        calendar=empty_calendar(n),
        generator=generator_of(seed),
        tally=np.zeros(5, np.int64),
    )


@loop_kernel
def _begin(lists: Lists, state: State, start: Integers) -> None:
    for vertex in start:
        _flip(lists, state, vertex)
        _release(state, vertex)
        state.best[vertex] = True
    state.tally[RECORD] = state.tally[VALUE]


@loop_kernel
def _grow(lists: Lists, state: State, subset: Integers) -> int:
    """Fill `subset` from its first vertex, then put the state back as it was."""
    for place in range(len(subset)):
        if place:
            subset[place] = _pick(state, int64(OUTSIDE))
        _flip(lists, state, subset[place])
    value = state.tally[VALUE]
    for vertex in subset:
        _flip(lists, state, vertex)
    for vertex in subset:
        _release(state, vertex)
    return value


@loop_kernel
def _advance(lists: Lists, state: State, moves: int) -> None:
    tally = state.tally
    for move in range(tally[MOVES], tally[MOVES] + moves):
        side, flips = _plan(lists, state)
        for _ in range(flips):
            vertex = _pick(state, side)
            _flip(lists, state, vertex)
            side = 1 - side
            _book(lists, state, vertex, side, move)
            _note_change(state, vertex)
        _release_due(state, move)
        if tally[VALUE] > tally[RECORD]:
            _keep_as_best(state)
    tally[MOVES] += moves


@step_kernel
def _plan(lists: Lists, state: State) -> tuple[int, int]:
    """The side to take from first, and how many vertices move: none if they are all tabu."""
    add, drop = largest_key(state.trees, int64(OUTSIDE)), largest_key(state.trees, int64(INSIDE))
    full = state.tally[SIZE] == lists.k
    if lists.at_most and (not full or drop > 0 or add == ABSENT):
        if drop > add or full:
            return INSIDE, int64(drop != ABSENT)
        return OUTSIDE, int64(add != ABSENT)
    coin = draw(state.generator) >> 8 & 1
    return coin, 0 if min(add, drop) == ABSENT else 2


@step_kernel
def _pick(state: State, side: int) -> int:
    """The best vertex to take from a side. Ties are broken at random."""
    first_leaf = _first_leaf(state)
    return largest_leaf(state.trees, side, first_leaf, draw(state.generator)) - first_leaf


@step_kernel
def _flip(lists: Lists, state: State, vertex: int) -> None:
    """Move a vertex to the other side, where it is tabu until released."""
    gains, trees, chosen, first_leaf = state.gains, state.trees, state.chosen, _first_leaf(state)
    sign = -1 if chosen[vertex] else 1
    set_key(trees, int64(chosen[vertex]), first_leaf + vertex, int64(ABSENT))
    chosen[vertex] = sign > 0
    state.tally[SIZE] += sign
    state.tally[VALUE] += sign * gains[vertex]
    for edge in range(lists.starts[vertex], lists.starts[vertex + 1]):
        other = lists.neighbours[edge]
        gains[other] += sign * lists.weights[edge]
        side = int64(chosen[other])
        if trees[side, first_leaf + other] != ABSENT:
            set_key(trees, side, first_leaf + other, -gains[other] if side else gains[other])


@step_kernel
def _book(lists: Lists, state: State, vertex: int, side: int, move: int) -> None:
    """Draw the tenure of a vertex that has joined a side. Within a swap, the size is off by one."""
    size = state.tally[SIZE]
    room = min(size, lists.k) if side == INSIDE else len(state.chosen) - max(size, 1)
    longest = longest_tenure(lists.tenures, move, side, room)
    sooner = draw(state.generator) % choices_of_tenure(longest)
    book_release(state.calendar, vertex, move, longest, sooner)


@step_kernel
def _release_due(state: State, move: int) -> None:
    vertex = take_due(state.calendar, move)
    while vertex >= 0:
        _release(state, int64(vertex))
        vertex = state.calendar.following[vertex]


@step_kernel
def _release(state: State, vertex: int) -> None:
    side, gain = int64(state.chosen[vertex]), state.gains[vertex]
    set_key(state.trees, side, _first_leaf(state) + vertex, -gain if side else gain)


@step_kernel
def _note_change(state: State, vertex: int) -> None:
    if not state.changed[vertex]:
        state.changed[vertex], state.changes[state.tally[CHANGES]] = True, vertex
        state.tally[CHANGES] += 1


@step_kernel
def _keep_as_best(state: State) -> None:
    for place in range(state.tally[CHANGES]):
        vertex = state.changes[place]
        state.best[vertex], state.changed[vertex] = state.chosen[vertex], False
    state.tally[RECORD], state.tally[CHANGES] = state.tally[VALUE], 0


@step_kernel
def _first_leaf(state: State) -> int:
    """The node of vertex 0, in either tree."""
    return state.trees.shape[1] - len(state.gains)
