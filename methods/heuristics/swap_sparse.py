"""The swap tabu search on adjacency lists: a move costs O(degree x log n), whatever n and k are.

Two trees hold the vertices that are not tabu: tree 0 the gains of those that may enter, and
tree 1 the negated gains of those that may leave. The children of node p are 8p + 8 to 8p + 15, one
cache line, and p holds their maximum. Nodes 0 to 7 are the top, and the vertices are the last n.
A swap is the best add followed by the best drop, or the other way round.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Integers
from methods.heuristics.rows import rows_of
from methods.heuristics.tenures import CALENDAR, LIST_BASES, ROOMIEST, STEP_BITS, longest_tenures
from methods.runtime.compiled import kernel

# Any subset's value within this size leaves room for ABSENT, the key of a vertex not in a tree.
LARGEST_VALUE = 2**61
ABSENT = -(2**62)
MOVES, RANDOM_STATE, SIZE, VALUE, RECORD, CHANGES = range(6)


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
    """`changes` lists the vertices that moved since the record, so a new record copies only them.

    `tally` holds the moves made, the random number, the subset's size and value, the record, and
    the length of `changes`.
    Each day of `calendar` heads a linked list, through `later`, of the vertices that it sets free.
    """

    gains: Integers
    trees: Integers
    chosen: Flags
    best: Flags
    changes: Integers
    changed: Flags
    calendar: Integers
    later: Integers
    tally: Integers


def lists_of(graph: Graph, k: int, at_most: bool, unit: float) -> Lists:
    rows = rows_of(graph)
    weights = np.rint(rows.weights / unit).astype(np.int64)
    vertex_weights = np.rint(rows.vertex_weights / unit).astype(np.int64)
    inner = graph.n // 7
    trees = np.full((2, 8 * inner + 8), ABSENT)
    trees[0, trees.shape[1] - graph.n :] = vertex_weights
    _fill(trees[0])
    tenures = longest_tenures(LIST_BASES)
    return Lists(rows.starts, rows.neighbours, weights, vertex_weights, trees, tenures, k, at_most)


class SparseWalk:
    """One search in progress. How its moves are split between calls changes nothing."""

    def __init__(self, lists: Lists, start: Integers, random_state: int) -> None:
        self._lists, self._state = lists, _empty_state(lists, random_state)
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

    def __init__(self, lists: Lists, random_state: int) -> None:
        self._lists, self._state = lists, _empty_state(lists, random_state)

    def around(self, vertex: int) -> tuple[Integers, int]:
        """k vertices, and their value in the units of the integer weights."""
        subset = np.full(self._lists.k, vertex, np.int64)
        return subset, _grow(self._lists, self._state, subset)


def _empty_state(lists: Lists, random_state: int) -> State:
    n = len(lists.vertex_weights)
    return State(
        gains=lists.vertex_weights.copy(),
        trees=lists.empty_trees.copy(),
        chosen=np.zeros(n, np.bool_),
        best=np.zeros(n, np.bool_),
        changes=np.empty(n, np.int32),
        changed=np.zeros(n, np.bool_),
        calendar=np.full(CALENDAR, -1),
        later=np.empty(n, np.int32),
        tally=np.array([0, random_state, 0, 0, 0, 0]),
    )


@kernel
def _begin(lists: Lists, state: State, start: Integers) -> None:
    for vertex in start:
        _flip(lists, state, vertex)
        _release(state, vertex)
        state.best[vertex] = True
    state.tally[RECORD] = state.tally[VALUE]


@kernel
def _grow(lists: Lists, state: State, subset: Integers) -> int:
    """Fill `subset` from its first vertex, then put the state back as it was."""
    for place in range(len(subset)):
        if place:
            subset[place] = _pick(state, int64(0))
        _flip(lists, state, subset[place])
    value = state.tally[VALUE]
    for vertex in subset:
        _flip(lists, state, vertex)
    for vertex in subset:
        _release(state, vertex)
    return value


@kernel
def _advance(lists: Lists, state: State, moves: int) -> None:
    _, trees, chosen, best, changes, changed, calendar, later, tally = state
    for move in range(tally[MOVES], tally[MOVES] + moves):
        add = drop = ABSENT
        for node in range(8):
            add, drop = max(add, trees[0, node]), max(drop, trees[1, node])
        # `side` is the tree to take from first.
        if lists.at_most and (tally[SIZE] < lists.k or drop > 0 or add == ABSENT):
            side, flips = int64(drop > add or tally[SIZE] == lists.k), 1
        else:
            side, flips = _draw(tally) >> 8 & 1, 2
        if (drop if side else add) == ABSENT or (flips == 2 and min(add, drop) == ABSENT):
            flips = 0

        for _flips in range(flips):
            vertex = _pick(state, side)
            _flip(lists, state, vertex)
            side = 1 - side
            room = min(tally[SIZE], lists.k) if side else len(chosen) - max(tally[SIZE], 1)
            step = (move >> STEP_BITS) % len(lists.tenures)
            longest = lists.tenures[step, side, min(room, ROOMIEST)]
            tenure = longest - _draw(tally) % (longest // 2 + 2)
            day = (move + max(tenure, min(longest, 1))) % CALENDAR
            later[vertex], calendar[day] = calendar[day], vertex
            if not changed[vertex]:
                changed[vertex], changes[tally[CHANGES]] = True, vertex
                tally[CHANGES] += 1
        vertex, calendar[move % CALENDAR] = calendar[move % CALENDAR], -1
        while vertex >= 0:
            _release(state, vertex)
            vertex = later[vertex]

        if tally[VALUE] > tally[RECORD]:
            for place in range(tally[CHANGES]):
                best[changes[place]], changed[changes[place]] = chosen[changes[place]], False
            tally[RECORD], tally[CHANGES] = tally[VALUE], 0
    tally[MOVES] += moves


@kernel
def _flip(lists: Lists, state: State, vertex: int) -> None:
    """Move a vertex to the other side, where it is tabu until released."""
    gains, trees, chosen = state.gains, state.trees, state.chosen
    first_leaf = trees.shape[1] - len(gains)
    sign = -1 if chosen[vertex] else 1
    _set_key(trees, int64(chosen[vertex]), first_leaf + vertex, int64(ABSENT))
    chosen[vertex] = sign > 0
    state.tally[SIZE] += sign
    state.tally[VALUE] += sign * gains[vertex]
    for edge in range(lists.starts[vertex], lists.starts[vertex + 1]):
        other = lists.neighbours[edge]
        gains[other] += sign * lists.weights[edge]
        side = int64(chosen[other])
        if trees[side, first_leaf + other] != ABSENT:
            _set_key(trees, side, first_leaf + other, -gains[other] if side else gains[other])


@kernel
def _release(state: State, vertex: int) -> None:
    side, gain = int64(state.chosen[vertex]), state.gains[vertex]
    leaf = state.trees.shape[1] - len(state.gains) + vertex
    _set_key(state.trees, side, leaf, -gain if side else gain)


@kernel
def _set_key(trees: Integers, side: int, node: int, key: int) -> None:
    old, trees[side, node] = trees[side, node], key
    while node >= 8:
        parent = (node >> 3) - 1
        above = trees[side, parent]
        if key < above:
            if old < above:
                break
            for sibling in range(8):
                key = max(key, trees[side, uint64((node & -8) + sibling)])
        if key == above:
            break
        trees[side, parent] = key
        node, old = parent, above


@kernel
def _pick(state: State, side: int) -> int:
    """A vertex with the largest key in a tree; ties are broken at random on the way down."""
    trees = state.trees
    first_leaf = trees.shape[1] - len(state.gains)
    node, random_state = -1, _draw(state.tally)
    while node < first_leaf:
        children = 8 * node + 8
        node = children + (random_state & 7)
        for turn in range(1, 8):
            child = children + ((random_state + turn) & 7)
            if trees[side, child] > trees[side, node]:
                node = child
        random_state >>= 3
    return node - first_leaf


@kernel
def _fill(tree: Integers) -> None:
    for node in range(len(tree) - 1, 7, -1):
        tree[(node >> 3) - 1] = max(tree[(node >> 3) - 1], tree[node])


@kernel
def _draw(tally: Integers) -> int:
    tally[RANDOM_STATE] = tally[RANDOM_STATE] * 48271 % 2147483647
    return tally[RANDOM_STATE]
