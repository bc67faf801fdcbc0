"""The matrix D of a set of points: computed when asked for, or stored once the points are few."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ksubgraph import Points
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.metrics import EARTH_RADIUS_KM, METRICS
from methods.points import kernels
from methods.runtime.context import Context

EPSILON = 2.0**-52
# The distances of this many points are stored: 50 MB.
MOST_STORED = 2500
# From this many coordinates on, a matrix product is faster than taking differences.
MANY_COORDINATES = 12
# Coordinates compared, and distances held, between two looks at the clock.
SLICE_WORK, SLICE_ENTRIES = 2**26, 2**20
_KINDS = {
    "euclidean": kernels.EUCLIDEAN,
    "manhattan": kernels.MANHATTAN,
    "cosine": kernels.HALF_SQUARED,
    "angular": kernels.ANGLE,
    "haversine": kernels.ANGLE,
    "hamming": kernels.HAMMING,
}


@dataclass(frozen=True)
class Stored:
    """No entry is larger than `reach`, or further than `error` from a matrix of negative type."""

    matrix: Floats
    reach: float
    error: float

    def block(self, rows: Integers, columns: Integers) -> Floats:
        return self.matrix[np.ix_(rows, columns)]

    def field(self, sources: Integers, amounts: Floats) -> Floats:
        """For each point, its distances from the sources, weighted by their amounts."""
        return amounts @ self.matrix[sources]

    def take(self, points: Integers) -> Stored:
        return replace(self, matrix=self.block(points, points))

    def stored(self) -> Stored:
        return self


@dataclass(frozen=True)
class Computed:
    """As `Stored`, from the embedded `rows` and their squared `norms`.

    Long computations share the context's threads, and raise `OutOfTime` at its limit.
    """

    metric: str
    rows: Floats
    norms: Floats
    context: Context
    reach: float = 0.0
    error: float = 0.0

    @classmethod
    def of(cls, points: Points, context: Context) -> Computed:
        metric, first = points.metric, points.embedded(slice(1024))
        # Less cancels in products of centred points. Counts of bits are exact in single precision.
        centre = first[0] + (first - first[0]).mean(0) if metric in ("euclidean", "cosine") else 0
        kind = np.float32 if metric == "tanimoto" else np.float64
        rows: Floats = np.empty((points.n, first.shape[1]), kind)
        for run in points.chunks():
            rows[run] = points.embedded(run) - centre
        distances = cls(metric, rows, np.einsum("ij,ij->i", rows, rows).astype(float), context)
        farthest = float(distances._between(np.arange(1), slice(None)).max())
        reach = min((4 if metric == "cosine" else 2) * farthest, METRICS[metric].diameter)
        # Unit vectors are a little off the sphere, which matters where all angles are tiny.
        off_sphere = distances._unit if _KINDS.get(metric) == kernels.ANGLE and reach else 0
        error = EPSILON * (64 * (rows.shape[1] + 4) * reach + 16 * off_sphere)
        return replace(distances, reach=reach, error=error)

    def block(self, rows: Integers, columns: Integers) -> Floats:
        out = np.empty((len(rows), len(columns)))

        def fill(run: slice) -> None:
            out[:, run] = self._between(rows, columns[run])

        self._in_slices(fill, len(rows), len(columns))
        return out

    def field(self, sources: Integers, amounts: Floats) -> Floats:
        if self.metric == "cosine":  # half a squared distance is linear in each point's products
            pull = self.rows @ (amounts @ self.rows[sources])
            return (amounts.sum() * self.norms + amounts @ self.norms[sources]) / 2 - pull
        out, points = np.zeros(len(self.rows)), self.rows[sources]

        def add(run: slice) -> None:
            if self._by_products:
                out[run] = amounts @ self._between(sources, run)
            else:
                kind = _KINDS[self.metric]
                kernels.add_field(kind, points, self._unit * amounts, self.rows[run], out[run])

        self._in_slices(add, len(sources), len(out))
        return out

    def take(self, points: Integers) -> Computed:
        return replace(self, rows=self.rows[points], norms=self.norms[points])

    def stored(self) -> Stored:
        everything = np.arange(len(self.rows))
        return Stored(self.block(everything, everything), self.reach, self.error)

    @property
    def _unit(self) -> float:
        return EARTH_RADIUS_KM if self.metric == "haversine" else 1.0

    @property
    def _by_products(self) -> bool:
        if self.metric in ("manhattan", "hamming"):
            return False
        return self.metric == "tanimoto" or self.rows.shape[1] >= MANY_COORDINATES

    def _between(self, sources: Integers, targets: Integers | slice) -> Floats:
        a, b = self.rows[sources], self.rows[targets]
        if not self._by_products:
            out = np.empty((len(a), len(b)))
            kernels.fill_block(_KINDS[self.metric], a, b, out)
            return self._unit * out if self.metric == "haversine" else out
        products, norms = a @ b.T, (self.norms[sources], self.norms[targets])
        if self.metric == "tanimoto":
            either = norms[0][:, None] + norms[1] - products
            return (either - products) / np.maximum(either, 1)
        kernels.from_products(_KINDS[self.metric], a, b, norms, products)
        return products

    def _in_slices(self, work: Callable[[slice], Any], sources: int, targets: int) -> None:
        def timed(first: int) -> None:
            self.context.check_time()
            work(slice(first, first + step))

        entries = min(SLICE_ENTRIES, SLICE_WORK // self.rows.shape[1])
        step = max(entries // max(sources, 1), kernels.TILE // 2)
        firsts = range(0, targets, step)
        # A matrix product has threads of its own.
        if self.context.threads == 1 or len(firsts) == 1 or self._by_products:
            for first in firsts:
                timed(first)
        else:
            with ThreadPoolExecutor(self.context.threads) as pool:
                list(pool.map(timed, firsts))


Distances = Stored | Computed
