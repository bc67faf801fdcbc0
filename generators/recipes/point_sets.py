"""Random points: in a cube, in clusters, on a sphere, and rows of bits.

As in `families`, only integers and exactly rounded operations are used, so a seed gives the same
coordinates on every platform.
"""

from collections.abc import Callable

import numpy as np

from generators.basics.stream import Stream
from ksubgraph.core.arrays import Floats

# A cube's side has this many steps, and a unit vector this many to its length.
STEPS = 10**6
# A cluster's offsets add up this many uniform values, which is close to a normal distribution.
_TERMS = 12
# Coordinates drawn at a time. The sphere's points depend on it, so it must never change.
_BATCH = 2**18


def uniform(n: int, dimensions: int, side: float, seed: int) -> Floats:
    stream = Stream(seed)
    return _in_batches(n, dimensions, lambda rows: _steps(stream, rows, dimensions) * side / STEPS)


def clustered(
    n: int, dimensions: int, side: float, clusters: int, spread: float, seed: int
) -> Floats:
    """Centres are uniform in the cube, and `spread` is the deviation in percent of its side."""
    middles, members, offsets = map(Stream, Stream(seed).raw(3).tolist())
    centres = _steps(middles, clusters, dimensions)

    def batch(rows: int) -> Floats:
        sums = _steps(offsets, rows * dimensions, _TERMS).sum(axis=1) - _TERMS * STEPS // 2
        steps = np.rint(sums.reshape(rows, dimensions) * (spread / 100))
        return (centres[members.uniform(clusters, rows)] + steps) * side / STEPS

    return _in_batches(n, dimensions, batch)


def sphere(n: int, dimensions: int, seed: int) -> Floats:
    """Uniform on the unit sphere, by Sibuya's method, which needs no normal variates.

    Coordinates come in pairs. A pair's direction is uniform, and its squared length is a gap
    between sorted uniform values. An odd dimension drops the last coordinate, and scales the rest.
    """
    lengths, turns = map(Stream, Stream(seed).raw(2).tolist())
    pairs, whole = (dimensions + 1) // 2, 2**30

    def batch(rows: int) -> Floats:
        cuts = np.sort(1 + lengths.uniform(whole - 1, rows * (pairs - 1)).reshape(rows, -1))
        radii = np.sqrt(np.diff(cuts, prepend=0, append=whole) / whole).reshape(-1, 1)
        points = (radii * _directions(turns, rows * pairs)).reshape(rows, 2 * pairs)
        if dimensions % 2:
            points = points[:, :-1] / np.sqrt(1 - points[:, -1:] * points[:, -1:])
        return np.rint(points * STEPS) / STEPS

    return _in_batches(n, dimensions, batch)


def bits(n: int, dimensions: int, density: float, seed: int) -> Floats:
    """Each bit is set with a probability of `density` percent."""
    stream, below = Stream(seed), round(density / 100 * (STEPS + 1))
    return _in_batches(
        n, dimensions, lambda rows: _steps(stream, rows, dimensions) < below, np.float32
    )


def _steps(stream: Stream, rows: int, columns: int) -> np.ndarray:
    return stream.uniform(STEPS + 1, rows * columns).reshape(rows, columns)


def _directions(stream: Stream, count: int) -> Floats:
    """Unit vectors in the plane, towards those points of a square that lie within its circle."""
    found = np.empty((0, 2))
    while len(found) < count:
        drawn = 2 * _steps(stream, count - len(found), 2) - STEPS - 1  # odd, so never 0
        squares = (drawn * drawn).sum(axis=1, keepdims=True)
        found = np.vstack([found, (drawn / np.sqrt(squares))[squares[:, 0] <= STEPS**2]])
    return found


def _in_batches(
    n: int, dimensions: int, batch: Callable[[int], np.ndarray], kind: type = np.float64
) -> Floats:
    points: Floats = np.empty((n, dimensions), kind)
    step = max(1, _BATCH // dimensions)
    for first in range(0, n, step):
        points[first : first + step] = batch(min(step, n - first))
    points.flags.writeable = False  # which spares `Points` a copy
    return points
