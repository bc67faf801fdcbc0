"""Improve a subset by a tabu search of swaps within a pool of borderline points."""

import numpy as np

from ksubgraph.core.arrays import Flags
from methods.points.bounds.plane import Plane
from methods.points.bounds.quotas import rounded
from methods.points.core import Core, borderline
from methods.points.subsets.incumbent import Incumbent
from methods.points.subsets.tabu import clash_weight, tabu_search

# Points on each side of a pool, and the moves for each point in it.
POOL, MOVES_PER_POINT = 64, 2


def round_and_swap(plane: Plane, incumbent: Incumbent, rng: np.random.Generator) -> None:
    """Offer the subset nearest to x, improved among the points nearest to the threshold."""
    core = plane.core
    if core.rules and len(core.rules.apart):  # they may push the best subset far from x
        offer(descend(rounded(core, core.x), rng), incumbent)
        return
    fractional = (core.x > 0) & (core.x < 1)
    side = max(POOL, 2 * int(fractional.sum()))
    part = core.only(fractional | borderline(core.x, core.priced(plane.gradient, plane.best), side))
    offer(swapped(rounded(part, part.x), rng, min(side, 4 * POOL)), incumbent)


def descend(core: Core, rng: np.random.Generator) -> Core:
    """From a core that is at a subset, swap in one pool after another while that gains."""
    while True:
        better = swapped(core, rng, POOL)
        if (-better.clashes, better.value) <= (-core.clashes, core.value + core.rounding(0)):
            return core
        core = better


def swapped(core: Core, rng: np.random.Generator, side: int) -> Core:
    """One tabu search among the `candidates`."""
    pool, x = candidates(core, side), core.x.copy()
    x[pool] = tabu_search(core.only(pool).stored(), MOVES_PER_POINT * int(pool.sum()), rng)
    return core.moved(x)


def candidates(core: Core, side: int) -> Flags:
    """The `side` best outsiders and worst members; and as many again, with clashes counted."""
    scores = core.priced(core.gradient, np.flatnonzero(core.x))
    pool = borderline(core.x, scores, side)
    if core.rules and (clashes := core.rules.clashes(core.x)).any():
        pool |= borderline(core.x, scores - clash_weight(core) * clashes, side)
    return pool


def offer(core: Core, incumbent: Incumbent) -> None:
    """Offer the subset that the core is at."""
    incumbent.offer(core.subset(np.flatnonzero(core.x)), core.value, core.rounding(0))
