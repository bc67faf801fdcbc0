"""The factor T between rounds: its start, its rank, and its passing to a child."""

import math

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank.vectors import LANES, on_cache_line

F, U = np.float32, np.uint64

# The rank is a multiple of this, as of a tile's rows. The cap keeps a round short on big graphs.
RANK_STEP, MOST_RANK = 8, 256
FIRST_RANK = 32
# Rows that the relaxation does not use are lifted to this length: from zero they would never
# grow, and a direction that T lacks is one that spoils the certificate.
LEAST_LENGTH = F(0.25)
# A row is in use if its squared length is above this, and so many more are kept ready.
LIVE_MASS, SPARE_ROWS = 0.13, 17
# How far a child's start moves to the distribution that the parent predicts for it.
CONDITIONING = 0.75
# A row with no more than this in each entry has no direction to speak of, and gets a random one.
NOISE = F(1e-4)
# Rows whose angle has a smaller cosine than this are orthogonal enough.
LEAST_OVERLAP = F(0.03)
# The rows were aligned a few rounds ago, so these do as well as an eigendecomposition.
SWEEPS = 3


def unfilled(*shape: int) -> Floats:
    """An array whose rows are whole vectors, and start on a cache line as those load fastest."""
    shape = (*shape[:-1], -(-shape[-1] // LANES) * LANES)
    return on_cache_line(math.prod(shape)).reshape(shape)


def padded(*shape: int) -> Floats:
    """As `unfilled`, of zeros."""
    array = unfilled(*shape)
    array.fill(0)
    return array


def random_factor(N: int, rng: np.random.Generator) -> Floats:
    T = padded(FIRST_RANK, N)
    T[:, 1:N] = rng.standard_normal((FIRST_RANK, N - 1), F) / F(math.sqrt(FIRST_RANK))
    T[0, 0] = 1
    return T


def conditioned(T: Floats, entry: int, sign: int) -> Floats:
    """The factor without `entry`, which is fixed at `sign`.

    Read X as the moments of a Gaussian: row 0 is its mean, and fixing one variable moves the
    others by their regression on it. That saves a child several rounds.
    """
    spread = T[1:, entry]
    rest = np.delete(T, entry, axis=1)
    slopes = F(CONDITIONING) * (spread @ rest[1:]) / (spread @ spread + F(1e-6))
    rest[0] += (sign - T[0, entry]) * slopes
    rest[1:] -= np.outer(spread, slopes)
    out = padded(*rest.shape)
    out[:, : rest.shape[1]] = rest / np.sqrt((rest * rest).sum(axis=0) + F(1e-12))
    return out


def aligned(T: Floats, N: int, total: int, seed: int) -> Floats:
    """T turned towards its principal axes, with the rank that it needs, and padded.

    X stays almost the same, but rows are then nearly orthogonal, so that one scale for each is a
    good preconditioner. Entries beyond column 0 are made to sum to `total` in row 0, and to 0
    below. T itself is changed.
    """
    for _ in range(SWEEPS):
        masses = _turn(T)
    wanted = min(1 + int((masses > LIVE_MASS).sum()) + SPARE_ROWS, N, MOST_RANK)
    out = padded(RANK_STEP * math.ceil(wanted / RANK_STEP), N)
    _refill(out, T, N, total, seed)
    return out


@fast_kernel
def _turn(T: Floats) -> Floats:
    """One sweep of Jacobi's rotations on the rows below the first. Returns their squared lengths.

    Each rotation puts the longer row first.
    """
    rank, width = T.shape
    masses = np.zeros(rank, F)
    for a in range(1, rank):
        for i in range(width):
            masses[a] += T[a, i] * T[a, i]
    for a in range(U(1), U(rank)):
        for b in range(a + U(1), U(rank)):
            overlap = F(0)
            for i in range(U(width)):
                overlap += T[a, i] * T[b, i]
            excess = (masses[a] - masses[b]) * F(0.5)
            if excess >= 0 and overlap * overlap <= LEAST_OVERLAP**2 * masses[a] * masses[b]:
                continue
            radius = F(np.sqrt(excess * excess + overlap * overlap))
            large = F(np.sqrt(F(0.5) + F(0.5) * abs(excess) / radius))
            small = overlap / (F(2) * radius * large)
            cosine, sine = (large, small) if excess >= 0 else (small, large)
            for i in range(U(width)):
                upper, lower = T[a, i], T[b, i]
                T[a, i], T[b, i] = cosine * upper + sine * lower, cosine * lower - sine * upper
            masses[a], masses[b] = masses[b] + excess + radius, masses[b] + excess - radius
    return masses


@fast_kernel
def _refill(out: Floats, T: Floats, N: int, total: int, seed: int) -> None:
    np.random.seed(seed)
    out[0, 0] = 1
    for c in range(len(out)):
        mean = mass = F(0)
        for i in range(1, N):
            out[c, i] = T[c, i] if c < len(T) else F(0)
            mass += out[c, i] * out[c, i]
        if mass < F(N) * NOISE**2:  # a new row, or one that has died out
            for i in range(1, N):
                out[c, i] += NOISE * F(np.random.random())
        for i in range(1, N):
            mean += out[c, i] / F(N - 1)
        mass = F(1e-20)
        for i in range(1, N):
            out[c, i] -= mean if c else mean - F(total / (N - 1))
            mass += out[c, i] * out[c, i]
        if c and mass < LEAST_LENGTH**2:
            lift = LEAST_LENGTH / F(np.sqrt(mass))
            for i in range(1, N):
                out[c, i] *= lift
