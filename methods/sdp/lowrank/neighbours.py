"""Find violated pentagons and heptagons, by local search from the cuts that a node holds."""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import fast_kernel, inlined_kernel
from methods.sdp.lowrank.cuts import WIDEST, Cuts
from methods.sdp.lowrank.separation import INDEX_BITS, NUMBER_MASK, most_violated
from methods.sdp.lowrank.vectors import (
    INTEGERS,
    LANES,
    broadcast,
    larger,
    largest_lane,
    matrices,
    multiply_add,
    on_cache_line,
)

F, U = np.float32, np.uint64

# Cuts violated by less are not worth their cost in every step.
LEAST_VIOLATION = F(0.055)
# The share of pentagons that the search grows to heptagons: stronger, but twice as dear.
GROWTH = 0.35
# A heptagon must be violated this much more than a pentagon to rank beside it.
HEPTAGON_HANDICAP = F(1.15)
# Passes over a cut's terms before the search gives up on it.
SWEEPS = 3
# A term's mark is added to the bits of its pull. It is its index, and enough to turn a pull of half
# of HELD or more negative. The mark BARRED turns any pull negative.
HELD, BARRED = F(32), -(2**31)
FIRST_MARK = 2**31 - int((HELD / F(2)).view(np.int32))


@fast_kernel
def violated_neighbours(
    X: Floats, N: int, cuts: Cuts, tries: int, most: int, seed: int
) -> Integers:
    """Grow a held cut by two terms or force one out, then exchange terms while that lowers b'Xb.

    `pull` is Xb, so the best term to add is the entry where it is largest, with the other sign.
    Meanwhile the diagonal of X is `HELD`, which rules out the vertices that the cut has already.
    If X has diverged a vertex may still be repeated, and such a cut is valid too.
    """
    np.random.seed(seed)
    held, mu = cuts.terms, cuts.mu
    terms, violations = np.zeros((tries, WIDEST), np.int16), np.empty(tries, F)
    pull, marks = on_cache_line(X.shape[1]), on_cache_line(X.shape[1]).view(np.int32)
    for j in range(len(marks)):
        marks[j] = FIRST_MARK + j if j < N else BARRED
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
        marks[entry[a]] = BARRED if entry[a] else FIRST_MARK
        for _ in range(SWEEPS * size):
            dropped, dropped_sign = entry[a], sign[a]
            best = _exchange(pull, marks, X, (added, dropped), (added_sign, -dropped_sign))
            if not added_sign:
                marks[dropped] = FIRST_MARK + np.int32(dropped)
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
    return most_violated(terms, violations[:count], most)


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
