"""Turn a symmetric matrix to 32-bit integers and back, in place, for the cuts to work on.

A processor reads and adds to scattered integers almost twice as fast as to floats. A sum that
overflows spoils a step, as any divergence does, and cannot touch a certificate.
"""

from typing import Any

from numba import types
from numba.extending import intrinsic

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank.vectors import (
    FLOATS,
    INTEGERS,
    LANES,
    matrices,
    prefer_wide_vectors,
    transposed,
)

# The entries of X are about 1 at most, and a cut adds up 21 of them.
X_STEP = 2.0**-23
# Pressures add up to about as much as an entry of C, which is 4 N at most.
PRESSURE_STEP = 2.0**-16


@fast_kernel
def to_integers(X: Floats) -> None:
    """From the blocks on and above the diagonal, make all of X, counted in `X_STEP`."""
    prefer_wide_vectors()
    for i in range(0, len(X), LANES):
        for j in range(i, len(X), LANES):
            _block_to_integers(X, i, j)


@fast_kernel
def to_floats(P: Floats, C: Floats) -> None:
    """P holds integers that count `PRESSURE_STEP`. Make it P + P' - C."""
    prefer_wide_vectors()
    for i in range(0, len(P), LANES):
        for j in range(i, len(P), LANES):
            _block_to_floats(P, C, i, j)


@intrinsic
def _block_to_integers(typing: Any, X: Any, i: Any, j: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        [X], (i, j) = matrices(context, builder, signature, arguments, 1), arguments[1:]
        steps = FLOATS([1 / X_STEP] * LANES)
        rows = [builder.fptosi(builder.fmul(row, steps), INTEGERS) for row in X.load_block(i, j)]
        X.store_block(i, j, rows)
        X.store_block(j, i, transposed(builder, rows))

    return types.void(X, types.intp, types.intp), generate


@intrinsic
def _block_to_floats(typing: Any, P: Any, C: Any, i: Any, j: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        P, C = matrices(context, builder, signature, arguments, 2)
        i, j = arguments[2:]
        step = FLOATS([PRESSURE_STEP] * LANES)
        lower = transposed(builder, P.load_block(j, i, INTEGERS))
        sums = map(builder.add, P.load_block(i, j, INTEGERS), lower)
        pressures = [builder.fmul(builder.sitofp(row, FLOATS), step) for row in sums]
        rows = list(map(builder.fsub, pressures, C.load_block(i, j)))
        P.store_block(i, j, rows)
        P.store_block(j, i, transposed(builder, rows))

    return types.void(P, C, types.intp, types.intp), generate
