"""Two coordinates for each point, whatever its dimensions, and what they stand for."""

from typing import NamedTuple

import numpy as np

from ksubgraph import Points
from ksubgraph.core.arrays import Floats, Integers

# The principal axes are those of this many points at most: more hardly turn them.
MOST_FITTED = 4_000
# Rounds of subspace iteration, and the directions that it follows to find the first two.
ROUNDS, DIRECTIONS = 8, 12
# A map of the poles is stretched no further than this.
MOST_STRETCH = 3.0


class Projection(NamedTuple):
    """`aspect` is the length of a unit of y in units of x, or None if the two do not compare."""

    places: Floats
    axes: tuple[str, str]
    aspect: float | None = 1.0
    note: str = ""


def project(points: Points) -> Projection:
    coordinates = points.coordinates
    if points.metric == "haversine":
        return _map(coordinates)
    if coordinates.shape[1] > 2:
        return _principal(points)
    names = [str(name) for name in points.column_names]
    if len(names) == 1:
        places = np.column_stack([coordinates[:, 0], np.arange(points.n)])
        return Projection(places, (names[0], "place in the table"), None)
    note = "Only the direction from the origin counts." * (points.metric in ("cosine", "angular"))
    return Projection(coordinates, (names[0], names[1]), note=note)


def _map(coordinates: Floats) -> Projection:
    """Longitudes run east from 0 if that keeps the points together, as it does for Fiji."""
    latitude, longitude = coordinates.astype(np.float64).T
    usual, eastward = (longitude + 180) % 360 - 180, longitude % 360
    longitude = eastward if np.ptp(eastward) < np.ptp(usual) / 2 else usual
    shrinkage = np.cos(np.radians((latitude.min() + latitude.max()) / 2))
    aspect = 1 / max(float(shrinkage), 1 / MOST_STRETCH)
    return Projection(np.column_stack([longitude, latitude]), ("longitude", "latitude"), aspect)


def _principal(points: Points) -> Projection:
    chance = np.random.default_rng(0)
    fitted: Integers = chance.choice(points.n, min(points.n, MOST_FITTED), replace=False)
    sample = points.embedded(fitted)
    centre = sample.mean(axis=0)
    sample = sample - centre
    directions = _main_directions(sample, chance)
    places = np.vstack([(points.embedded(run) - centre) @ directions for run in points.chunks()])
    spread = float(np.square(sample).sum())
    share = float(np.square(sample @ directions).sum()) / spread if spread else 1.0
    note = (
        f"Projected from {len(centre):,} dimensions. These two hold {share:.0%} of the variance, "
        "so points may be further apart than they look."
    )
    return Projection(places, ("first principal axis", "second principal axis"), note=note)


def _main_directions(sample: Floats, chance: np.random.Generator) -> Floats:
    """Two columns. A full decomposition would take minutes in thousands of dimensions."""
    basis = chance.normal(size=(sample.shape[1], DIRECTIONS))
    scaled = sample / (np.abs(sample).max() or 1)
    for _ in range(ROUNDS):
        basis = np.linalg.qr(scaled.T @ (scaled @ basis))[0]
    within = scaled @ basis
    return basis @ np.linalg.eigh(within.T @ within)[1][:, :-3:-1]
