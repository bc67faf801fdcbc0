"""Products in single precision. That of two matrices is in tiles of LLVM's vector types.

The products here are too small for BLAS, which copies its operands and computes both halves of a
symmetric result. A tile stays in registers.
"""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank.vectors import (
    FLOATS,
    LANES,
    broadcast,
    has_wide_registers,
    matrices,
    multiply_add,
    prefer_wide_vectors,
)

F = np.float32
Steps = tuple[int, int, int]

# A tile's running sums take 24 of AVX-512's 32 registers, or 8 of the 16 narrower ones.
ROWS, VECTORS = (8, 3) if has_wide_registers() else (4, 1)


@fast_kernel
def multiply(
    out: Floats, A: Floats, B: Floats, corner: tuple[int, int], bottom: int, steps: Steps
) -> None:
    """Set `out` to a product with B, from `corner` to its right edge and down to row `bottom`.

    `steps` is (down, across, depth): the left factor's entry (i, p) is `A.flat[i * down +
    p * across]`, for p below depth. `out` and B are C-contiguous and have rows of one length.
    """
    top, column = corner
    while column < out.shape[1]:
        left = (out.shape[1] - column) // LANES
        # Two tiles of two vectors are quicker than one of three and one of one.
        vectors = min(VECTORS, 2 if left == 4 else left)
        for row in range(top, bottom, ROWS):
            if vectors == 3:
                _tile(out, A, B, row, column, steps, 3)
            elif vectors == 2:
                _tile(out, A, B, row, column, steps, 2)
            else:
                _tile(out, A, B, row, column, steps, 1)
        column += vectors * LANES


@fast_kernel
def apply(image: Floats, A: Floats, vector: Floats) -> None:
    prefer_wide_vectors()
    for i in range(len(A)):
        total = F(0)
        for j in range(len(vector)):
            total += A[i, j] * vector[j]
        image[i] = total


@fast_kernel
def dot(a: Floats, b: Floats) -> F:
    total = F(0)
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@intrinsic(prefer_literal=True)
def _tile(
    typing: Any, out: Any, A: Any, B: Any, row: Any, column: Any, steps: Any, vectors: Any
) -> Any:
    """Set ROWS rows of `out` from (row, column), over a constant number of vectors."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        out, A, B = matrices(context, builder, signature, arguments, 3)
        row, column = arguments[3:5]
        down, across, depth = cgutils.unpack_tuple(builder, arguments[5])
        rows = [builder.add(row, row.type(i)) for i in range(ROWS)]
        columns = [
            builder.add(column, column.type(j * LANES)) for j in range(vectors.literal_value)
        ]

        sums = [[cgutils.alloca_once_value(builder, FLOATS(None)) for _ in columns] for _ in rows]
        with cgutils.for_range(builder, depth) as loop:
            rights = [B.load(loop.index, j) for j in columns]
            for i, totals in zip(rows, sums, strict=True):
                at = builder.add(builder.mul(i, down), builder.mul(loop.index, across))
                left = broadcast(builder, builder.load(builder.gep(A.data, [at])))
                for right, total in zip(rights, totals, strict=True):
                    builder.store(multiply_add(builder, left, right, builder.load(total)), total)
        for i, totals in zip(rows, sums, strict=True):
            for j, total in zip(columns, totals, strict=True):
                out.store(i, j, builder.load(total))

    index = types.intp
    return types.void(out, A, B, index, index, types.UniTuple(index, 3), vectors), generate
