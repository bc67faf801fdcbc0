"""The bound that a node's multipliers prove, in double precision and whatever T is.

This finds the d and h of ksubgraph/proofs/semidefinite.py, whose notation it shares. The descent
gives d up to a shift, which is added to all of it but d_0. Then h is chosen so that only subsets
of the right size count, and the last pivot of Cholesky's factor gives the least d_0 that will do.
Single precision can therefore cost time, but never correctness.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import lapack, solve_triangular

from ksubgraph.core.arrays import Floats
from ksubgraph.proofs.leaf import Subproblem
from ksubgraph.proofs.semidefinite import objective_matrix
from methods.runtime.compiled import kernel, summing_kernel
from methods.sdp.lowrank.clipping import Clipped, clipped
from methods.sdp.lowrank.cuts import SIZES, Cuts
from methods.sdp.lowrank.spectrum import cheapest_shift

EPSILON = float(np.finfo(float).eps)
# The linear terms are kept within this many times what random weights would give them.
LINEAR_RANGE = 4
# From this size on, LAPACK factorises faster than our own kernel, which stops at the first failure.
LAPACK_SIZE = 300


class Objective(NamedTuple):
    """A subset's value is sum(diagonal) + unit * z'Cz / 2, where C has entries of size about 1.

    In terms of the checker, Q with the cuts of `raised` is Diag(diagonal) + unit * C / 2 + ah' +
    ha'. Centring and scaling let one setting of the descent fit all weights. `size` adds up the
    sizes of what went into Q.
    """

    C: Floats
    diagonal: Floats
    unit: float
    a: Floats
    h: Floats
    size: float
    raised: Clipped

    @classmethod
    def of(cls, problem: Subproblem) -> "Objective":
        raised = clipped(problem)
        m, C = len(problem.free), objective_matrix(raised.problem)
        a = np.r_[m - 2 * problem.need, np.ones(m)]
        filling = np.append(0.0, _neutral_diagonal(C[1:, 1:]))
        C.flat[:: m + 2] += filling
        h = _project(C, a, 0.0)
        diagonal = C.diagonal() - filling
        np.fill_diagonal(C, 0)
        spread = max(np.linalg.norm(C[1:, 1:]), np.linalg.norm(C[0]) / LINEAR_RANGE) / m
        size = abs(problem.value) + np.abs(problem.gains).sum() + np.abs(problem.W).sum()
        # Where all subsets are worth the same, what is left is rounding error.
        unit = max(2 * float(spread), 1e3 * EPSILON * size, 1e-150)
        # The cuts that raise weights have their squares on the diagonal, where Q has a constant.
        squares = np.bincount(raised.terms.ravel(), raised.mu.repeat(3), m + 2)[2:]
        diagonal += np.r_[-squares.sum(), squares]
        return cls(C * (2 / unit), diagonal, unit, a, h, size + 10 * raised.mu.sum(), raised)

    @property
    def total(self) -> int:
        """What the entries of z beyond the first add up to."""
        return -int(self.a[0])

    def scaled(self, value: float) -> float:
        return (value - float(self.diagonal.sum())) / self.unit


def _neutral_diagonal(pairs: Floats) -> Floats:
    """2 u, for the u_i + u_j that best fits these weights of pairs, whose diagonal is zero.

    With it as the diagonal, centring removes all of that part, such as an offset of every weight.
    Otherwise a share of it would stay, and could drown the differences that matter.
    """
    m, rows = len(pairs), pairs.sum(axis=1)
    return (2 * rows - rows.sum() / max(m - 1, 1)) / max(m - 2, 1)


class Certificate(NamedTuple):
    """`bound` is in the weights' own units, and `argument` is the leaf that shows it."""

    bound: float
    argument: dict[str, Any]


NO_CERTIFICATE = Certificate(math.inf, {})


class Dual:
    """The multipliers of one round. They are read as they are now, and may change afterwards."""

    def __init__(self, objective: Objective, lam: Floats, cuts: Cuts) -> None:
        self._objective = objective
        self._cuts = cuts._replace(mu=np.maximum(cuts.mu, 0))
        self._d = np.append(0.0, lam[1:])
        self._S = _slack_matrix(objective.C, self._d, self._cuts)
        m = len(lam) - 1
        # The squared distance of every subset's z from the centre of them all.
        self._radius = m - objective.total**2 / m

    def certificate(self, allowance: float) -> Certificate | None:
        """The bound with a shift that costs about `allowance` scaled units, if that is enough."""
        return self.shifted(allowance / self._radius)

    def shifted(self, shift: float) -> Certificate | None:
        """The bound with this much added to the diagonal of S, if that is enough."""
        objective, N = self._objective, len(self._d)
        factorise = _factorise if N < LAPACK_SIZE else _factorise_large
        definite, h, lowest, trace = factorise(self._S, objective.a, shift)
        if not definite:
            return None
        d = self._d + shift
        d[0] += lowest
        d, h = objective.diagonal + objective.unit * d, objective.unit * h - objective.h
        margin = self._margin(d, h, trace)
        bound = float(d.sum() + 2 * margin)
        if not math.isfinite(bound):
            return None
        return Certificate(bound, self._argument(d + margin / N, h))

    def cheapest_allowance(self) -> float:
        """The allowance that is likely to give the best bound, found without factorising."""
        return self._radius * cheapest_shift(self._S, self._objective.total, self._radius)

    def imbalance(self, z: Floats) -> Floats:
        """What to take from each multiplier of a unit column so that the subset z is stationary."""
        forces = self._S @ z
        return (forces - forces[1:].mean()) * z

    def _margin(self, d: Floats, h: Floats, trace: float) -> float:
        """Several times the rounding error, here or in the checker, of sums of this depth and size.

        Spread over d, it keeps S positive definite for both; and the checker adds its own.
        """
        objective, mu, N = self._objective, self._cuts.mu, len(d)
        in_units = (SIZES[-1] ** 2 + 1) * float(mu.sum()) + N * trace
        size = objective.size + np.abs(d).sum() + objective.unit * in_units
        size += 2 * np.abs(objective.a).sum() * (np.abs(h).sum() + np.abs(objective.h).sum())
        return 2 * (3 * N + len(mu) + len(objective.raised.mu) + 40) * EPSILON * float(size)

    def _argument(self, d: Floats, h: Floats) -> dict[str, Any]:
        terms, mu, starts = self._cuts
        # The descent's slack is half of b'Xb - 1.
        argument = {"argument": "semidefinite", "d": d, "h": h, "unit": self._objective.unit / 2}
        for size, first, end in zip(SIZES, starts, starts[1:], strict=False):
            active = first + np.flatnonzero(mu[first:end])
            argument[f"cuts{size}"], argument[f"mu{size}"] = terms[active, :size], mu[active]
        if len((raised := self._objective.raised).mu):
            argument["cuts_raised"] = raised.terms
            argument["mu_raised"] = raised.mu / (self._objective.unit / 2)
        return argument


@kernel
def _slack_matrix(C: Floats, d: Floats, cuts: Cuts) -> Floats:
    """S before h is chosen. The diagonal of each bb' is moved into d, which changes in place."""
    N = len(C)
    pairs, S = np.zeros((N, N)), np.empty((N, N))
    for i in range(N):
        S[i, i] = d[i]
    for group in range(3):
        for t in range(cuts.starts[group], cuts.starts[group + 1]):
            half = np.float64(cuts.mu[t]) / 2
            S[0, 0] += half
            for b in range(3 + 2 * group):
                second = cuts.terms[t, b]
                d[abs(second) - 1] += half
                for a in range(b):
                    first = cuts.terms[t, a]
                    pairs[abs(first) - 1, abs(second) - 1] += half if first ^ second >= 0 else -half
    for i in range(N):
        S[i, i] -= 2 * pairs[i, i]
        for j in range(i):
            S[i, j] = S[j, i] = -C[i, j] / 2 - pairs[i, j] - pairs[j, i]
    return S


@summing_kernel
def _factorise(slack: Floats, a: Floats, shift: float) -> tuple[bool, Floats, float, float]:
    """Shift, project, and run Cholesky's factorisation with entry 0 last.

    Returns whether the rest is positive definite, h, the least amount that d_0 must then rise by,
    and the trace of S after that.
    """
    N, S = len(slack), slack.copy()
    for i in range(N):
        S[i, i] += shift
    h, trace = _project(S, a, 1 / N), 0.0
    for row in range(1, N + 1):
        i = row % N
        for j in range(1, row):
            entry = S[i, j]
            for p in range(np.uint64(1), np.uint64(j)):
                entry -= S[i, p] * S[j, p]
            S[i, j] = entry / S[j, j]
        squares = 0.0
        for p in range(1, row):
            squares += S[i, p] * S[i, p]
        if i == 0:
            return True, h, squares - S[0, 0], trace + squares
        if not S[i, i] > squares:  # NaN fails too
            break
        trace += S[i, i]
        S[i, i] = np.sqrt(S[i, i] - squares)
    return False, h, 0.0, 0.0


def _factorise_large(slack: Floats, a: Floats, shift: float) -> tuple[bool, Floats, float, float]:
    """As `_factorise`."""
    S = slack.copy()
    S[np.diag_indices_from(S)] += shift
    h = _project(S, a, 1 / len(S))
    L, failure = lapack.dpotrf(S[1:, 1:].T, lower=True, clean=False)
    if failure:
        return False, h, 0.0, 0.0
    last_row = solve_triangular(L, S[0, 1:], lower=True, check_finite=False)
    squares = float(last_row @ last_row)
    return True, h, squares - S[0, 0], float(S.diagonal()[1:].sum()) + squares


@kernel
def _project(S: Floats, a: Floats, lift: float) -> Floats:
    """Subtract ah' + ha' from S and return h: the form is unchanged where a'z = 0.

    Afterwards, moving all entries of z but the first together changes only a term lift (a'z)^2.
    """
    N = len(S)
    h, mean = np.zeros(N), 0.0
    for j in range(1, N):
        for i in range(N):
            h[i] += S[j, i]
    for i in range(N):
        h[i] /= N - 1
        mean += h[i] / (N - 1) if i else 0.0
    for i in range(N):
        h[i] -= a[i] * (mean + lift) / 2
    for i in range(N):
        for j in range(N):
            S[i, j] -= a[i] * h[j] + h[i] * a[j]
    return h
