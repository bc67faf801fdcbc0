"""Improve a subset by a tabu search of swaps within a pool of borderline points."""

import math

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.bounds.plane import Plane
from methods.points.core import Core, borderline, largest
from methods.points.subsets.incumbent import Incumbent
from methods.runtime.compiled import kernel

# Points on each side of a pool, and the moves for each point in it.
POOL, MOVES_PER_POINT = 64, 2
# A point that has left stays out for up to this many moves; one that has come in stays for fewer.
TENURE_OUT, TENURE_IN = 14, 4


def round_and_swap(plane: Plane, incumbent: Incumbent, rng: np.random.Generator) -> None:
    """Offer the subset nearest to x, improved among the points nearest to the threshold."""
    core = plane.core
    fractional = (core.x > 0) & (core.x < 1)
    side = max(POOL, 2 * int(fractional.sum()))
    part = core.only(fractional | borderline(core.x, plane.gradient, side))
    rounded = part.at(largest(part.x, part.need))
    offer(swapped(rounded, rng, min(side, 4 * POOL)), incumbent)


def descend(core: Core, rng: np.random.Generator) -> Core:
    """From a core that is at a subset, swap in one pool after another while that gains."""
    while (better := swapped(core, rng, POOL)).value > core.value + core.rounding(0):
        core = better
    return core


def swapped(core: Core, rng: np.random.Generator, side: int) -> Core:
    """One tabu search among the `side` best outsiders and as many of the worst members."""
    gradient = core.gradient
    pool = np.flatnonzero(borderline(core.x, gradient, side))
    D, x = core.distances.block(pool, pool), core.x.copy()
    x[pool] = tabu_search(D, gradient[pool], x[pool], MOVES_PER_POINT * len(pool), rng)
    return core.moved(x)


def offer(core: Core, incumbent: Incumbent) -> None:
    """Offer the subset that the core is at."""
    incumbent.offer(core.subset(np.flatnonzero(core.x)), core.value, core.rounding(0))


def tabu_search(D: Floats, g: Floats, x: Floats, moves: int, rng: np.random.Generator) -> Floats:
    """The best subset met in this many moves from x, whose gradient is g."""
    members, others = np.flatnonzero(x), np.count_nonzero(x == 0)
    if not len(members) or not others:
        return x
    # Some point on each side must stay free to move.
    longest = np.array([[min(TENURE_IN, len(members))], [min(TENURE_OUT, others)]])
    _walk(D, g.copy(), members, rng.integers(0, longest, (2, moves)))
    best = np.zeros(len(x))
    best[members] = 1
    return best


@kernel
def _walk(D: Floats, g: Floats, best: Integers, tenures: Integers) -> None:
    """Add the best outsider and drop the worst member, over and over. Overwrites `best`."""
    members, moves = best.copy(), tenures.shape[1]
    barred, held = np.zeros(len(g), np.int64), np.zeros(len(members), np.int64)
    for member in members:
        barred[member] = moves
    gain = record = 0.0
    for move in range(moves):
        i, top = -1, -math.inf
        for a in range(len(g)):
            if g[a] > top and barred[a] <= move:
                i, top = a, g[a]
        place, least = -1, math.inf
        for p in range(len(members)):
            a = members[p]
            loss = g[a] + D[i, a] - D[a, a] / 2
            if loss < least and held[p] <= move:
                place, least = p, loss
        j, members[place] = members[place], i
        gain += top + D[i, i] / 2 - least
        barred[i], barred[j] = moves, move + 1 + tenures[1, move]
        held[place] = move + 1 + tenures[0, move]
        for a in range(len(g)):
            g[a] += D[i, a] - D[j, a]
        if gain > record:
            record = gain
            for p in range(len(members)):
                best[p] = members[p]
