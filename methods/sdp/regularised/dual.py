"""The regularised dual function of a node: Propositions 1 and 2 of the paper.

A subset is a vector v = (1, 2x - 1) of N entries, and X stands for vv'. Its value is <Q, X>, and
its size is right when a'v = 0. The equations B(X) = b are

    X_jj = 1          for every j,
    (Xa)_0 = 0        the size,
    (Xa)_0 + (Xa)_j = 0   for j >= 1: the size's equation times x_j.

For any y, any z >= 0 and any alpha > 0, put X = [Q - B*(y) + A*(z)]_+ / alpha. Then

    F(y, z) = alpha (|X|^2 + N^2) / 2 + b'y + sum(z)

is an upper bound. It is convex, and its gradient is b - B(X) and 1 + A(X).
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dsyevr

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.leaf import Subproblem
from ksubgraph.proofs.semidefinite import objective_matrix
from methods.sdp.regularised.triangles import cut_matrix

# Rows are scaled as in BiqCrunch, by 1 / (1 + |right-hand side| + norm of the quadratic part).
# That conditions the problem for L-BFGS-B, and gives the published tolerances their meaning.
DIAGONAL_SCALE = 1 / 3
CUT_SCALE = 1 / (1 + math.sqrt(3))
# The error allowed in an eigenvalue of X. Less costs bisection steps; more weakens the bound.
EIGENVALUE_ERROR = 1e-7
EPS = float(np.finfo(float).eps)


class Point(NamedTuple):
    """F at `multipliers`, which are y and then z.

    `value` is in the function's unit and lacks the objective's constant. `bound` is in the
    instance's terms, and allows for rounding error.
    """

    multipliers: Floats
    value: float
    gradient: Floats
    X: Floats
    bound: float


class Dual:
    """F for one alpha and one set of cuts, with weights measured in multiples of `unit`."""

    def __init__(self, problem: Subproblem, unit: float, alpha: float, cuts: Integers) -> None:
        n = len(problem.free)
        self.equations = 2 * (n + 1)
        self._unit, self._alpha = unit, alpha
        self._Q = objective_matrix(problem) / unit
        self._constant, self._Q[0, 0] = float(self._Q[0, 0]), 0
        self._a = np.r_[n - 2 * problem.need, np.ones(n)]
        self._size_scale = 1 / (1 + 2 * problem.need)
        self._product_scale = 1 / (2 + math.sqrt((n - 1) / 2))
        self._A = CUT_SCALE * cut_matrix(cuts, n + 1)
        self._A_adjoint = self._A.T

    def at(self, multipliers: Floats) -> Point:
        N, alpha = len(self._a), self._alpha
        y, z = multipliers[: self.equations], multipliers[self.equations :]
        M = self._lagrangian(y, z)
        eigenvalues, vectors = _positive_eigenpairs(M, alpha * EIGENVALUE_ERROR)
        factor = vectors * np.sqrt(eigenvalues / alpha)
        X = factor @ factor.T
        linear = DIAGONAL_SCALE * y[:N].sum() + CUT_SCALE * z.sum()
        value = float(eigenvalues @ eigenvalues / (2 * alpha) + alpha * N * N / 2 + linear)

        # What F would gain if each eigenvalue, those left out too, were larger by its error.
        size = np.linalg.norm(M) + np.abs(multipliers).sum()
        error = alpha * EIGENVALUE_ERROR + N * EPS * size
        margin = error * (1 + (eigenvalues.sum() + N * error / 2) / alpha)
        bound = float(self._unit * (self._constant + value + margin))
        return Point(multipliers, value, self._gradient(X), X, bound)

    def equation_error(self, point: Point) -> float:
        """How far X is from the scaled equations."""
        return float(np.abs(point.gradient[: self.equations]).max())

    def slacks(self, point: Point) -> Floats:
        """By how much X satisfies each cut."""
        return point.gradient[self.equations :] / CUT_SCALE

    def _lagrangian(self, y: Floats, z: Floats) -> Floats:
        """Q - B*(y) + A*(z). All the equations in Xa together are h'Xa = 0."""
        N = len(self._a)
        h = self._product_scale * y[N:]
        h[0] = self._size_scale * y[N] + h[1:].sum()
        half = (self._A_adjoint @ (z / 2)).reshape(N, N) - np.outer(h / 2, self._a)
        M = self._Q + half + half.T
        M.flat[:: N + 1] -= DIAGONAL_SCALE * y[:N]
        return M

    def _gradient(self, X: Floats) -> Floats:
        Xa = X @ self._a
        return np.concatenate(
            [
                DIAGONAL_SCALE * (1 - X.diagonal()),
                -self._size_scale * Xa[:1],
                -self._product_scale * (Xa[0] + Xa[1:]),
                CUT_SCALE + self._A @ X.ravel(),
            ]
        )


def _positive_eigenpairs(M: Floats, error: float) -> tuple[Floats, Floats]:
    above_all = 2 * np.linalg.norm(M) + 1
    values, vectors, count, _, failed = dsyevr(M, range="V", vl=0, vu=above_all, abstol=error)
    if failed:  # its inverse iteration can fail on a cluster of eigenvalues
        values, vectors = np.linalg.eigh(M)
        return values[values > 0], vectors[:, values > 0]
    return np.maximum(values[:count], 0), vectors[:, :count]
