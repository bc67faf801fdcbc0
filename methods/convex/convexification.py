"""The convex objective, and the two eigenvalue methods of choosing it.

With Q = -W/2, the negated value of a 0-1 vector is x'Qx - c'x. Since x_i^2 = x_i there, it equals

    q(x) = x'(Q + Diag(u))x - (u + c)'x

for any u. A smaller u gives a tighter relaxation, but q must stay convex where sum(x) is fixed:
P(Q + Diag(u))P must be positive semidefinite, where P subtracts the mean.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import eigvalsh

from ksubgraph import Instance
from ksubgraph.core.arrays import Floats

# Added to u for each vertex and unit of the matrix's norm: some hundred times the error of a
# computed eigenvalue, and still far too little to show in a bound.
EIGENVALUE_MARGIN = 1e-14


class Quadratic(NamedTuple):
    """x'Hx + b'x, to be minimised. At a 0-1 vector, `unit` times this is the subset's value."""

    H: Floats
    b: Floats
    unit: float

    @classmethod
    def of(cls, instance: Instance) -> "Quadratic":
        """The objective before any shift, scaled so that the largest weight is 1."""
        unit = -instance.graph.largest_weight
        return cls(instance.matrix() / (2 * unit), instance.vertex_weights / unit, unit)

    def shifted(self, u: Floats | float) -> "Quadratic":
        """Add u_i (x_i^2 - x_i) for every vertex."""
        return Quadratic(self.H + u * np.eye(len(self.b)), self.b - u, self.unit)


def convex_everywhere(q: Quadratic) -> Quadratic:
    """Algorithm 1: shift by the smallest eigenvalue."""
    return _shifted_by_least_eigenvalue(q, q.H)


def convex_on_plane(q: Quadratic) -> Quadratic:
    """Algorithm 2: shift by the smallest eigenvalue among directions that keep sum(x).

    That is the limit of the smallest eigenvalue of Q + a11' as the paper's a grows.
    """
    # The ones vector is an eigenvector of PHP. Lifted above all others, it is never the smallest.
    return _shifted_by_least_eigenvalue(q, projected(q.H) + _norm(q.H) / len(q.b))


def projected(H: Floats) -> Floats:
    """PHP for a symmetric H."""
    means = H.mean(axis=0)
    return H - means - means[:, None] + means.mean()


def _shifted_by_least_eigenvalue(q: Quadratic, matrix: Floats) -> Quadratic:
    least = eigvalsh(matrix, subset_by_index=(0, 0))[0]
    return q.shifted(EIGENVALUE_MARGIN * len(q.b) * _norm(q.H) - least)


def _norm(H: Floats) -> float:
    """No eigenvalue is larger than this in size."""
    return float(np.abs(H).sum(axis=1).max())
