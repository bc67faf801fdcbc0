"""Find violated cuts: triangles by trying all, larger ones by local search from the active cuts.

A positive float32 orders as its bits do. So an index goes in the low bits, and one integer maximum,
which vectorises, finds both the largest number and where it is.
"""

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import fast_kernel, inlined_kernel
from methods.sdp.lowrank.cuts import WIDEST, Cuts

F, U = np.float32, np.uint64
# The index has ten bits. Beyond so many entries of z, only `violated_products` can be used.
MOST_ENTRIES = 1024
INDEX_BITS = np.int32(MOST_ENTRIES - 1)
NUMBER_BITS = np.int32(0x7FFFFFFF - INDEX_BITS)

# Cuts violated by less are not worth their cost in every step.
LEAST_TRIANGLE_VIOLATION = F(0.024)
LEAST_VIOLATION = F(0.055)
# The share of pentagons that the search grows to heptagons: stronger, but twice as dear.
GROWTH = 0.35
# A heptagon must be violated this much more than a pentagon to rank beside it.
HEPTAGON_HANDICAP = F(1.15)
# Passes over a cut's terms before the search gives up on it.
SWEEPS = 3


@fast_kernel
def _most_violated(terms: Integers, violations: Floats, most: int) -> Integers:
    """The first rows of `terms` have these violations. Bisection finds the least one to keep."""
    low, high = F(0), F(2)
    for _ in range(16):
        middle, above = (low + high) * F(0.5), 0
        for t in range(len(violations)):
            above += violations[t] > middle
        low, high = (middle, high) if above >= most else (low, middle)
    kept = 0
    for t in range(len(violations)):
        if violations[t] > low and kept < most:
            for a in range(WIDEST):
                terms[kept, a] = terms[t, a]
            kept += 1
    return terms[:kept]


@fast_kernel
def violated_triangles(X: Floats, N: int, most: int) -> Integers:
    """For each pair i < j, the most violated triangle whose third entry is beyond j."""
    terms, violations = np.empty((N * N // 2, WIDEST), np.int16), np.empty(N * N // 2, F)
    worst = np.empty(X.shape[1], np.int32)
    count = 0
    for i in range(N):
        for j in range(N):
            worst[j] = 0
        for k in range(i + 2, N):
            across, index = X[i, k], np.int32(k)
            for j in range(U(i + 1), U(k)):
                left = max(abs(X[i, j] + X[k, j]) - across, abs(X[i, j] - X[k, j]) + across)
                worst[j] = max(worst[j], np.int32(F(left).view(np.int32) & NUMBER_BITS | index))
        for j in range(i + 1, N - 1):
            violation = np.int32(worst[j]).view(F) - F(1)
            if violation > LEAST_TRIANGLE_VIOLATION:
                k = worst[j] & INDEX_BITS
                ij, ik, jk = X[i, j], X[i, k], X[j, k]
                sign_k = -1 if abs(ij - jk) + ik > abs(ij + jk) - ik else 1
                sign_j = -1 if ij + sign_k * jk > 0 else 1
                terms[count, 0], terms[count, 1] = i + 1, sign_j * (j + 1)
                terms[count, 2], violations[count] = sign_k * (k + 1), violation
                for a in range(3, WIDEST):
                    terms[count, a] = 0
                count += 1
    return _most_violated(terms, violations[:count], most)


@fast_kernel
def violated_products(X: Floats, N: int, most: int) -> Integers:
    """For each pair, the most violated triangle with entry 0: x_i x_j >= 0 and its three kin."""
    terms, violations = np.empty((N * N // 2, WIDEST), np.int16), np.empty(N * N // 2, F)
    count = 0
    for i in range(1, N):
        for j in range(i + 1, N):
            alike, unlike = abs(X[0, i] + X[0, j]) - X[i, j], abs(X[0, i] - X[0, j]) + X[i, j]
            violations[count] = max(alike, unlike) - F(1)
            if violations[count] > LEAST_TRIANGLE_VIOLATION:
                turn = 1 if alike > unlike else -1
                sign = -1 if X[0, i] + turn * X[0, j] > 0 else 1
                terms[count, 0], terms[count, 1] = 1, sign * (i + 1)
                terms[count, 2] = sign * turn * (j + 1)
                for a in range(3, WIDEST):
                    terms[count, a] = 0
                count += 1
    return _most_violated(terms, violations[:count], most)


@fast_kernel
def violated_neighbours(
    X: Floats, N: int, cuts: Cuts, tries: int, most: int, seed: int
) -> Integers:
    """Grow a held cut by two terms or force one out, then exchange terms while that lowers b'Xb.

    `pull` is Xb, so the best term to add is the entry where it is largest, with the other sign.
    """
    np.random.seed(seed)
    held, mu = cuts.terms, cuts.mu
    terms, violations = np.zeros((tries, WIDEST), np.int16), np.empty(tries, F)
    pull, allowed = np.zeros(X.shape[1], F), np.zeros(X.shape[1], np.int32)
    for j in range(N):
        allowed[j] = NUMBER_BITS | j
    entry, sign = np.zeros(WIDEST, U), np.zeros(WIDEST, F)
    count = 0
    for _ in range(tries):
        first, second = int(np.random.random() * len(mu)), int(np.random.random() * len(mu))
        start = first if _merit(held, mu, first) > _merit(held, mu, second) else second
        size = _size(held, start)
        for a in range(WIDEST):
            entry[a], sign[a] = max(abs(held[start, a]) - 1, 0), np.sign(held[start, a])
            allowed[entry[a]] = 0
        allowed[0] = NUMBER_BITS
        _combine(X, entry, sign, pull)
        if size == 3 or (size == 5 and np.random.random() < GROWTH):
            a, size = size, size + 2
        else:
            a = int(np.random.random() * size)

        # The term added last is not yet in `pull`: one pass does that and takes the next out.
        added, added_sign, unchanged = U(0), F(0), 0
        for turn in range(SWEEPS * size):
            dropped, dropped_sign = entry[a], sign[a]
            if turn:
                allowed[dropped] = NUMBER_BITS | np.int32(dropped)
            best = np.int32(0)
            for j in range(U(len(pull))):
                force = pull[j] + added_sign * X[added, j] - dropped_sign * X[dropped, j]
                pull[j] = force
                best = max(best, np.int32((F(force).view(np.int32) | INDEX_BITS) & allowed[j]))
            allowed[dropped] = NUMBER_BITS | np.int32(dropped)
            added = U(best & INDEX_BITS)
            added_sign = F(-1) if pull[added] > 0 else F(1)
            entry[a], sign[a], allowed[added] = added, added_sign, 0
            allowed[0] = NUMBER_BITS
            unchanged = unchanged + 1 if added == dropped and added_sign == dropped_sign else 0
            if unchanged == size - 1:
                break
            a = a + 1 if a + 1 < size else 0

        square = F(0)
        for a in range(size):
            j = entry[a]
            square += sign[a] * (pull[j] + added_sign * X[added, j]) - (X[j, j] - F(1))
            allowed[j] = NUMBER_BITS | np.int32(j)
        violation = (F(1) - square) * F(0.5)
        if violation > LEAST_VIOLATION:
            for a in range(size):
                terms[count, a] = sign[a] * (entry[a] + 1)
            violations[count] = violation / HEPTAGON_HANDICAP if size == WIDEST else violation
            count += 1
    return _most_violated(terms, violations[:count], most)


@inlined_kernel
def _size(terms: Integers, t: int) -> int:
    return 3 + 2 * (terms[t, 3] != 0) + 2 * (terms[t, 5] != 0)


@inlined_kernel
def _merit(terms: Integers, mu: Floats, t: int) -> float:
    """Larger cuts have smaller multipliers for the same effect."""
    size = _size(terms, t)
    return mu[t] * size * (size - 1)


@fast_kernel
def _combine(X: Floats, entry: Integers, sign: Floats, pull: Floats) -> None:
    for j in range(U(len(pull))):
        pull[j] = 0
    for a in range(WIDEST):
        row, side = entry[a], sign[a]
        if side:
            for j in range(U(len(pull))):
                pull[j] += side * X[row, j]
