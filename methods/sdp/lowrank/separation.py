"""Find violated triangles by trying all, and pick the most violated of any cuts.

A positive float32 orders as its bits do. So an index goes in the low bits, and one integer maximum,
which vectorises, finds both the largest number and where it is.
"""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank.cuts import WIDEST
from methods.sdp.lowrank.vectors import (
    INTEGER,
    INTEGERS,
    LANES,
    absolute,
    broadcast,
    larger,
    matrices,
    on_cache_line,
)

F = np.float32
# The index has ten bits. Beyond so many entries of z, only `violated_products` can be used.
MOST_ENTRIES = 1024
INDEX_BITS = np.int32(MOST_ENTRIES - 1)
NUMBER_BITS = np.int32(0x7FFFFFFF - INDEX_BITS)
NUMBER_MASK, LANE_NUMBERS = INTEGERS([int(NUMBER_BITS)] * LANES), INTEGERS(list(range(LANES)))

# Cuts violated by less are not worth their cost in every step.
LEAST_TRIANGLE_VIOLATION = F(0.024)


@fast_kernel
def most_violated(terms: Integers, violations: Floats, most: int) -> Integers:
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
    return most_violated(terms, violations[:count], most)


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
    return most_violated(terms, violations[:count], most)
