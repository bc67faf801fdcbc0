"""Show that M = diag(u) - D is positive semidefinite on the directions that keep the sum.

For a stored D that takes a Cholesky factor. Otherwise it takes *landmarks*. As D is of negative
type, -v'Dv >= -2 z'Dv + z'Dz for every z that sums to 0, here one that is 0 outside the landmarks.
If only the *tuned* points may have u <= 0, the worst v on all the others has a closed form. What
remains is a small matrix E with v'Mv >= w'(E + diag(u))w, where w is v on the tuned points.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, blas, cho_factor, cho_solve, cholesky, solve_triangular

from ksubgraph.core.arrays import Floats, Integers
from methods.points.bounds.plane import Shift
from methods.points.distances import EPSILON, Distances, Stored
from methods.runtime.context import Context

# Rows that are factorised, and points that are set against the landmarks, at a time.
BLOCK = 1024
# Repeated landmarks make their system singular without this share of its diagonal.
RIDGE = 1e-9
# The search for a matrix's lift starts at this share of its entries, and grows by this factor.
LEAST_LIFT, LIFT_GROWTH = 1e-8, 4


def centred(D: Floats, u: Floats, reach: float) -> Floats:
    """A new matrix that is M on the directions that keep the sum, and positive on the other."""
    M = -D
    M[np.diag_indices_from(M)] += u
    means = M.mean(axis=0)
    means -= (means.mean() + reach) / 2
    M -= means
    M -= means[:, None]
    return M


def certified(distances: Stored, u: Floats, context: Context) -> Shift | None:
    """The shift u, raised to allow for rounding; None if it is not concave."""
    M = centred(distances.matrix, u, distances.reach)
    lift = _rounding(M, distances)
    if not _factorise(M, context):
        return None
    inverse = solve_triangular(M, np.eye(len(M)), lower=True, check_finite=False)
    return Shift(u + 2 * lift, 1 / np.square(inverse).sum(axis=0), 8 * lift)


def lift_of(distances: Stored, context: Context) -> float:
    """A u for all points that makes any matrix concave. It is next to 0 for true distances."""
    lift, reach = 0.0, distances.reach
    while reach:
        M = centred(distances.matrix, np.full(len(distances.matrix), lift), reach)
        rounding = _rounding(M, distances)
        if _factorise(M, context):
            return lift + 2 * rounding
        lift = LIFT_GROWTH * lift or LEAST_LIFT * reach
    return 0.0


def _rounding(M: Floats, distances: Stored) -> float:
    """More than the norm of the errors in D, in centring it, and in factorising it."""
    sizes = np.abs(np.diag(M)).sum() + 8 * distances.reach
    return (len(M) + 8) * float(2 * EPSILON * sizes + distances.error)


def _factorise(M: Floats, context: Context) -> bool:
    """Overwrite the lower triangle with its Cholesky factor, if it has one."""
    for first in range(0, len(M), BLOCK):
        context.check_time()
        here, below = slice(first, first + BLOCK), slice(first + BLOCK, None)
        if first:
            M[first:, here] -= M[first:, :first] @ M[here, :first].T
        try:
            M[here, here] = L = cholesky(M[here, here], lower=True)
        except (LinAlgError, ValueError):
            return False
        if len(M) > first + BLOCK:
            M[below, here] = solve_triangular(L, M[below, here].T, lower=True).T
    return True


class Condensed(NamedTuple):
    """E, with `rounding` more than the norm of its error, and the map Z from w to the z used."""

    E: Floats
    Z: Floats
    rounding: float


def condense(
    distances: Distances, landmarks: Integers, tuned: Integers, u: Floats, context: Context
) -> Condensed:
    """E for the `tuned` points, given a positive u for all others.

    A point's column of B holds d(first landmark) - d(landmark), which keeps the sum of z at 0. Its
    first entry would be 0, so it is a constant instead: the multiplier of the sum of v.
    """
    others = np.setdiff1d(np.arange(len(u)), tuned)

    def columns(points: Integers) -> Floats:
        context.check_time()
        B = distances.block(landmarks, points)
        np.subtract(B[0].copy(), B, out=B)
        B[0] = distances.reach
        return B

    def scaled_columns() -> Iterator[Floats]:
        for first in range(0, len(others), BLOCK):
            run = others[first : first + BLOCK]
            yield columns(run) / np.sqrt(u[run])

    C, B = columns(landmarks), columns(tuned)
    C -= C[:, :1].copy()
    H = np.asfortranarray(C)
    for part in scaled_columns():
        H = blas.dsyrk(1.0, part.T, 1.0, H, trans=1, overwrite_c=True)
    H[np.diag_indices_from(H)] += RIDGE * (np.diag(H) + distances.reach)
    # Any Z is valid, so a proof may hold it in single precision.
    Z = cho_solve(cho_factor(H, overwrite_a=True), B).astype(np.float32).astype(float)

    spread = np.zeros((len(tuned), len(tuned)))
    for part in scaled_columns():
        Y = Z.T @ part
        spread += Y @ Y.T
    E = Z.T @ (2 * B - C @ Z) - spread
    width, pull = np.abs(Z).sum(axis=0).max(), np.sqrt(np.sum(1 / u[others]))
    each = 2 * width * (distances.error + (len(landmarks) + 2) * EPSILON * distances.reach)
    top = np.diag(spread).max()
    entry = each * (2 + 3 * width + 2 * pull * np.sqrt(top) + each * pull**2)
    return Condensed((E + E.T) / 2, Z, float(len(tuned) * (entry + len(u) * EPSILON * top)))
