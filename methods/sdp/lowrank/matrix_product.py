"""A single-precision matrix product, in tiles that are written in LLVM's vector types.

The products here are too small for BLAS, which copies its operands and computes both halves of a
symmetric result. A tile stays in registers, and LLVM maps its vectors to whatever the processor
has.
"""

from typing import Any

from llvmlite import binding, ir
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import fast_kernel

LANES = 16
FUSED = ["contract"]
Steps = tuple[int, int, int]


def _has_wide_registers() -> bool:
    if config.CPU_NAME or config.CPU_FEATURES:  # numba was told what to compile for
        return "+avx512f" in (config.CPU_FEATURES or "")
    try:
        return bool(binding.get_host_cpu_features().get("avx512f"))
    except RuntimeError:  # LLVM cannot ask every system
        return False


# A tile's running sums take 24 of AVX-512's 32 registers, or 8 of the 16 narrower ones.
ROWS, VECTORS = (8, 3) if _has_wide_registers() else (4, 1)


@intrinsic
def prefer_wide_vectors(typing: Any) -> Any:
    """Let the calling kernel's loops use 512 bits, which LLVM avoids on Intel's processors."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        # llvmlite's own `add` refuses the attributes that it does not know.
        set.add(builder.function.attributes, '"prefer-vector-width"="512"')

    return types.void(), generate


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


@intrinsic(prefer_literal=True)
def _tile(
    typing: Any, out: Any, A: Any, B: Any, row: Any, column: Any, steps: Any, vectors: Any
) -> Any:
    """Set ROWS rows of `out` from (row, column), over a constant number of vectors."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        out, A, B = (
            context.make_array(kind)(context, builder, array)
            for kind, array in zip(signature.args[:3], arguments[:3], strict=True)
        )
        row, column = arguments[3:5]
        down, across, depth = cgutils.unpack_tuple(builder, arguments[5])
        width = builder.extract_value(B.shape, 1)
        vector = ir.VectorType(ir.FloatType(), LANES)
        rows = [builder.add(row, row.type(i)) for i in range(ROWS)]
        columns = [
            builder.add(column, column.type(j * LANES)) for j in range(vectors.literal_value)
        ]

        def vector_at(array: Any, i: Any, j: Any) -> Any:
            offset = builder.add(builder.mul(i, width), j)
            return builder.bitcast(builder.gep(array.data, [offset]), vector.as_pointer())

        def broadcast(scalar: Any) -> Any:
            first = builder.insert_element(vector(None), scalar, ir.IntType(32)(0))
            return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

        sums = [[cgutils.alloca_once_value(builder, vector(None)) for _ in columns] for _ in rows]
        with cgutils.for_range(builder, depth) as loop:
            rights = [builder.load(vector_at(B, loop.index, j), align=4) for j in columns]
            for i, totals in zip(rows, sums, strict=True):
                at = builder.add(builder.mul(i, down), builder.mul(loop.index, across))
                left = broadcast(builder.load(builder.gep(A.data, [at])))
                for right, total in zip(rights, totals, strict=True):
                    product = builder.fmul(left, right, flags=FUSED)
                    builder.store(builder.fadd(builder.load(total), product, flags=FUSED), total)
        for i, totals in zip(rows, sums, strict=True):
            for j, total in zip(columns, totals, strict=True):
                builder.store(builder.load(total), vector_at(out, i, j), align=4)

    index = types.intp
    return types.void(out, A, B, index, index, types.UniTuple(index, 3), vectors), generate
