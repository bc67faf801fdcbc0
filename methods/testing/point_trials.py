"""Seeded small sets of points, in the arrangements that trouble a method built on distances."""

from collections.abc import Callable, Iterator
from itertools import cycle
from typing import NamedTuple

import numpy as np

from ksubgraph import Instance, Points
from ksubgraph.core.arrays import Floats
from ksubgraph.core.metrics import METRICS

ARRANGEMENTS: dict[str, Callable[[np.random.Generator, Floats], Floats]] = {
    "scattered": lambda rng, rows: rows,
    "repeated": lambda rng, rows: rows[rng.integers(0, len(rows) // 2, len(rows))],
    "collinear": lambda rng, rows: rows[0] + rows[:, :1] * rows[1],
    "nearly equal": lambda rng, rows: rows[rng.integers(0, 3, len(rows))] + 1e-9 * rows,
}


class PointTrial(NamedTuple):
    """The recipe of a random instance, which is also its description in a message."""

    metric: str
    arrangement: str
    n: int
    k: int
    dimension: int = 4
    vertex_weights: bool = False
    at_most: bool = False
    seed: int = 0

    def instance(self) -> Instance:
        rng = np.random.default_rng(self.seed)
        rows = ARRANGEMENTS[self.arrangement](rng, rng.normal(size=(self.n, self.dimension)))
        if self.metric == "haversine":
            rows = np.tanh(rows[:, :2]) * (90, 180)
        elif self.metric == "hamming":
            rows = np.rint(rows)
        elif self.metric == "tanimoto":
            rows = 1.0 * (rows > 0)
        points = Points(rows, self.metric)
        if self.vertex_weights:
            # With at most k, weights this low make it pay to take fewer.
            mean = -self.k / 4 if self.at_most else 0
            own = points.largest_weight * rng.normal(mean, 0.5, self.n)
            points = Points(rows, self.metric, weights=np.rint(own) if points.granularity else own)
        return Instance(points, self.k, at_most=self.at_most)


def point_trials() -> Iterator[PointTrial]:
    """Each metric once, taking the arrangements in turn, and then vertex weights."""
    for seed, (metric, arrangement) in enumerate(zip(METRICS, cycle(reversed(ARRANGEMENTS)))):
        yield PointTrial(metric, arrangement, 8, 3 + seed % 2, seed=seed)
    yield PointTrial("euclidean", "repeated", 7, 5, vertex_weights=True)
