"""Compiled distances between the rows of two arrays of embedded points."""

import math

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import kernel, summing_kernel

EUCLIDEAN, MANHATTAN, HALF_SQUARED, ANGLE, HAMMING = range(5)
# Targets that are measured at a time: with few coordinates they stay in the first-level cache.
TILE = 512
# A squared distance below this share of the squared norms has lost digits in a matrix product.
CANCELLING = 2.0**-7


@kernel
def _measure(kind: int, point: Floats, tile: Floats, out: Floats) -> None:
    """The distances from a point to those in the first columns of `tile`."""
    for a in range(len(out)):
        out[a] = 0.0
    for c in range(len(point)):
        own, others = point[c], tile[c]
        if kind == MANHATTAN:
            for a in range(len(out)):
                out[a] += abs(others[a] - own)
        elif kind == HAMMING:
            for a in range(len(out)):
                out[a] += 1.0 if others[a] != own else 0.0
        else:
            for a in range(len(out)):
                out[a] += (others[a] - own) * (others[a] - own)
    if kind == ANGLE:
        for a in range(len(out)):
            opposite = 0.0
            for c in range(len(point)):
                opposite += (tile[c, a] + point[c]) ** 2
            out[a] = _angle(out[a], opposite)
    else:
        _finish(kind, out)


@kernel
def _angle(squared_difference: float, squared_sum: float) -> float:
    return 2 * math.atan(math.sqrt(squared_difference / squared_sum))


@kernel
def _finish(kind: int, line: Floats) -> None:
    if kind == EUCLIDEAN:
        for a in range(len(line)):
            line[a] = math.sqrt(line[a])
    elif kind == HALF_SQUARED:
        for a in range(len(line)):
            line[a] *= 0.5


@kernel
def _load(targets: Floats, first: int, tile: Floats) -> int:
    """Transpose the targets from `first` on into `tile`, so that loops over them vectorise."""
    count = min(TILE, len(targets) - first)
    for a in range(count):
        for c in range(len(tile)):
            tile[c, a] = targets[first + a, c]
    return count


@kernel
def fill_block(kind: int, sources: Floats, targets: Floats, out: Floats) -> None:
    tile = np.empty((targets.shape[1], TILE))
    for first in range(0, len(targets), TILE):
        count = _load(targets, first, tile)
        for i in range(len(sources)):
            _measure(kind, sources[i], tile, out[i][first : first + count])


@kernel
def add_field(kind: int, sources: Floats, amounts: Floats, targets: Floats, out: Floats) -> None:
    """Add to each target its distances from the sources, weighted by their amounts."""
    tile, line = np.empty((targets.shape[1], TILE)), np.empty(TILE)
    for first in range(0, len(targets), TILE):
        count = _load(targets, first, tile)
        totals, distances = out[first : first + count], line[:count]
        for i in range(len(sources)):
            amount = amounts[i]
            if kind == EUCLIDEAN and len(tile) == 2:
                _add_in_the_plane(sources[i], amount, tile, totals)
                continue
            _measure(kind, sources[i], tile, distances)
            for a in range(count):
                totals[a] += amount * distances[a]


@kernel
def _add_in_the_plane(point: Floats, amount: float, tile: Floats, totals: Floats) -> None:
    """One pass in place of five, which halves the time."""
    x, y, xs, ys = point[0], point[1], tile[0], tile[1]
    for a in range(len(totals)):
        totals[a] += amount * math.sqrt((xs[a] - x) ** 2 + (ys[a] - y) ** 2)


@summing_kernel
def _squared_gap(first: Floats, second: Floats, sign: float) -> float:
    total = 0.0
    for c in range(len(first)):
        total += (first[c] - sign * second[c]) ** 2
    return total


@kernel
def from_products(
    kind: int, sources: Floats, targets: Floats, norms: tuple[Floats, Floats], products: Floats
) -> None:
    """Turn inner products into distances, and measure afresh where too much cancels."""
    for i in range(len(sources)):
        line = products[i]
        for a in range(len(targets)):
            both = norms[0][i] + norms[1][a]
            near, opposite = both - 2 * line[a], both + 2 * line[a]
            if near < CANCELLING * both:
                near = _squared_gap(sources[i], targets[a], 1.0)
            if kind == ANGLE:
                if opposite < CANCELLING * both:
                    opposite = _squared_gap(sources[i], targets[a], -1.0)
                near = _angle(near, opposite)
            line[a] = near
        _finish(kind, line)
