"""One round's minimisation of the augmented Lagrangian over T, and the new multipliers.

With X = T'T, and s the slack (b'Xb - 1) / 2 of a cut where the diagonal of X is taken as 1, it is

    -<C, X> / 2 + sum of lam (X_ii - 1) + sigma (X_ii - 1)^2 / 2
                + sum of max(0, mu - rho s)^2 / (2 rho).

Its gradient is TM, where M gathers -C and the multipliers as they would be updated at X.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import fast_kernel, inlined_kernel
from methods.sdp.lowrank.cuts import Cuts
from methods.sdp.lowrank.matrix_product import LANES, ROWS, tile

F = np.float32
U = np.uint64

# The penalties of pentagons and heptagons beside a triangle's: they touch more entries of X.
PENTAGON_PENALTY, HEPTAGON_PENALTY = F(0.36), F(0.2)
# A row of T with this squared length takes half the step of a short one.
DAMPING = F(8)
# No step moves a column further than this on average.
LONGEST_STEP = F(0.3)
# A step that overshoots is shortened this many times at most.
MOST_RETRIES = 4
TINY = F(1e-12)


class Lagrangian(NamedTuple):
    """C has a zero diagonal, and is filled up with zeros to the width of T; N is its true size."""

    N: int
    C: Floats
    lam: Floats
    sigma: np.float32
    rho: np.float32


class Workspace(NamedTuple):
    """X and M are like C, and G like T. Rows of `steps` and `changes` are T flattened.

    The preconditioner is `gamma[0]`, which is kept between rounds, times a `weight` for each row.
    """

    X: Floats
    M: Floats
    G: Floats
    weight: Floats
    steps: Floats
    changes: Floats
    gamma: Floats


class Pairs(NamedTuple):
    """For each cut in turn, where its pairs of terms are in X, and their signs."""

    at: Integers
    sign: Floats
    starts: Integers
    mu: Floats
    new_mu: Floats


@fast_kernel
def descend(problem: Lagrangian, T: Floats, cuts: Cuts, work: Workspace, evaluations: int) -> float:
    """Run L-BFGS, update the multipliers in place, and return the Lagrangian's value at them.

    That estimates the bound, from below. The line search reads slopes only: values in single
    precision are too noisy to compare.
    """
    pairs = _unpack(cuts, T.shape[1])
    t, g = T.reshape(-1), work.G.reshape(-1)
    curvatures = np.empty(len(work.steps), F)
    for c in range(len(T)):
        work.weight[c] = F(1) / (F(1) + _dot(T[c], T[c]) / DAMPING)
    _gradient(problem, T, pairs, work)
    stored, used = np.int64(0), 1
    while used < evaluations:
        slot = stored % len(curvatures)
        d, y = work.steps[slot], work.changes[slot]
        slope = _direction(work, curvatures, int(stored))
        if not slope < -TINY:
            break
        longest = LONGEST_STEP * F(np.sqrt(F(problem.N) / _dot(d, d)))
        step = move = longest if longest < 1 else F(1)
        for retry in range(MOST_RETRIES + 1):
            for i in range(len(t)):
                t[i] += move * d[i]
            _gradient(problem, T, pairs, work)
            used += 1
            end = _dot(g, d)
            if end < F(-0.9) * slope or retry == MOST_RETRIES:
                break
            move = step * (np.maximum(F(0.1), slope / (slope - end)) - F(1))
            step += move
        # d is kept as the step, so the change in the gradient is scaled to match.
        per_step = F(1) / step
        curvature = (end - slope) * per_step
        if curvature > TINY:
            norm = _finish_change(y.reshape(T.shape), work.G, per_step, work.weight)
            curvatures[slot], work.gamma[0] = curvature, curvature / norm
            stored += 1
    return _update_multipliers(problem, pairs, work)


@fast_kernel
def _direction(work: Workspace, curvatures: Floats, stored: int) -> F:
    """The two-loop recursion, into the next slot. Returns the slope along that direction."""
    S, Y, g, slots = work.steps, work.changes, work.G.reshape(-1), len(curvatures)
    d, y = S[stored % slots], Y[stored % slots]
    first, alpha = max(0, stored - slots + 1), np.empty(slots, F)
    newest, product = S[(stored + slots - 1) % slots], F(0)
    for i in range(len(d)):
        d[i] = y[i] = -g[i]
    if stored:
        product = _dot(newest, d)
    for h in range(stored - 1, first - 1, -1):
        alpha[h % slots] = product / curvatures[h % slots]
        product = _add_then_dot(-alpha[h % slots], Y[h % slots], d, S[max(h - 1, first) % slots])
    # Scaled rows still sum to zero, so a step along them keeps the subset's size.
    D = d.reshape(work.G.shape)
    for c in range(len(D)):
        factor = work.gamma[0] * work.weight[c]
        for i in range(D.shape[1]):
            D[c, i] *= factor
    product = _dot(Y[first % slots] if stored else g, d)
    for h in range(first, stored):
        factor = alpha[h % slots] - product / curvatures[h % slots]
        following = Y[(h + 1) % slots] if h + 1 < stored else g
        product = _add_then_dot(factor, S[h % slots], d, following)
    return product


@fast_kernel
def _finish_change(Y: Floats, G: Floats, factor: F, weight: Floats) -> F:
    """Y holds minus the old gradient: add the new one, scale, and return the weighted square."""
    norm = F(0)
    for c in range(len(Y)):
        square = F(0)
        for i in range(Y.shape[1]):
            Y[c, i] = (Y[c, i] + G[c, i]) * factor
            square += Y[c, i] * Y[c, i]
        norm += weight[c] * square
    return norm


@fast_kernel
def _gradient(problem: Lagrangian, T: Floats, pairs: Pairs, work: Workspace) -> None:
    """Set the upper half of X, and M, G and the new multipliers of the cuts."""
    N, C, X, M, G = problem.N, problem.C, work.X, work.M, work.G
    rank, width = T.shape
    for j in range(0, width, LANES):
        for i in range(0, min(N, j + LANES), ROWS):
            tile(X, T, T, i, j, (1, width, rank))
    for i in range(N):
        for j in range(U(i - i % LANES), U(width)):
            M[i, j] = -C[i, j]
    _penalise(X.reshape(-1), M.reshape(-1), pairs, problem.rho)
    _mirror(M, N)
    M[0, 0] *= F(2)
    for i in range(1, N):
        M[i, i] = F(2) * (problem.lam[i] + problem.sigma * (X[i, i] - F(1)))
    for j in range(0, width, LANES):
        for c in range(0, rank, ROWS):
            tile(G, T, M, c, j, (width, 1, N))
    for c in range(rank):
        G[c, 0] = total = F(0)
        for i in range(width):
            total += G[c, i]
        mean = total / F(N - 1)
        for i in range(width):
            G[c, i] -= mean if np.int32(i) < np.int32(N) else F(0)
        G[c, 0] = 0


@fast_kernel
def _penalise(x: Floats, m: Floats, pairs: Pairs, rho: F) -> None:
    first = _penalise_group(x, m, pairs, rho, 0, U(0))
    first = _penalise_group(x, m, pairs, rho * PENTAGON_PENALTY, 1, first)
    _penalise_group(x, m, pairs, rho * HEPTAGON_PENALTY, 2, first)


@inlined_kernel
def _penalise_group(x: Floats, m: Floats, pairs: Pairs, rho: F, group: int, p: U) -> U:
    """Inlined, so that the number of pairs is a constant and their loops unroll."""
    at, sign, starts, mu, new_mu = pairs
    count = U((group + 1) * (2 * group + 3))
    for t in range(U(starts[group]), U(starts[group + 1])):
        slack = F(group + 1)
        for q in range(count):
            slack += sign[p + q] * x[at[p + q]]
        new_mu[t] = pressure = max(F(0), mu[t] - rho * slack)
        for q in range(count):
            m[at[p + q]] -= pressure * sign[p + q]
        p += count
    return p


@fast_kernel
def _unpack(cuts: Cuts, width: int) -> Pairs:
    terms, mu, starts = cuts
    total = 3 * starts[1] + 10 * (starts[2] - starts[1]) + 21 * (starts[3] - starts[2])
    at, sign = np.empty(total, np.uint32), np.empty(total, F)
    p = U(0)
    for group in range(3):
        for t in range(U(starts[group]), U(starts[group + 1])):
            for b in range(U(1), U(3 + 2 * group)):
                second = terms[t, b]
                for a in range(b):
                    at[p] = (abs(terms[t, a]) - 1) * width + abs(second) - 1
                    sign[p] = F(1) if terms[t, a] ^ second >= 0 else F(-1)
                    p += U(1)
    return Pairs(at, sign, starts, mu, np.empty_like(mu))


@fast_kernel
def _update_multipliers(problem: Lagrangian, pairs: Pairs, work: Workspace) -> float:
    X, M, value = work.X, work.M, 0.0
    _mirror(X, problem.N)
    for i in range(1, problem.N):
        problem.lam[i] = M[i, i] / F(2)
        value += problem.lam[i]
    for group in range(3):
        for t in range(pairs.starts[group], pairs.starts[group + 1]):
            pairs.mu[t] = pairs.new_mu[t]
            value += (group + 1) * pairs.mu[t]
    for i in range(problem.N):
        value -= float(_dot(M[i], X[i])) / 2
    return float(value)


@fast_kernel
def _mirror(A: Floats, N: int) -> None:
    """Copy the upper half to the lower, in strips that stay in cache."""
    for top in range(0, N, 8):
        for j in range(U(top + 8), U(N)):
            for i in range(U(top), U(top) + U(8)):
                A[j, i] = A[i, j]
        for j in range(U(top), U(top) + U(8)):
            for i in range(U(top), j):
                A[j, i] = A[i, j]


@fast_kernel
def _dot(a: Floats, b: Floats) -> F:
    total = F(0)
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@fast_kernel
def _add_then_dot(factor: F, a: Floats, d: Floats, b: Floats) -> F:
    """Add a multiple of a to d and return d'b, in one pass."""
    total = F(0)
    for i in range(len(d)):
        d[i] += factor * a[i]
        total += d[i] * b[i]
    return total
