"""Maximise the relaxation by moving weight between two points at a time, as SMO does for an SVM.

Where D is not stored, the steps stay within a working set of borderline points, and the gradient
of all the others is brought up to date afterwards.
"""

import math

import numpy as np

from ksubgraph.core.arrays import Flags, Floats
from methods.points.bounds.plane import Plane
from methods.points.core import GRID, borderline
from methods.points.distances import Stored
from methods.runtime.compiled import kernel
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
    core, u = plane.core, plane.shift.u
    x, g = core.x.copy(), plane.gradient.copy()
    fractional = int(np.count_nonzero(x % 1))
    # No pair's gradients differ by more than `level` in the end, so the excess is that small too.
    wanted = min(PRECISION * (plane.bound - cutoff), plane.excess) / 2
    level = max(wanted / max(min(core.need, fractional), 4), FINEST * core.distances.reach)
    if isinstance(core.distances, Stored):
        steps = min(STEPS_PER_POINT * len(x), MOST_ENTRIES // len(x))
        _level(core.distances.matrix, u, plane.free, x, g, level, steps)
    else:
        side = min(max(LEAST_WORKING, 2 * fractional, core.need // 8), MOST_WORKING)
        near = np.flatnonzero(borderline(x, g, plane.free, side))
        D, part = core.distances.block(near, near), x[near]
        _level(D, u[near], plane.free[near], part, g[near], level, STEPS_PER_POINT * len(near))
        x[near] = part
    higher = core.moved(x)
    return plane if higher is core else Plane(higher, plane.shift, plane.free)


@kernel
def _level(
    D: Floats, u: Floats, free: Flags, x: Floats, g: Floats, level: float, steps: int
) -> None:
    """Give weight to the point of the largest gradient, from the one that makes f rise most."""
    for _ in range(steps):
        i, top = -1, -math.inf
        for a in range(len(x)):
            if g[a] > top and x[a] < 1 and free[a]:
                i, top = a, g[a]
        j, best, length = -1, 0.0, 0.0
        for a in range(len(x)):
            if x[a] > 0 and top - g[a] > level and free[a]:
                slope = top - g[a]
                curvature = max(2 * D[i, a] - D[i, i] - D[a, a] + u[i] + u[a], slope / GRID)
                t = min(slope / curvature, 1 - x[i], x[a])
                if (rise := slope * slope / curvature) > best and t * GRID >= 1:
                    j, best, length = a, rise, t
        if j < 0:
            return
        t = math.floor(length * GRID) / GRID
        x[i] += t
        x[j] -= t
        for a in range(len(x)):
            g[a] += t * (D[i, a] - D[j, a])
        g[i] -= t * u[i]
        g[j] += t * u[j]
