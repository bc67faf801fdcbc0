"""Correct a round's multipliers, so that the certificate comes nearer to the estimate.

The descent makes M small along the long rows of T, and hardly sees the other directions. What is
negative there must be paid for by a shift of the whole diagonal. So this changes the multipliers,
by least squares, to cancel the negative part of M. It needs no eigenvectors. With s about twice the
size of the lowest eigenvalue, Y = s (M + sI)^-1 is 2 there, 1 where M is zero, and small where M is
large. Then Y^3 - Y^2 picks out the negative part, and Y is the metric in which to cancel it.
"""

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank.fixed_point import PRESSURE_STEP, X_STEP
from methods.sdp.lowrank.matrix_product import apply, dot, multiply
from methods.sdp.lowrank.penalties import Shaped, press, read, size_range
from methods.sdp.lowrank.vectors import LANES, prefer_wide_vectors

F = np.float32

# A multiplier below this changes the less for it, since it must not turn negative.
SMALL_MULTIPLIER = F(0.04)
# How readily the diagonal changes. A cut's weight is 2 over its number of pairs.
DIAGONAL_WEIGHT = F(0.4)
# The eigenvalue of the directions that do not count.
LIFT = F(1000)
# Directions are scaled to this length, which suits the integers that the cuts work on.
LENGTH = F(4)
TINY = F(1e-20)


@fast_kernel
def assemble(M: Floats, C: Floats, shaped: Shaped, lam: Floats, means: Floats, a: Floats) -> float:
    """Set M from the multipliers, and return the scaled bound that holds if it is semidefinite.

    `means` is row 0 of T, and the corner of M makes the form zero there. Only the directions across
    the unit vector `a` count, as they keep the subset's size.
    """
    prefer_wide_vectors()
    N, width, value = len(lam), len(M), 0.0
    for group in range(3):
        for t in size_range(shaped, group):
            shaped.pressure[t] = np.int32(shaped.mu[t] / F(PRESSURE_STEP) + F(0.5))
            value += (group + 1) * shaped.mu[t]
    press(M, C, shaped)
    for i in range(1, N):
        M[i, i] = F(2) * lam[i]
        value += lam[i]
    for i in range(N, width):
        M[i, i] = LIFT
    h = np.empty(width, F)
    apply(h, M, means)
    corner = dot(h, means)
    M[0, 0] -= corner
    apply(h, M, a)
    along = (dot(h, a) + LIFT) / F(2)
    for i in range(width):
        h[i] -= along * a[i]
    for i in range(N):
        for j in range(width):
            M[i, j] -= a[i] * h[j] + h[i] * a[j]
    return value - float(corner) / 2


@fast_kernel
def correct(shaped: Shaped, lam: Floats, Y: Floats, size: F, spare: Floats, steps: int) -> None:
    """Change the multipliers in place, by conjugate gradients for YDY = `size` (Y^3 - Y^2).

    D is the change in M. A vector lists the cuts, then the diagonal. `spare` has 3 like Y or more.
    """
    prefer_wide_vectors()
    A, B, zero, count = spare[0], spare[1], spare[2], len(shaped.mu)
    N, width = len(lam), len(Y)
    multiply(B, Y, Y, (0, 0), width, (1, width, N))
    for i in range(width):
        for j in range(width):
            B[i, j] -= Y[i, j]
            zero[i, j] = 0
    weights, vectors = _weights(shaped, N), np.zeros((4, count + N), F)
    residual, direction, image, change = vectors[0], vectors[1], vectors[2], vectors[3]
    _read_product(residual, A, B, Y, shaped)
    before = F(1)
    for _ in range(steps):
        square = TINY
        for t in range(count + N):
            square += weights[t] * residual[t] * residual[t]
        for t in range(count + N):
            direction[t] = weights[t] * residual[t] + square / before * direction[t]
        before = square
        scale = LENGTH / np.sqrt(dot(direction, direction) + TINY)
        for t in range(count):
            shaped.pressure[t] = np.int32(direction[t] * scale / F(PRESSURE_STEP))
        press(A, zero, shaped)
        for i in range(N):
            A[i, i] += F(2) * scale * direction[count + i]
        multiply(B, A, Y, (0, 0), width, (1, width, N))
        _read_product(image, A, B, Y, shaped)
        length = square / (dot(direction, image) + TINY)
        for t in range(count + N):
            change[t] += length * scale * direction[t]
            residual[t] -= length * image[t]
    for t in range(count):
        shaped.mu[t] = max(shaped.mu[t] + size * change[t], F(0))
    for i in range(N):
        lam[i] += size * change[count + i]


@fast_kernel
def _weights(shaped: Shaped, N: int) -> Floats:
    count = len(shaped.mu)
    weights = np.zeros(count + N, F)
    for group in range(3):
        pairs = F((group + 1) * (2 * group + 3))
        for t in size_range(shaped, group):
            weights[t] = min(shaped.mu[t] / SMALL_MULTIPLIER, F(1)) * F(2) / pairs
    for i in range(1, N):
        weights[count + i] = DIAGONAL_WEIGHT
    return weights


@fast_kernel
def _read_product(out: Floats, A: Floats, B: Floats, Y: Floats, shaped: Shaped) -> None:
    """The product of each multiplier's part of M with YB, which is symmetric. A is spare."""
    prefer_wide_vectors()
    count, width = len(shaped.mu), len(Y)
    for top in range(0, width, LANES):
        multiply(A, Y, B, (top, top), top + LANES, (1, width, len(out) - count))
    for i in range(len(out) - count):
        out[count + i] = A[i, i]
    read(A, shaped)
    for t in range(count):
        out[t] = F(shaped.pressure[t]) * F(-X_STEP)
