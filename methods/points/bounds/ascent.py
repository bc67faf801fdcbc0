"""Maximise the relaxation by moving weight between two points at a time, as SMO does for an SVM.

Where D is not stored, the steps stay within a working set of borderline points, and the gradient
of all the others is brought up to date afterwards.
"""

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.bounds.plane import Plane
from methods.points.bounds.quotas import Quotas
from methods.points.bounds.steps import level_out
from methods.points.core import GRID, Core, borderline
from methods.points.distances import Stored
from methods.runtime.context import Context

# The ascent ends once its excess is this share of the gap, which fixes nearly all that can be.
PRECISION = 0.01
# Points on each side of a working set. A larger one saves updates, and takes slower steps.
LEAST_WORKING, MOST_WORKING = 96, 512
# Steps for each point of the working set, and entries of D read, between two looks at the bound.
STEPS_PER_POINT, MOST_ENTRIES = 8, 2**24
# Gradients are levelled no further than this share of the distances: x moves on a grid.
FINEST = 8 / GRID


def is_converged(plane: Plane, cutoff: float) -> bool:
    return plane.bound <= cutoff or plane.excess <= PRECISION * (plane.bound - cutoff)


def ascend(plane: Plane, cutoff: float, context: Context) -> Plane:
    """Climb until more steps would gain little."""
    while not is_converged(plane, cutoff) and (higher := climb(plane, cutoff)) is not plane:
        context.check_time()
        plane = higher
    return plane


def climb(plane: Plane, cutoff: float) -> Plane:
    """One round of steps. It returns the same plane if no step helps."""
    excess = min(PRECISION * (plane.bound - cutoff), plane.excess / 2)
    higher = stepped(plane.core, plane.shift.u, plane.quotas, plane.gradient, excess)
    return plane if higher is plane.core else Plane(higher, plane.shift, plane.quotas)


def stepped(core: Core, u: Floats, quotas: Quotas, gradient: Floats, excess: float) -> Core:
    """Step from the core's x, which has this `gradient`, until at most `excess` is left."""
    x, totals = core.x.copy(), quotas.totals(core.x)
    level = max(excess / min(core.need, len(x) - core.need), FINEST * core.distances.reach)
    near: Integers
    if isinstance(core.distances, Stored):
        near, D = np.arange(len(x)), core.distances.matrix
    else:
        near = _working_set(core, quotas, gradient)
        D = core.distances.block(near, near)
    steps = min(STEPS_PER_POINT * len(D), MOST_ENTRIES // len(D))
    part, limits = x[near], (quotas.table, quotas.homes[near], totals)
    level_out(D, u[near], limits, part, gradient[near], level, steps)
    x[near] = part
    return core.moved(x)


def _working_set(core: Core, quotas: Quotas, gradient: Floats) -> Integers:
    x = core.x
    fractional = np.count_nonzero(x > 0) - np.count_nonzero(x == 1)
    side = min(max(LEAST_WORKING, 2 * int(fractional), core.need // 8), MOST_WORKING)
    if quotas.are_plain:
        return np.flatnonzero(borderline(x, gradient, side))
    best, way = quotas.best(gradient), -x
    near = borderline(x, core.priced(gradient, best), side)
    # The quotas may block those, but never the way to the best subset.
    way[best] += 1
    near[np.flatnonzero(way)[: 4 * MOST_WORKING]] = True
    return np.flatnonzero(near)
