"""One round's minimisation of the augmented Lagrangian over T, and the new multipliers.

With X = T'T, and s the slack (b'Xb - 1) / 2 of a cut where the diagonal of X is taken as 1, it is

    -<C, X> / 2 + sum of lam (X_ii - 1) + sigma (X_ii - 1)^2 / 2
                + sum of max(0, mu - rho s)^2 / (2 rho).

Its gradient is TM, where M gathers -C and the multipliers as they would be updated at X.

The size is kept by centring, since a penalty for it oscillates. Momentum steps with an update of
the multipliers at each are no faster than rounds of BFGS, and less stable.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank import quasi_newton
from methods.sdp.lowrank.cuts import Cuts
from methods.sdp.lowrank.fixed_point import PRESSURE_STEP
from methods.sdp.lowrank.matrix_product import dot, multiply
from methods.sdp.lowrank.penalties import Shaped, by_shape, penalise
from methods.sdp.lowrank.vectors import LANES, on_cache_line, prefer_wide_vectors

F = np.float32
U = np.uint64

# A row of T with this squared length takes half the step of a short one.
DAMPING = F(8)
# A column is as stiff as this power of its number of cuts, counted from so many.
LOAD_POWER, LEAST_LOAD = F(0.8), 20
# No step moves a column further than this on average.
LONGEST_STEP = 0.3
# A step that overshoots is shortened this many times at most.
MOST_RETRIES = 4
TINY = 1e-12


class Lagrangian(NamedTuple):
    """C has a zero diagonal, and is filled up with zeros to the width of T; N is its true size."""

    N: int
    C: Floats
    lam: Floats
    sigma: np.float32
    rho: np.float32


class Workspace(NamedTuple):
    """X is like C. `direction`, `scales` and each row of `gradients` are like T, flattened.

    To save cache, each step builds M where X was. A round ends with X.
    The preconditioner is `gamma[0]`, which is kept between rounds, times `scales`.
    """

    X: Floats
    direction: Floats
    scales: Floats
    gradients: Floats
    gamma: Floats


@fast_kernel
def precondition(scales: Floats, T: Floats, N: int, cuts: Cuts) -> None:
    """One scale for each entry of T, flat: small in a long row, and in a column of many cuts."""
    prefer_wide_vectors()
    rank, width = T.shape
    loads = np.full(width + 1, LEAST_LOAD, F)
    for group in range(3):
        for t in range(U(cuts.starts[group]), U(cuts.starts[group + 1])):
            for a in range(U(3 + 2 * group)):
                loads[U(abs(cuts.terms[t, a]))] += 1
    mean = F(0)
    for i in range(2, N + 1):
        mean += loads[i] / F(N - 1)
    for i in range(2, N + 1):
        loads[i] = (loads[i] / mean) ** LOAD_POWER
    for c in range(rank):
        row, stiffness = scales[c * width : (c + 1) * width], dot(T[c], T[c]) / DAMPING
        for i in range(U(width)):
            row[i] = F(1) / (F(1) + stiffness * loads[i + U(1)]) if U(0) < i < U(N) else F(0)


@fast_kernel
def descend(problem: Lagrangian, T: Floats, cuts: Cuts, work: Workspace, evaluations: int) -> float:
    """Run BFGS, update the multipliers in place, and return the Lagrangian's value at them.

    That estimates the bound, from below. The line search reads slopes only: values in single
    precision are too noisy to compare.
    """
    prefer_wide_vectors()
    shaped, t, d = by_shape(cuts), T.reshape(-1), work.direction
    history = quasi_newton.new_history(work.gradients, work.scales)
    # With a literal 0, numba would compile each callee once more for it.
    newest: int = np.int64(0)  # type: ignore[assignment]
    used, spare = 1, on_cache_line(quasi_newton.STRETCH)
    _gradient(problem, T, shaped, work, newest)
    quasi_newton.take_gradient(history, newest, spare)
    while used < evaluations:
        slope = quasi_newton.choose_direction(history, newest, float(work.gamma[0]))
        if not slope < -TINY:
            break
        square = quasi_newton.spell_out(history, newest, d)
        length = move = min(LONGEST_STEP * np.sqrt(problem.N / square), 1.0)
        for retry in range(MOST_RETRIES + 1):
            for i in range(len(t)):
                t[i] += F(move) * d[i]
            _gradient(problem, T, shaped, work, newest + 1)
            used += 1
            end = quasi_newton.take_gradient(history, newest + 1, spare)
            if end < -0.9 * slope or retry == MOST_RETRIES:
                break
            move = length * (max(0.1, slope / (slope - end)) - 1)
            length += move
        if end - slope > TINY * length:
            gamma = quasi_newton.learn(history, newest, length, end - slope)
            work.gamma[0] = gamma if TINY < gamma < 1 / TINY else work.gamma[0]
        newest += 1
    return _update_multipliers(problem, T, cuts, shaped, work)


@fast_kernel
def _gradient(problem: Lagrangian, T: Floats, shaped: Shaped, work: Workspace, row: int) -> None:
    """Set M, the cuts' pressures and this row of the gradients."""
    prefer_wide_vectors()
    N, M, G = problem.N, work.X, work.gradients[row].reshape(T.shape)
    rank, width = T.shape
    for top in range(0, width, LANES):
        multiply(M, T, T, (top, top), top + LANES, (1, width, rank))
    squares = G[0]
    for i in range(1, N):
        squares[i] = M[i, i]
    penalise(M, problem.C, shaped, problem.rho)
    for i in range(1, N):
        M[i, i] = F(2) * (problem.lam[i] + problem.sigma * (squares[i] - F(1)))
    multiply(G, T, M, (0, 0), rank, (width, 1, N))
    # Once scaled, each row sums to zero, so a step along it keeps the subset's size.
    scales = work.scales.reshape(T.shape)
    for c in range(rank):
        total = weight = F(0)
        for i in range(width):
            total += scales[c, i] * G[c, i]
            weight += scales[c, i]
        mean = total / weight
        for i in range(width):
            G[c, i] -= mean


@fast_kernel
def _update_multipliers(
    problem: Lagrangian, T: Floats, cuts: Cuts, shaped: Shaped, work: Workspace
) -> float:
    """Take them from M and the pressures, and put X in M's place."""
    prefer_wide_vectors()
    N, M, G, value = problem.N, work.X, work.direction.reshape(T.shape), 0.0
    rank, width = T.shape
    for i in range(1, N):
        problem.lam[i] = M[i, i] / F(2)
        value += problem.lam[i]
    for place in range(len(shaped.cut)):
        cuts.mu[shaped.cut[place]] = F(shaped.pressure[place]) * F(PRESSURE_STEP)
    for group in range(3):
        for t in range(U(cuts.starts[group]), U(cuts.starts[group + 1])):
            value += (group + 1) * cuts.mu[t]
    multiply(G, T, M, (0, 0), rank, (width, 1, N))
    for c in range(rank):
        value -= float(dot(T[c], G[c])) / 2
    multiply(work.X, T, T, (0, 0), width, (1, width, rank))
    return float(value)
