"""The matrix D of an instance, read a block at a time."""

from collections.abc import Iterator

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import MOST_DENSE_VERTICES
from ksubgraph.core.metrics import EARTH_RADIUS_KM, METRICS
from ksubgraph.core.points import Points
from ksubgraph.core.weights import Weights
from ksubgraph.proofs.records import ProofError, Record

EPSILON = 2.0**-52
# The rows and the columns of a block.
ROWS, COLUMNS = 256, 1024


class Pairs:
    """No entry is larger than `reach`. For points, each is within `error` of a true distance."""

    def __init__(self, weights: Weights) -> None:
        self.points = weights if isinstance(weights, Points) else None
        if self.points is None:
            if weights.n > MOST_DENSE_VERTICES:
                raise ProofError("the graph is too large to be checked as a matrix of distances")
            self.matrix = weights.as_graph().matrix()
            self.reach, self.error = float(np.abs(self.matrix).max(initial=0)), 0.0
            return
        # By the triangle inequality, which under `cosine` holds for the square roots.
        metric, dimension = self.points.metric, self.points.coordinates.shape[1]
        by_way_of_first = (4 if metric == "cosine" else 2) * float(weights.row(0).max())
        self.reach = (1 + 1e-10) * min(by_way_of_first, METRICS[metric].diameter)
        radius = {"angular": 1.0, "haversine": EARTH_RADIUS_KM}.get(metric, 0) if self.reach else 0
        self.error = EPSILON * (8 * (dimension + 4) * self.reach + 16 * radius)

    def block(self, rows: Integers, columns: Integers) -> Floats:
        if self.points is None:
            return self.matrix[np.ix_(rows, columns)]
        return self.points.distances(rows, columns)

    def times(self, rows: Integers, columns: Integers, amounts: Floats) -> Floats:
        """That block of D, multiplied by the amounts."""
        out = np.zeros(len(rows))
        if self.points is not None and self.points.metric == "cosine" and len(columns) > 8:
            return self._half_squares_times(self.points, rows, columns, amounts)
        for run in runs(len(rows), COLUMNS):
            for part in runs(len(columns), ROWS):
                out[run] += amounts[part] @ self.block(columns[part], rows[run])
        return out

    @staticmethod
    def _half_squares_times(
        points: Points, rows: Integers, columns: Integers, amounts: Floats
    ) -> Floats:
        """|p - q|^2 / 2 is |p|^2 / 2 + |q|^2 / 2 - p'q, so the columns can be summed first."""
        origin, out = points.embedded(slice(1)), np.empty(len(rows))
        q = points.embedded(columns) - origin
        pull, own = amounts @ q, amounts @ np.square(q).sum(axis=1)
        for run in runs(len(rows), COLUMNS):
            p = points.embedded(rows[run]) - origin
            out[run] = (amounts.sum() * np.square(p).sum(axis=1) + own) / 2 - p @ pull
        return out


def runs(count: int, length: int) -> Iterator[slice]:
    return (slice(first, first + length) for first in range(0, count, length))


def places(record: Record, name: str, count: int) -> Integers:
    """A record's list of distinct numbers below `count`."""
    listed = record[name]
    if listed.dtype.kind != "i" or listed.ndim != 1 or len(np.unique(listed)) < len(listed):
        raise ProofError(f"its list {name!r} is not one of distinct whole numbers")
    if len(listed) and not 0 <= listed.min() <= listed.max() < count:
        raise ProofError(f"its list {name!r} has a number outside 0..{count - 1}")
    return listed.astype(np.int64)


def numbers(record: Record, name: str, *shape: int) -> Floats:
    """A record's array of finite numbers, which must have this shape."""
    array = record[name].astype(float)
    if array.shape != shape or not np.isfinite(array).all():
        raise ProofError(f"its array {name!r} has the wrong size, or a number that is not finite")
    return array
