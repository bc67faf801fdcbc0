"""One tile of a single-precision matrix product, written in LLVM's vector types.

The products here are too small for BLAS, which copies its operands and computes both halves of a
symmetric result. A tile stays in registers, and LLVM maps its vectors to whatever the processor
has.
"""

from typing import Any

from llvmlite import binding, ir
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 16


def _has_wide_registers() -> bool:
    if config.CPU_NAME or config.CPU_FEATURES:  # numba was told what to compile for
        return "+avx512f" in (config.CPU_FEATURES or "")
    try:
        return bool(binding.get_host_cpu_features().get("avx512f"))
    except RuntimeError:  # LLVM cannot ask every system
        return False


# Eight running sums keep the multipliers busy. Without AVX-512, a row of the tile takes two.
ROWS = 8 if _has_wide_registers() else 4


@intrinsic
def tile(typing: Any, out: Any, A: Any, B: Any, row: Any, column: Any, steps: Any) -> Any:
    """Set the ROWS x LANES entries of `out` from (row, column) to those of a product with B.

    `steps` is (down, across, depth): the left factor's entry (i, p) is `A.flat[i * down +
    p * across]`, for p below depth. `out` and B are C-contiguous and have rows of one length.
    """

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

        def vector_at(array: Any, index: Any) -> Any:
            offset = builder.add(builder.mul(index, width), column)
            return builder.bitcast(builder.gep(array.data, [offset]), vector.as_pointer())

        def broadcast(scalar: Any) -> Any:
            first = builder.insert_element(vector(None), scalar, ir.IntType(32)(0))
            return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

        sums = [cgutils.alloca_once_value(builder, vector(None)) for _ in rows]
        with cgutils.for_range(builder, depth) as loop:
            right = builder.load(vector_at(B, loop.index), align=4)
            for i, total in zip(rows, sums, strict=True):
                at = builder.add(builder.mul(i, down), builder.mul(loop.index, across))
                left = broadcast(builder.load(builder.gep(A.data, [at])))
                product = builder.fmul(left, right, flags=["contract"])
                builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)
        for i, total in zip(rows, sums, strict=True):
            builder.store(builder.load(total), vector_at(out, i), align=4)

    index = types.intp
    return types.void(out, A, B, index, index, types.UniTuple(index, 3)), generate
