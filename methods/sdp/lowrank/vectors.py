"""What the hottest loops are written in: LLVM's vectors, which it maps to any processor's own.

Whatever takes a `builder` runs while a kernel is compiled, and emits its instructions.
"""

from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import kernel

LANES = 16
INTEGER = ir.IntType(32)
FLOATS, INTEGERS = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(INTEGER, LANES)


def has_wide_registers() -> bool:
    if config.CPU_NAME or config.CPU_FEATURES:  # numba was told what to compile for
        return "+avx512f" in (config.CPU_FEATURES or "")
    try:
        return bool(binding.get_host_cpu_features().get("avx512f"))
    except RuntimeError:  # LLVM cannot ask every system
        return False


@intrinsic
def prefer_wide_vectors(typing: Any) -> Any:
    """Let the calling kernel's loops use 512 bits, which LLVM avoids on Intel's processors."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        # llvmlite's own `add` refuses the attributes that it does not know.
        set.add(builder.function.attributes, '"prefer-vector-width"="512"')

    return types.void(), generate


@kernel
def on_cache_line(size: int) -> Floats:
    """An unfilled array that starts where vectors load fastest."""
    memory = np.empty(size + LANES, np.float32)
    skip = -np.int64(memory.ctypes.data) % (4 * LANES) // 4
    return memory[skip : skip + size]


class Matrix:
    """A C-contiguous array. One of a single dimension counts as one row."""

    def __init__(self, context: Any, builder: Any, kind: Any, value: Any) -> None:
        array = context.make_array(kind)(context, builder, value)
        self._builder, self.width = builder, builder.extract_value(array.shape, kind.ndim - 1)
        self.data = array.data

    def row(self, i: Any) -> Any:
        return self._builder.gep(self.data, [self._builder.mul(i, self.width)])

    def load(self, i: Any, j: Any, kind: Any = FLOATS) -> Any:
        return self._builder.load(self._vector_at(i, j, kind), align=4)

    def store(self, i: Any, j: Any, vector: Any) -> None:
        self._builder.store(vector, self._vector_at(i, j, vector.type), align=4)

    def load_block(self, i: Any, j: Any, kind: Any = FLOATS) -> list[Any]:
        """The rows of the square of side LANES that starts here."""
        return [self.load(self._builder.add(i, i.type(a)), j, kind) for a in range(LANES)]

    def store_block(self, i: Any, j: Any, rows: list[Any]) -> None:
        for a, vector in enumerate(rows):
            self.store(self._builder.add(i, i.type(a)), j, vector)

    def _vector_at(self, i: Any, j: Any, kind: Any) -> Any:
        return self._builder.bitcast(self._builder.gep(self.row(i), [j]), kind.as_pointer())


def matrices(
    context: Any, builder: Any, signature: Any, arguments: Any, count: int
) -> list[Matrix]:
    """The first so many arguments of an intrinsic."""
    return [Matrix(context, builder, signature.args[a], arguments[a]) for a in range(count)]


def broadcast(builder: Any, number: Any) -> Any:
    first = builder.insert_element(ir.VectorType(number.type, LANES)(None), number, INTEGER(0))
    return builder.shuffle_vector(first, first, INTEGERS(None))


def absolute(builder: Any, floats: Any) -> Any:
    bits = builder.and_(builder.bitcast(floats, INTEGERS), INTEGERS([2**31 - 1] * LANES))
    return builder.bitcast(bits, FLOATS)


def larger(builder: Any, integers: Any, others: Any) -> Any:
    return builder.select(builder.icmp_signed(">", integers, others), integers, others)


def multiply_add(builder: Any, left: Any, right: Any, total: Any) -> Any:
    return builder.fadd(total, builder.fmul(left, right, flags=["contract"]), flags=["contract"])


def largest_lane(builder: Any, integers: Any) -> Any:
    kind, name = ir.FunctionType(INTEGER, [INTEGERS]), f"llvm.vector.reduce.smax.v{LANES}i32"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [integers])


def transposed(builder: Any, rows: list[Any]) -> list[Any]:
    """Each pass interleaves the upper rows with the lower, and four of them transpose a block."""
    half = LANES // 2
    masks = [
        INTEGERS([first + lane // 2 + lane % 2 * LANES for lane in range(LANES)])
        for first in (0, half)
    ]
    for _ in range(half.bit_length()):
        rows = [
            builder.shuffle_vector(upper, lower, mask)
            for upper, lower in zip(rows[:half], rows[half:], strict=True)
            for mask in masks
        ]
    return rows
