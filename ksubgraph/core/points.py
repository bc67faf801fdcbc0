"""Points under a metric: weights for every pair, in memory that is linear in their number."""

from __future__ import annotations

import hashlib
import warnings
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.coordinates import Origin, checked_coordinates
from ksubgraph.core.errors import InputError, Unsupported
from ksubgraph.core.graph import Graph, checked_weights
from ksubgraph.core.metrics import METRICS
from ksubgraph.core.phrases import quoted
from ksubgraph.core.point_frames import split_frame

# Listing the pairs of this many points takes 200 MB, and several times that in most methods.
MOST_LISTED_POINTS = 5_000
# Coordinates that are converted at a time.
CHUNK = 2**18
# The closest pair is looked for among this many points at most, and else taken to be this close.
MOST_SEARCHED_POINTS, LEAST_DISTANCE = 256, 1e-300


class Points:
    """Points in place of a graph: a pair weighs its distance, and `weights` are the points' own.

    `coordinates` is an array or a DataFrame with a row for each point. With a frame, `labels` and
    `weights` may name columns. Without labels, the points of an array count from 0. Whatever is
    left out or assumed is reported as a `UserWarning`.

    Notes
    -----
    A reader passes the `origin` of its table, which then takes the notes.
    """

    coordinates: Floats
    metric: str
    labels: Sequence[Hashable]
    vertex_weights: Floats
    # A worker needs only the numbers, so this is not pickled.
    _origin: Origin | None = None

    def __init__(
        self,
        coordinates: Any,
        metric: str = "euclidean",
        *,
        labels: Any = None,
        weights: Any = None,
        standardize: bool = False,
        origin: Origin | None = None,
    ) -> None:
        table = origin or Origin()
        if hasattr(coordinates, "columns") and hasattr(coordinates, "index"):
            coordinates, labels, weights, table = split_frame(coordinates, metric, labels, weights)
        array = checked_coordinates(coordinates, metric, standardize, table)
        names = _checked_labels(labels, len(array))
        if isinstance(weights, Mapping):
            weights = _by_label(weights, names)
        own = checked_weights(weights, len(array), "vertex", default=0.0)
        self.__setstate__((array, metric, names, own))
        self._origin = table
        if origin is None:
            for note in table.notes:
                warnings.warn(note, stacklevel=2)
        elif origin is not table:
            origin.notes.extend(table.notes)

    def __getstate__(self) -> tuple[Floats, str, Sequence[Hashable], Floats]:
        return self.coordinates, self.metric, self.labels, self.vertex_weights

    def __setstate__(self, state: tuple[Floats, str, Sequence[Hashable], Floats]) -> None:
        self.coordinates, self.metric, self.labels, self.vertex_weights = state
        # Runs share the points, so a method must not be able to change them for the next.
        self.coordinates.flags.writeable = self.vertex_weights.flags.writeable = False

    def __repr__(self) -> str:
        return f"<Points: {self.n} in {self.coordinates.shape[1]} dimensions, {self.metric}>"

    @property
    def n(self) -> int:
        return len(self.coordinates)

    @property
    def edge_count(self) -> int:
        """Every pair counts, even one of repeated points."""
        return self.n * (self.n - 1) // 2

    @property
    def density(self) -> float:
        return 100.0 if self.n > 1 else 0.0

    @property
    def has_negative_edges(self) -> bool:
        return False

    @cached_property
    def has_vertex_weights(self) -> bool:
        return bool(self.vertex_weights.any())

    @cached_property
    def weight_family(self) -> str:
        return "signed" if (self.vertex_weights < 0).any() else "weighted"

    @property
    def column_names(self) -> list[Hashable]:
        """What the table calls each coordinate."""
        if self.metric == "haversine":
            return ["latitude", "longitude"]
        count = self.coordinates.shape[1]
        names = list((self._origin and self._origin.columns) or range(count))[:count]
        return [name if isinstance(name, str) else f"x{i + 1}" for i, name in enumerate(names)]

    def table_rows(self, vertices: Sequence[int]) -> Any:
        """A DataFrame of these points, by their labels, with every column that their table had."""
        import pandas as pd

        places = list(vertices)
        if self._origin and self._origin.take:
            rows = self._origin.take(places)
        else:
            rows = pd.DataFrame(self.coordinates[places], columns=self.column_names)
        labels = [self.labels[vertex] for vertex in places]
        return rows if rows.index.tolist() == labels else rows.set_axis(labels)

    def table_column(self, name: str) -> Sequence[Any]:
        """Any column of the table that the points came from."""
        if not (self._origin and self._origin.cells):
            raise InputError(f"{quoted(name)} is no file, and these points have no named columns")
        return self._origin.cells(name)

    def embedded(self, vertices: Integers | slice) -> Floats:
        """These points as their metric sees them: unit vectors, if it measures angles."""
        return METRICS[self.metric].embed(self.coordinates[vertices])

    def chunks(self) -> Iterator[slice]:
        """All the points, in runs that are small enough to embed at once."""
        step = max(1, CHUNK // self.coordinates.shape[1])
        return (slice(first, first + step) for first in range(0, self.n, step))

    def distances(self, rows: Integers | slice, columns: Integers | slice) -> Floats:
        """A new matrix of the distances from some points to others."""
        return METRICS[self.metric].between(self.embedded(rows), self.embedded(columns))

    def row(self, vertex: int) -> Floats:
        return np.concatenate([self.distances(np.array([vertex]), run)[0] for run in self.chunks()])

    def value(self, vertices: ArrayLike) -> float:
        """The sum of the distances among these points and of their weights."""
        chosen = np.unique(np.asarray(vertices, dtype=np.int64))
        pairs = METRICS[self.metric].total(self.embedded(chosen))
        total = pairs + float(self.vertex_weights[chosen].sum())
        return int(total) if self.granularity else total

    def induced(self, vertices: Integers) -> Points:
        part = Points.__new__(Points)
        labels = [self.labels[vertex] for vertex in vertices.tolist()]
        own = self.vertex_weights[vertices]
        part.__setstate__((self.coordinates[vertices], self.metric, labels, own))
        return part

    def with_vertex_weights(self, vertex_weights: Floats) -> Points:
        points = Points.__new__(Points)
        points.__setstate__((self.coordinates, self.metric, self.labels, vertex_weights))
        return points

    def as_graph(self) -> Graph:
        if self.n > MOST_LISTED_POINTS:
            raise Unsupported(
                f"it needs every pair listed, and {self.n:,} points are more than the "
                f"{MOST_LISTED_POINTS:,} allowed for that"
            )
        return self._graph

    @cached_property
    def _graph(self) -> Graph:
        matrix = np.triu(self.distances(slice(None), slice(None)), 1)
        tails, heads = (ends.astype(np.int32) for ends in np.nonzero(matrix))
        return Graph(self.n, tails, heads, matrix[tails, heads], self.vertex_weights, self.labels)

    @cached_property
    def hash(self) -> str:
        """Identifies the metric, coordinates and weights, whatever the labels or the precision."""
        digest = hashlib.sha256(f"{self.metric} {self.n} {self.coordinates.shape[1]} ".encode())
        for part in (*(self.coordinates[run] for run in self.chunks()), self.vertex_weights):
            digest.update((part + 0.0).astype("<f8").tobytes())  # adding 0.0 turns -0.0 to 0.0
        return digest.hexdigest()[:32]

    @cached_property
    def largest_weight(self) -> float:
        """The largest vertex weight, or distance from the first point if that is larger.

        No pair is more than twice as far apart, or four times under `cosine`.
        """
        return float(max(self.row(0).max(), np.abs(self.vertex_weights).max()))

    @cached_property
    def smallest_weight(self) -> float:
        """Exact for a few points. For more it is understated, which only narrows the tolerance."""
        if self.n > MOST_SEARCHED_POINTS:
            return float(self.granularity) or min(LEAST_DISTANCE, self.largest_weight)
        sizes = np.abs(np.append(self.distances(slice(None), slice(None)), self.vertex_weights))
        return float(sizes[sizes > 0].min()) if sizes.any() else 0.0

    @cached_property
    def granularity(self) -> int:
        """1 if every value is a whole number that floats hold exactly; otherwise 0."""
        if self.metric not in ("hamming", "manhattan"):
            return 0
        parts = [self.vertex_weights]
        if self.metric == "manhattan":
            parts += [self.coordinates[run] for run in self.chunks()]
        whole = all((part == np.rint(part)).all() for part in parts)
        return int(whole and self.n**2 * self.largest_weight < 2**52)


def _checked_labels(labels: Any, n: int) -> Sequence[Hashable]:
    if labels is None:
        return range(n)
    if isinstance(labels, str) or not hasattr(labels, "__len__"):
        raise InputError(f"labels is {quoted(labels)}, but only a DataFrame has columns to name")
    if len(labels) != n:
        raise InputError(f"there are {len(labels)} labels for {n} points")
    if isinstance(labels, range):
        return labels
    names = labels.tolist() if hasattr(labels, "tolist") else list(labels)
    try:
        distinct = len(set(names))
    except TypeError as error:
        raise InputError(f"a label must be hashable: {error}") from None
    if distinct < n:
        [(repeated, _)] = Counter(names).most_common(1)
        raise InputError(f"several points have the label {quoted(repeated)}")
    return names


def _by_label(weights: Mapping[Hashable, float], labels: Sequence[Hashable]) -> list[float]:
    if unknown := weights.keys() - set(labels):
        raise InputError(f"there is a weight for {quoted(unknown.pop())}, but no such point")
    return [weights.get(label, 0.0) for label in labels]
