"""Choose a shift for each point, so that the relaxation's maximum is least.

That is the dual of the semidefinite relaxation. Only the borderline points are *tuned*, by Newton's
method on a barrier. Each of the others gets a positive shift, which costs nothing while it keeps
the point clear of the threshold, and lets the tuned points have lower ones.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, lapack

from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.points.bounds.concavity import Condensed, centred, certified, condense
from methods.points.bounds.plane import Plane, Shift
from methods.points.core import Core, largest
from methods.points.distances import EPSILON, MOST_STORED, Stored
from methods.runtime.context import Context

# A shift of twice a point's distance from the threshold would bring it there. The threshold moves.
SHARE_OF_SLACK = 1.5
# The barrier ends once it costs this share of the gap. Closer to singular, fewer points are fixed.
BARRIER_SHARE, BARRIER_FALL, MOST_STEPS = 0.1, 4, 60


class Effort(NamedTuple):
    tuned: int
    landmarks: int


class Landmarks(NamedTuple):
    """What a proof needs to repeat `condense`."""

    landmarks: Integers
    tuned: Integers
    Z: Floats


def tighter_shift(
    plane: Plane, cutoff: float, effort: Effort, context: Context
) -> tuple[Shift, Landmarks | None] | None:
    """A concave shift with its evidence, or None if rounding spoils the attempt."""
    core, gap = plane.core, plane.bound - cutoff
    nearness = plane.nearness()
    tuned = np.sort(largest(nearness, effort.tuned))
    u = np.maximum(SHARE_OF_SLACK * plane.slack(), gap / len(core))
    keep = np.zeros(len(core), bool)
    keep[tuned] = True
    landmarks, limit = largest(nearness, effort.landmarks), None
    try:
        if not keep.all():
            limit = condense(core.distances, landmarks, tuned, u, context)
        part = _rounded_outside(_without_quotas(plane), keep)
        u[tuned] = _tune(part, limit, plane.bound, cutoff, context)
    except LinAlgError:
        return None
    if limit is None or (isinstance(core.distances, Stored) and len(core) <= MOST_STORED):
        return (shift, None) if (shift := certified(core.distances.stored(), u, context)) else None
    sizes = np.abs(np.diag(limit.E) + u[tuned]).sum()
    u[tuned] += 2 * (limit.rounding + 2 * (len(tuned) + 8) * EPSILON * sizes)
    return Shift(u, np.zeros(len(u))), Landmarks(landmarks, tuned, limit.Z)


def _without_quotas(plane: Plane) -> Core:
    """A core with the same maximum, where prices stand in for the quotas."""
    core = plane.core
    if not core.rules:
        return core
    prices = np.asarray(plane.prices())
    return replace(core, rules=None, c=core.c - prices, banked=core.banked + float(prices @ core.x))


def _rounded_outside(core: Core, keep: Flags) -> Core:
    """The core of the tuned points, with the others where x has them or nearly has them."""
    chosen = ~keep & (core.x > 0.5)
    if not 0 < core.need - chosen.sum() < keep.sum():
        raise LinAlgError("the tuned points leave no choice")
    return core.fixed(chosen, keep).stored()


def _tune(
    core: Core, limit: Condensed | None, bound: float, cutoff: float, context: Context
) -> Floats:
    """Minimise max f_u - mu log det(E + diag(u)) for falling mu, with x free of its box."""
    assert isinstance(core.distances, Stored)
    D, reach, m = core.distances.matrix, core.distances.reach, len(core)
    # Without a limit from other points, M itself must stay definite.
    E = centred(D, np.zeros(m), reach) if limit is None else limit.E
    gradient, gap = core.gradient, bound - cutoff
    u = 2 * np.abs(gradient - np.median(gradient[largest(-np.abs(core.x - 0.5), 3)])) + gap / 2
    mu, Q = gap / m, _inverse(E + np.diag(u))
    K = E if limit is None else centred(D, np.zeros(m), reach)
    for _ in range(MOST_STEPS):
        context.check_time()
        P = Q if limit is None else _inverse(K + np.diag(u))
        ones = P.sum(axis=0)
        P = P - np.outer(ones, ones / ones.sum())  # the inverse among directions that keep the sum
        g = gradient + u * (0.5 - core.x)
        g -= g.mean()
        x = core.x + (step := P @ g)
        relaxed = core.value + (u @ (core.x - core.x**2) + g @ step) / 2
        if relaxed < cutoff - gap / 100:
            break
        slope = (x - x * x) / 2 - mu * np.diag(Q)
        curvature = mu * Q * Q + P * np.outer(0.5 - x, 0.5 - x)
        direction = -cho_solve(cho_factor(curvature, check_finite=False), slope)
        decrement = float(-slope @ direction) / mu
        u, Q = _step_inside(E, u, direction, 1 if decrement < m else np.sqrt(m / decrement))
        if decrement < m / 8:
            if mu * m < BARRIER_SHARE * max(relaxed - cutoff, gap / 100):
                break
            mu /= BARRIER_FALL
    return u


def _step_inside(E: Floats, u: Floats, direction: Floats, length: float) -> tuple[Floats, Floats]:
    """Step well short of where E + diag(u) turns singular, and invert it there."""
    while lapack.dpotrf(E + np.diag(u + 1.3 * length * direction))[1]:
        if (length := length * 0.6) < 1e-6:
            raise LinAlgError("no step stays definite")
    u = u + length * direction
    return u, _inverse(E + np.diag(u))


def _inverse(M: Floats) -> Floats:
    factor, failed = lapack.dpotrf(M)
    if failed or not np.isfinite(factor[-1, -1]):
        raise LinAlgError("the matrix is not definite")
    upper = lapack.dpotri(factor, overwrite_c=True)[0]
    return upper + np.triu(upper, 1).T
