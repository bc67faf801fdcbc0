"""A swap tabu search that never leaves the quotas of the groups. It maximises over exactly k.

A swap within a group is always allowed. One between groups is, if the first is above its least and
the second below its most. The vertices in no group make up one more, whose quota is 0..k.

A move scans all vertices. It picks one end of a swap as if the two shared no edge, and the other
exactly. The ends take turns at random, since each order overlooks swaps that the other finds.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.runtime.compiled import loop_kernel, step_kernel

NOBODY = -1
# A vertex stays out, or in, for up to this many moves after it has moved, and never so long that
# more than a third of its side is barred. Longer tenures leave a basin sooner, and search it less.
LONGEST_OUT, LONGEST_IN = 16, 6
# Every so many moves a random vertex enters. That ends the cycles which small groups allow.
MOVES_PER_KICK = 50


class Quotas(NamedTuple):
    """The group of each vertex, and the least and the most of each group."""

    group_of: Integers
    lows: Integers
    highs: Integers


class _Rows(NamedTuple):
    starts: Integers
    neighbours: Integers
    weights: Floats


class _State(NamedTuple):
    """`values` are those of `chosen` and of `best`. `ends` is room for a number for each group."""

    chosen: Flags
    gains: Floats
    counts: Integers
    barred_until: Integers
    best: Flags
    values: Floats
    ends: Floats


class QuotaWalk:
    """Starts from as much of `start` as the quotas allow, filled up greedily."""

    def __init__(
        self, graph: Graph, k: int, quotas: Quotas, start: Flags, rng: np.random.Generator
    ) -> None:
        n, count, matrix = graph.n, len(quotas.lows), graph.adjacency
        starts, columns = (part.astype(np.int64) for part in (matrix.indptr, matrix.indices))
        self._rows, self._quotas, self._rng = _Rows(starts, columns, matrix.data), quotas, rng
        self._tenures = min(LONGEST_OUT, (n - k) // 3 + 2), min(LONGEST_IN, k // 3 + 2)
        self._moves = 0
        self._state = _State(
            chosen=np.zeros(n, bool),
            gains=graph.vertex_weights.copy(),
            counts=np.zeros(count, np.int64),
            barred_until=np.zeros(n, np.int64),
            best=np.zeros(n, bool),
            values=np.zeros(2),
            ends=np.zeros(count),
        )
        _fill(self._rows, quotas, self._state, start, k)

    @property
    def best(self) -> Integers:
        return np.flatnonzero(self._state.best)

    @property
    def score(self) -> float:
        return float(self._state.values[1])

    def advance(self, moves: int) -> None:
        draws = self._rng.random((moves, 4))
        _advance(self._rows, self._quotas, self._state, draws, self._moves, *self._tenures)
        self._moves += moves


@loop_kernel
def _fill(rows: _Rows, quotas: Quotas, state: _State, start: Flags, k: int) -> None:
    """Adding any vertex that leaves room for what the groups are owed ends in a feasible subset."""
    spare = k
    for low in quotas.lows:
        spare -= low
    for _ in range(k):
        pick = NOBODY
        for v in range(len(start)):
            group = quotas.group_of[v]
            most = quotas.highs[group] if spare else quotas.lows[group]
            if state.chosen[v] or state.counts[group] >= most:
                continue
            if pick == NOBODY or (start[v], state.gains[v]) > (start[pick], state.gains[pick]):
                pick = v
        group = quotas.group_of[pick]
        spare -= state.counts[group] >= quotas.lows[group]
        _flip(rows, quotas, state, pick)
    _keep(state)


@loop_kernel
def _advance(
    rows: _Rows,
    quotas: Quotas,
    state: _State,
    draws: Floats,
    done: int,
    longest_out: int,
    longest_in: int,
) -> None:
    n = len(state.chosen)
    for step in range(len(draws)):
        move, offset = done + step + 1, int(draws[step, 0] * n)
        leaves = draws[step, 1] < 0.5
        if move % MOVES_PER_KICK:
            first = _first_end(quotas, state, leaves, move, offset)
        else:
            first, leaves = offset, state.chosen[offset]
        if first == NOBODY:
            continue
        _flip(rows, quotas, state, first)
        second = _second_end(quotas, state, first, move, offset)
        _flip(rows, quotas, state, second)
        left, entered = (first, second) if leaves else (second, first)
        state.barred_until[left] = move + 1 + int(draws[step, 2] * longest_out)
        state.barred_until[entered] = move + 1 + int(draws[step, 3] * longest_in)
        if state.values[0] > state.values[1]:
            _keep(state)


@step_kernel
def _first_end(quotas: Quotas, state: _State, leaves: bool, move: int, offset: int) -> int:
    """The vertex that leaves, or else enters, in the swap that promises most."""
    n, sign, ends = len(state.chosen), -1.0 if leaves else 1.0, state.ends
    ends[:] = -np.inf
    across = -np.inf
    for v in range(n):
        if state.chosen[v] != leaves and state.barred_until[v] <= move:
            group = quotas.group_of[v]
            ends[group] = max(ends[group], -sign * state.gains[v])
    for group in range(len(ends)):
        if _has_room(quotas, state, group, not leaves):
            across = max(across, ends[group])
    for group in range(len(ends)):
        if _has_room(quotas, state, group, leaves):
            ends[group] = max(ends[group], across)
    pick, most = NOBODY, -np.inf
    for place in range(offset, offset + n):  # ties go to whichever comes first from `offset`
        v = place - n if place >= n else place
        if state.chosen[v] == leaves and state.barred_until[v] <= move:
            promise = sign * state.gains[v] + ends[quotas.group_of[v]]
            if promise > most:
                pick, most = v, promise
    return pick


@step_kernel
def _second_end(quotas: Quotas, state: _State, first: int, move: int, offset: int) -> int:
    """The best vertex to complete the swap. If there is none, `first` itself undoes it."""
    n, leaves, own = len(state.chosen), state.chosen[first], quotas.group_of[first]
    may_cross = quotas.lows[own] <= state.counts[own] <= quotas.highs[own]
    pick, most, sign = first, -np.inf, -1.0 if leaves else 1.0
    for place in range(offset, offset + n):
        v = place - n if place >= n else place
        if sign * state.gains[v] <= most or state.chosen[v] != leaves:
            continue
        group = quotas.group_of[v]
        allowed = group == own or (may_cross and _has_room(quotas, state, group, leaves))
        if allowed and v != first and state.barred_until[v] <= move:
            pick, most = v, sign * state.gains[v]
    return pick


@step_kernel
def _has_room(quotas: Quotas, state: _State, group: int, to_leave: bool) -> bool:
    count = state.counts[group]
    return count > quotas.lows[group] if to_leave else count < quotas.highs[group]


@step_kernel
def _flip(rows: _Rows, quotas: Quotas, state: _State, v: int) -> None:
    sign = -1 if state.chosen[v] else 1
    state.chosen[v] = sign > 0
    state.counts[quotas.group_of[v]] += sign
    state.values[0] += sign * state.gains[v]
    for entry in range(rows.starts[v], rows.starts[v + 1]):
        state.gains[rows.neighbours[entry]] += sign * rows.weights[entry]


@step_kernel
def _keep(state: _State) -> None:
    state.values[1] = state.values[0]
    for v in range(len(state.chosen)):
        state.best[v] = state.chosen[v]
