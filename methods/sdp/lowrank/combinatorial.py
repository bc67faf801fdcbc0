"""Combinatorial search, for a node that needs only a few more vertices.

There the semidefinite bound is weak, and the shares of ksubgraph/proofs/counting.py are strong.
This is that module's search, compiled: with the candidates sorted by share, child p takes the
p-th and forgoes those before it.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.counting import half_stars
from ksubgraph.proofs.leaf import Subproblem
from methods.runtime.compiled import kernel

EXHAUSTED, PAUSED, FOUND = range(3)
# Random paths behind an estimate of the work: enough for its order of magnitude.
PROBES = 60


class Stack(NamedTuple):
    """Row r is the partial subset that needs r more vertices; `top[0]` is the row in hand."""

    candidates: Integers
    gains: Floats
    shares: Floats
    length: Integers
    place: Integers
    value: Floats
    top: Integers


class FewSearch:
    """A depth-first search that can be paused, so that its caller keeps the time."""

    def __init__(self, problem: Subproblem, cutoff: float) -> None:
        m, need = len(problem.free), problem.need
        self._W = np.ascontiguousarray(problem.W)
        self._stars = np.ascontiguousarray(half_stars(problem.W, need))
        table, column = (need + 2, m + 1), need + 2
        stack = self._stack = Stack(
            np.zeros(table, np.uint32),
            np.zeros(table),
            np.zeros(table),
            np.zeros(column, np.int64),
            np.zeros(column, np.int64),
            np.zeros(column),
            np.array([need]),
        )
        stack.candidates[need, :m], stack.gains[need, :m] = np.arange(m), problem.gains
        stack.length[need], stack.value[need] = m, problem.value
        _arrange(stack, self._stars, need, cutoff)
        self._need = need

    def estimated_work(self, cutoff: float, seed: int) -> float:
        """About how many candidates the whole search will see. Ask before it starts."""
        return _estimate(self._stack, self._W, self._stars, cutoff, seed)

    def advance(self, cutoff: float, work: int) -> int:
        """Go on until a subset above `cutoff` is FOUND, or `work` more candidates are seen."""
        return _advance(self._stack, self._W, self._stars, cutoff, work)

    @property
    def found(self) -> Integers:
        """The last subset found, as positions among the free vertices."""
        rows = np.arange(1, self._need + 1)
        return self._stack.candidates[rows, self._stack.place[rows] - 1]


@kernel
def _advance(stack: Stack, W: Floats, stars: Floats, cutoff: float, work: int) -> int:
    need, done, outcome = stack.top[0], 0, PAUSED
    while done < work and outcome == PAUSED:
        if need > len(stars):
            outcome = EXHAUSTED
        elif _hope(stack, need, stack.place[need]) <= cutoff:
            need += 1
        elif need == 1:
            stack.place[need] += 1
            outcome = FOUND
        else:
            done += _take(stack, W, stars, need, cutoff)
            need -= 1
    stack.top[0] = need
    return outcome


@kernel
def _estimate(stack: Stack, W: Floats, stars: Floats, cutoff: float, seed: int) -> float:
    """Knuth's estimate: follow random paths, each standing for all that it could have taken."""
    np.random.seed(seed)
    odds, total = np.empty(len(W)), 0.0
    for _ in range(PROBES):
        paths = 1.0
        for need in range(len(stars), 1, -1):
            # A child with more room above the cutoff has a much larger subtree.
            children, all_odds = 0, 0.0
            for child in range(len(odds)):
                room = _hope(stack, need, child) - cutoff
                if room <= 0:
                    break
                odds[child] = room * room
                all_odds += room * room
                children += 1
            if not all_odds > 0:
                break
            child, draw = 0, np.random.random() * all_odds
            while child < children - 1 and draw > odds[child]:
                draw -= odds[child]
                child += 1
            stack.place[need] = child
            paths *= all_odds / odds[child]
            total += paths * _take(stack, W, stars, need, cutoff)
    stack.place[len(stars)] = 0
    return total / PROBES


@kernel
def _hope(stack: Stack, need: int, child: int) -> float:
    """A bound on the subsets of this child and of those after it."""
    if child + need > stack.length[need]:
        return -np.inf
    hope = stack.value[need]
    for q in range(child, child + need):
        hope += stack.shares[need, q]
    return hope


@kernel
def _take(stack: Stack, W: Floats, stars: Floats, need: int, cutoff: float) -> int:
    """Fill the row below with the next child, and return the work that it took."""
    candidates, gains, child = stack.candidates, stack.gains, stack.place[need]
    stack.place[need] += 1
    taken, left = candidates[need, child], stack.length[need] - child - 1
    for q in range(np.uint64(left)):
        vertex = candidates[need - 1, q] = candidates[need, np.uint64(child + 1) + q]
        gains[need - 1, q] = gains[need, np.uint64(child + 1) + q] + W[taken, vertex]
    stack.value[need - 1], stack.length[need - 1] = stack.value[need] + gains[need, child], left
    return left + _arrange(stack, stars, need - 1, cutoff)


@kernel
def _arrange(stack: Stack, stars: Floats, need: int, cutoff: float) -> int:
    """Keep the candidates that can be in a subset above `cutoff`, by falling share.

    Returns how many times one was moved, as a measure of work.
    """
    candidates, gains, shares = stack.candidates[need], stack.gains[need], stack.shares[need]
    star, room = stars[need - 1], cutoff - stack.value[need]
    count, moves = stack.length[need], 0
    stack.place[need] = stack.length[need] = 0
    # First only the largest shares, which settle most states.
    for q in range(need):
        shares[q] = -np.inf
    for q in range(np.uint64(count)):
        share = gains[q] + star[candidates[q]]
        if share > shares[need - 1]:
            p = need - 1
            while p and shares[p - 1] < share:
                shares[p] = shares[p - 1]
                p -= 1
            shares[p] = share
    for q in range(need - 1):
        room -= shares[q]
    if shares[need - 1] <= room:
        return moves
    kept = 0
    for q in range(np.uint64(count)):
        vertex, gain = candidates[q], gains[q]
        share = gain + star[vertex]
        if share > room:
            p = kept
            while p and shares[p - 1] < share:
                candidates[p], gains[p], shares[p] = candidates[p - 1], gains[p - 1], shares[p - 1]
                p -= 1
            candidates[p], gains[p], shares[p] = vertex, gain, share
            moves += kept - p
            kept += 1
    stack.length[need] = kept
    return moves
