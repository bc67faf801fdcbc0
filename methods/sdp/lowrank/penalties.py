"""The cuts' part of the gradient: read each cut's slack from X, and spread its pressure over M.

These scattered reads and writes are the dearest part of a step. So they are done on integers, and
no sign is stored: a cut lists the terms of its rarer sign first, and cuts are grouped by how many
of those they have. Each such shape gets a loop of its own, with one instruction for a pair.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import fast_kernel, step_kernel
from methods.sdp.lowrank.cuts import SIZES, WIDEST, Cuts
from methods.sdp.lowrank.fixed_point import PRESSURE_STEP, X_STEP, to_floats, to_integers
from methods.sdp.lowrank.vectors import INTEGER, matrices, prefer_wide_vectors

F = np.float32
U = np.uint64

# The penalty of each size beside a triangle's: larger cuts touch more entries of X.
PENALTIES = (F(1), F(0.36), F(0.2))
# A cut's shape is its number of terms, and how many of them have the rarer sign.
SHAPES = tuple((size, rare) for size in SIZES for rare in range(size // 2 + 1))
FIRST_SHAPE = (*(SHAPES.index((size, 0)) for size in SIZES), len(SHAPES))
ENTRY_BYTES = 4


def _sign_tables() -> tuple[Integers, Integers]:
    """For each pattern of signs, its shape and the order of its terms.

    A pattern has a bit for each negative term, and above those a bit that tells the size.
    """
    shapes, orders = np.zeros(2 << WIDEST, np.uint8), np.zeros((2 << WIDEST, WIDEST), np.uint8)
    for size in SIZES:
        for pattern in range(1 << size, 2 << size):
            sides = [[a for a in range(size) if pattern >> a & 1 == bit] for bit in (0, 1)]
            rare, common = sorted(sides, key=len)
            shapes[pattern], orders[pattern, :size] = SHAPES.index((size, len(rare))), rare + common
    return shapes, orders


SHAPE_OF, ORDER_OF = _sign_tables()


class Shaped(NamedTuple):
    """The cuts in order of shape: shape s has the places `starts[s]` to `starts[s + 1]`.

    `offsets` say how many bytes into a row of X its terms are, and `cut` is its row in `Cuts`.
    `pressure` is its multiplier as it would be updated at X, counted in `PRESSURE_STEP`.
    """

    offsets: Integers
    starts: Integers
    cut: Integers
    mu: Floats
    pressure: Integers


@fast_kernel
def by_shape(cuts: Cuts) -> Shaped:
    count = len(cuts.mu)
    shaped = Shaped(
        np.empty((count, WIDEST), np.uint16),
        np.zeros(len(SHAPES) + 1, np.int64),
        np.empty(count, np.uint32),
        np.empty(count, F),
        np.empty(count, np.int32),
    )
    patterns, places = np.empty(count, np.uint8), np.zeros(len(SHAPES), U)
    _place(cuts, shaped, patterns, places, 3)
    _place(cuts, shaped, patterns, places, 5)
    _place(cuts, shaped, patterns, places, 7)
    return shaped


@step_kernel
def _place(cuts: Cuts, shaped: Shaped, patterns: Integers, places: Integers, size: int) -> None:
    """Sort the cuts of one size, which is a constant so that the loops over terms unroll."""
    terms, group = cuts.terms, (size - 3) // 2
    rows = range(U(cuts.starts[group]), U(cuts.starts[group + 1]))
    for t in rows:
        pattern = 1 << size
        for a in range(size):
            pattern |= (terms[t, a] < 0) << a
        patterns[t] = pattern
        places[SHAPE_OF[U(pattern)]] += U(1)
    for shape in range(FIRST_SHAPE[group], FIRST_SHAPE[group + 1]):
        shaped.starts[shape + 1] = shaped.starts[shape] + np.int64(places[shape])
        places[shape] = shaped.starts[shape]
    for t in rows:
        pattern = patterns[t]
        place = places[SHAPE_OF[pattern]]
        places[SHAPE_OF[pattern]] = place + U(1)
        shaped.cut[place], shaped.mu[place] = t, cuts.mu[t]
        for a in range(size):
            shaped.offsets[place, a] = ENTRY_BYTES * (abs(terms[t, ORDER_OF[pattern, a]]) - 1)


@step_kernel
def size_range(shaped: Shaped, group: int) -> range:
    """The places of the cuts with `SIZES[group]` terms."""
    return range(U(shaped.starts[FIRST_SHAPE[group]]), U(shaped.starts[FIRST_SHAPE[group + 1]]))


@fast_kernel
def penalise(A: Floats, C: Floats, shaped: Shaped, rho: F) -> None:
    """A comes as the upper half of X. Set the pressures, and press."""
    prefer_wide_vectors()
    read(A, shaped)
    mu, pressure = shaped.mu, shaped.pressure
    for group in range(3):
        penalty = rho * PENALTIES[group]
        for t in size_range(shaped, group):
            slack = F(group + 1) + F(pressure[t]) * F(X_STEP)
            pressure[t] = np.int32(max(F(0), mu[t] - penalty * slack) / F(PRESSURE_STEP) + F(0.5))
    press(A, C, shaped)


@fast_kernel
def read(A: Floats, shaped: Shaped) -> None:
    """Put each cut's signed sum over its pairs in `pressure`, counted in `X_STEP`.

    A is symmetric, is given by its upper half, and is spoilt.
    """
    to_integers(A)
    _read_pairs(A, shaped.offsets, shaped.starts, shaped.pressure)


@fast_kernel
def press(A: Floats, C: Floats, shaped: Shaped) -> None:
    """Set A to -C, less each cut's pressure times the product of the signs at each of its pairs."""
    flat = A.reshape(-1)
    for i in range(len(flat)):
        flat[i] = 0
    _press_pairs(A, shaped.offsets, shaped.starts, shaped.pressure)
    to_floats(A, C)


@intrinsic
def _read_pairs(typing: Any, X: Any, offsets: Any, starts: Any, sums: Any) -> Any:
    """Add up X over each cut's pairs of like terms, less over its other pairs."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        for result, pairs in _each_cut(context, builder, signature, arguments):
            total = INTEGER(0)
            for pointer, alike in pairs:
                total = (builder.add if alike else builder.sub)(total, builder.load(pointer))
            # This keeps LLVM from vectorising the loop: its gathers are slower than plain loads.
            builder.store_atomic(total, result, "unordered", 4)

    return types.void(X, offsets, starts, sums), generate


@intrinsic
def _press_pairs(typing: Any, P: Any, offsets: Any, starts: Any, pressures: Any) -> Any:
    """Take each cut's pressure from P at its pairs of like terms, and add it at its others."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        for number, pairs in _each_cut(context, builder, signature, arguments):
            pressure = builder.load(number)
            for pointer, alike in pairs:
                change = builder.sub if alike else builder.add
                builder.store(change(builder.load(pointer), pressure), pointer)

    return types.void(P, offsets, starts, pressures), generate


def _each_cut(
    context: Any, builder: Any, signature: Any, arguments: Any
) -> Iterator[tuple[Any, list[tuple[Any, bool]]]]:
    """Emit a loop for each shape, and yield inside it.

    It gives a pointer to the cut's number in the last argument. For each of its pairs, it gives a
    pointer into the matrix, on either side of the diagonal, and whether the two signs are alike.
    """
    A, offsets, starts, numbers = matrices(context, builder, signature, arguments, 4)
    index, integer = cgutils.intp_t, INTEGER.as_pointer()
    start = builder.bitcast(A.data, cgutils.voidptr_t)

    def load(pointer: Any, offset: int) -> Any:
        return builder.load(builder.gep(pointer, [index(offset)]))

    for shape, (size, rare) in enumerate(SHAPES):
        first, end = load(starts.data, shape), load(starts.data, shape + 1)
        with cgutils.for_range_slice(builder, first, end, index(1)) as (t, _):
            z = [builder.zext(load(offsets.row(t), a), index) for a in range(size)]
            rows = [builder.gep(start, [builder.mul(i, A.width)]) for i in z]
            pairs = [
                (builder.bitcast(builder.gep(rows[a], [z[b]]), integer), (a < rare) == (b < rare))
                for a, b in combinations(range(size), 2)
            ]
            yield builder.gep(numbers.data, [t]), pairs
