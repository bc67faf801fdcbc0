"""The inverse of a symmetric matrix in single precision, and its largest eigenvalue."""

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank.matrix_product import ROWS, apply, dot, multiply
from methods.sdp.lowrank.vectors import LANES, on_cache_line, prefer_wide_vectors

F = np.float32
U = np.uint64

LEAST_PIVOT = F(1e-6)
# The eigenvalue comes out too small: by a few percent as a rule, and more if others are near it.
POWER_STEPS = 16


@fast_kernel
def invert(Y: Floats, A: Floats, shift: float, both: Floats, known: Floats) -> bool:
    """Set Y to shift (A + shift I)^-1. If that is not definite, leave Y and return False.

    Cholesky's elimination turns `both` from [A + shift I | I] into [U | W], and the inverse is W'W.
    It and `known` are spare arrays, twice as wide as A.
    """
    prefer_wide_vectors()
    width = len(A)
    for top in range(0, width, ROWS):
        left = top - top % LANES
        multiply(known, both, both, (top, left), top + ROWS, (1, 2 * width, top))
        for i in range(top, top + ROWS):
            for j in range(U(left), U(width)):
                both[i, j] = A[i, j] - known[i, j]
            for j in range(U(width), U(2 * width)):
                both[i, j] = -known[i, j]
            both[i, i] += shift
            both[i, width + i] = np.sqrt(shift)
            for p in range(top, i):
                multiple = both[p, i]
                for j in range(U(left), U(left + width + LANES)):
                    both[i, j] -= multiple * both[p, j]
            if both[i, i] < LEAST_PIVOT:
                return False
            scale = F(1) / np.sqrt(both[i, i])
            for j in range(U(left), U(left + width + LANES)):
                both[i, j] *= scale
    W = known.reshape(2, width, width)[0]
    for i in range(width):
        for j in range(U(width)):
            W[i, j] = both[i, U(width) + j]
    for top in range(0, width, LANES):
        # W is lower triangular, so the rows above add nothing.
        multiply(Y, W[top:], W[top:], (top, 0), top + LANES, (1, width, width - top))
    return True


@fast_kernel
def largest_eigenvalue(Y: Floats, vector: Floats) -> float:
    """By the power method from `vector`, which is left as the eigenvector. Y is definite."""
    prefer_wide_vectors()
    image, length = on_cache_line(len(vector)), F(0)
    for _ in range(POWER_STEPS):
        apply(image, Y, vector)
        length = np.sqrt(dot(image, image))
        for i in range(len(vector)):
            vector[i] = image[i] / length
    return float(length)
