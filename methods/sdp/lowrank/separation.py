"""Find violated cuts: triangles by trying all, larger ones by local search from the active cuts.

A positive float32 orders as its bits do. So an index goes in the low bits, and one integer maximum,
which vectorises, finds both the largest number and where it is.
"""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import fast_kernel, inlined_kernel
from methods.sdp.lowrank.cuts import WIDEST, Cuts
from methods.sdp.lowrank.vectors import (
    INTEGER,
    INTEGERS,
    LANES,
    absolute,
    broadcast,
    larger,
    largest_lane,
    matrices,
    multiply_add,
    on_cache_line,
)

F, U = np.float32, np.uint64
# The index has ten bits. Beyond so many entries of z, only `violated_products` can be used.
MOST_ENTRIES = 1024
INDEX_BITS = np.int32(MOST_ENTRIES - 1)
NUMBER_BITS = np.int32(0x7FFFFFFF - INDEX_BITS)
NUMBER_MASK, LANE_NUMBERS = INTEGERS([int(NUMBER_BITS)] * LANES), INTEGERS(list(range(LANES)))
# Adding this to the bits of a number that is half of HELD or more makes them negative.
HELD = F(32)
HELD_OVERFLOW = 2**31 - int((HELD / F(2)).view(np.int32))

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
    worst = on_cache_line(X.shape[1]).view(np.int32)
    count = 0
    for i in range(N):
        for first in range(i + 1 - (i + 1) % LANES, N, LANES):
            _worst_triangles(worst, X, i, first, N)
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


@intrinsic
def _worst_triangles(typing: Any, worst: Any, X: Any, i: Any, first: Any, N: Any) -> Any:
    """For a vector of j from `first`: the violation plus 1, and k, of the worst (i, j, k > j)."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        worst, X = matrices(context, builder, signature, arguments, 2)
        i, first, N = arguments[2:]
        ij, best = X.load(i, first), cgutils.alloca_once_value(builder, INTEGERS(None))
        j = builder.add(broadcast(builder, builder.trunc(first, INTEGER)), LANE_NUMBERS)
        with cgutils.for_range_slice(builder, first, N, N.type(1)) as (k, _):
            ik, jk = broadcast(builder, builder.load(builder.gep(X.row(i), [k]))), X.load(k, first)
            alike = builder.fsub(absolute(builder, builder.fadd(ij, jk)), ik)
            unlike = builder.fadd(absolute(builder, builder.fsub(ij, jk)), ik)
            left = larger(builder, *(builder.bitcast(side, INTEGERS) for side in (alike, unlike)))
            index = broadcast(builder, builder.trunc(k, INTEGER))
            marked = builder.or_(builder.and_(left, NUMBER_MASK), index)
            marked = builder.select(builder.icmp_signed(">", index, j), marked, INTEGERS(None))
            builder.store(larger(builder, builder.load(best), marked), best)
        worst.store(N.type(0), first, builder.load(best))

    return types.void(worst, X, types.intp, types.intp, types.intp), generate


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
    Meanwhile the diagonal of X is `HELD`, which rules out the vertices that the cut has already.
    """
    np.random.seed(seed)
    held, mu = cuts.terms, cuts.mu
    terms, violations = np.zeros((tries, WIDEST), np.int16), np.empty(tries, F)
    pull, marks = on_cache_line(X.shape[1]), on_cache_line(X.shape[1]).view(np.int32)
    for j in range(len(marks)):
        marks[j] = HELD_OVERFLOW + j if j < N else -(2**31)
    diagonal = np.empty(N, F)
    for j in range(1, N):
        diagonal[j], X[j, j] = X[j, j], HELD
    entry, sign = np.zeros(WIDEST + 1, U), np.zeros(WIDEST + 1, F)
    count = 0
    for _ in range(tries):
        first, second = int(np.random.random() * len(mu)), int(np.random.random() * len(mu))
        start = first if _merit(held, mu, first) > _merit(held, mu, second) else second
        size = _size(held, start)
        for a in range(WIDEST):
            entry[a], sign[a] = max(abs(held[start, a]) - 1, 0), np.sign(held[start, a])
        for j in range(U(len(pull))):
            pull[j] = 0
        for a in range(0, size, 2):
            _exchange(pull, marks, X, (entry[a], entry[a + 1]), (sign[a], sign[a + 1]))
        if size == 3 or (size == 5 and np.random.random() < GROWTH):
            a, size = size, size + 2
        else:
            a = int(np.random.random() * size)

        # The term added last is not yet in `pull`: one pass does that and takes the next out.
        added, added_sign, unchanged = U(0), F(0), 0
        for _ in range(SWEEPS * size):
            dropped, dropped_sign = entry[a], sign[a]
            best = _exchange(pull, marks, X, (added, dropped), (added_sign, -dropped_sign))
            added = U(best & INDEX_BITS)
            added_sign = F(-1) if pull[added] > 0 else F(1)
            entry[a], sign[a] = added, added_sign
            unchanged = unchanged + 1 if added == dropped and added_sign == dropped_sign else 0
            if unchanged == size - 1:
                break
            a = a + 1 if a + 1 < size else 0

        square = F(0)
        for a in range(size):
            j = entry[a]
            square += sign[a] * (pull[j] + added_sign * X[added, j]) - (X[j, j] - F(1))
        violation = (F(1) - square) * F(0.5)
        if violation > LEAST_VIOLATION:
            for a in range(size):
                terms[count, a] = sign[a] * (entry[a] + 1)
            violations[count] = violation / HEPTAGON_HANDICAP if size == WIDEST else violation
            count += 1
    for j in range(1, N):
        X[j, j] = diagonal[j]
    return _most_violated(terms, violations[:count], most)


@intrinsic
def _exchange(typing: Any, pull: Any, marks: Any, X: Any, rows: Any, signs: Any) -> Any:
    """Add two rows of X with these signs to `pull`, and return its largest size, marked.

    The loop is too short for LLVM's own vectors, which it would unroll and finish one by one.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pull, marks, X = matrices(context, builder, signature, arguments, 3)
        rows, signs = (cgutils.unpack_tuple(builder, pair) for pair in arguments[3:])
        sides, index = [broadcast(builder, sign) for sign in signs], X.width.type
        best = cgutils.alloca_once_value(builder, INTEGERS(None))
        with cgutils.for_range_slice(builder, index(0), X.width, index(LANES)) as (j, _):
            force = pull.load(index(0), j)
            for row, side in zip(rows, sides, strict=True):
                force = multiply_add(builder, side, X.load(row, j), force)
            pull.store(index(0), j, force)
            size = builder.and_(builder.bitcast(force, INTEGERS), NUMBER_MASK)
            marked = builder.add(size, marks.load(index(0), j, INTEGERS))
            builder.store(larger(builder, builder.load(best), marked), best)
        return largest_lane(builder, builder.load(best))

    return types.int32(pull, marks, X, rows, signs), generate


@inlined_kernel
def _size(terms: Integers, t: int) -> int:
    return 3 + 2 * (terms[t, 3] != 0) + 2 * (terms[t, 5] != 0)


@inlined_kernel
def _merit(terms: Integers, mu: Floats, t: int) -> float:
    """Larger cuts have smaller multipliers for the same effect."""
    size = _size(terms, t)
    return mu[t] * size * (size - 1)
