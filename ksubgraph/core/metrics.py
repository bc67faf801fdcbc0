"""The distances between points. Each is of negative type: v'Dv <= 0 whenever v sums to 0.

A metric first `embed`s the rows of coordinates, which for the three angular ones gives unit
vectors, and then measures `between` them. The formulas take differences first, so that they stay
accurate for points that nearly coincide.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats

EARTH_RADIUS_KM = 6371.0088
# Rows and columns of one block of distances: enough to keep numpy busy, and within the cache.
BLOCK = 256


class Metric(NamedTuple):
    """`pair_sum` is a way to add up all pairs that does not visit them, where there is one.

    No distance is more than `diameter`, but for rounding.
    """

    embed: Callable[[Floats], Floats]
    between: Callable[[Floats, Floats], Floats]
    pair_sum: Callable[[Floats], float] | None = None
    diameter: float = np.inf

    def total(self, points: Floats) -> float:
        """The sum of the distances among these embedded points."""
        if len(points) < 2:
            return 0.0
        if self.pair_sum:
            return self.pair_sum(points)
        blocks = [points[first : first + BLOCK] for first in range(0, len(points), BLOCK)]
        sums = [
            self.between(block, other).sum() / (2 if other is block else 1)
            for place, block in enumerate(blocks)
            for other in blocks[place:]
        ]
        return float(np.sum(sums))


def _as_given(rows: Floats) -> Floats:
    return rows.astype(np.float64, copy=False)


def _unit_vectors(rows: Floats) -> Floats:
    # Scaling first keeps the squares from overflow, and makes most multiples of a row equal to it.
    scaled = _as_given(rows) / np.abs(rows).max(axis=1, keepdims=True)
    return scaled / np.sqrt(np.square(scaled).sum(axis=1, keepdims=True))


def _on_the_globe(rows: Floats) -> Floats:
    from scipy.special import cosdg, sindg  # exact at the poles and at the date line

    latitude, longitude = _as_given(rows).T
    ring = cosdg(latitude)
    return np.column_stack([ring * cosdg(longitude), ring * sindg(longitude), sindg(latitude)])


def _pairwise(a: Floats, b: Floats, name: str) -> Floats:
    from scipy.spatial.distance import cdist

    return cdist(a, b, name)


def _half_squares(a: Floats, b: Floats) -> Floats:
    return _pairwise(a, b, "sqeuclidean") / 2


def _angles(a: Floats, b: Floats) -> Floats:
    return 2 * np.arctan2(_pairwise(a, b, "euclidean"), _pairwise(a, -b, "euclidean"))


def _tanimoto(a: Floats, b: Floats) -> Floats:
    shared = a @ b.T
    either = a.sum(axis=1)[:, None] + b.sum(axis=1) - shared
    return (either - shared) / np.maximum(either, 1)


def _manhattan_sum(points: Floats) -> float:
    """The gap after the i-th smallest value of a coordinate is crossed by i (k - i) pairs."""
    below = np.arange(1.0, len(points))
    return float((below * below[::-1]) @ np.diff(np.sort(points, axis=0), axis=0).sum(axis=1))


def _cosine_sum(points: Floats) -> float:
    """Half the squared distances add up to k / 2 times those to the mean."""
    offsets = points - points[0]
    return len(points) / 2 * float(np.square(offsets - offsets.mean(axis=0)).sum())


METRICS = {
    "euclidean": Metric(_as_given, lambda a, b: _pairwise(a, b, "euclidean")),
    "manhattan": Metric(_as_given, lambda a, b: _pairwise(a, b, "cityblock"), _manhattan_sum),
    "cosine": Metric(_unit_vectors, _half_squares, _cosine_sum, diameter=2),
    "angular": Metric(_unit_vectors, _angles, diameter=np.pi),
    "hamming": Metric(_as_given, lambda a, b: np.rint(a.shape[1] * _pairwise(a, b, "hamming"))),
    "tanimoto": Metric(_as_given, _tanimoto, diameter=1),
    "haversine": Metric(_on_the_globe, lambda a, b: EARTH_RADIUS_KM * _angles(a, b)),
}
