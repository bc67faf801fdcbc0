"""A graph, and the question asked of it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Any

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph
from ksubgraph.core.quantities import parse_k


@dataclass(frozen=True)
class Instance:
    """Choose k vertices of `graph` so that their edge and vertex weights have the largest sum.

    `at_most` allows fewer than k, and `minimize` asks for the smallest sum. The last `padding`
    vertices were added by a reduction: they are interchangeable, so a search should not branch on
    them. An instance has no name, so that no method can recognise one.
    """

    graph: Graph
    k: int
    _: KW_ONLY
    at_most: bool = False
    minimize: bool = False
    padding: int = 0

    def __post_init__(self) -> None:
        if isinstance(self.k, bool) or not isinstance(self.k, Integral):
            raise InputError(f"k must be a whole number, not {self.k!r}")
        if not 0 <= self.k <= self.n:
            raise InputError(f"k is {self.k}, outside 0..{self.n}, the number of vertices")
        object.__setattr__(self, "k", int(self.k))

    # The readers are imported where they are used, so that a method pays nothing for them.

    @classmethod
    def from_file(
        cls,
        path: str | os.PathLike[str],
        k: int | str | None = None,
        *,
        format: str | None = None,
        weight: str | None = None,
        duplicates: str | None = None,
        at_most: bool = False,
        minimize: bool = False,
    ) -> Instance:
        """From a file in any format that `read_graph` reads. Without `k`, the file must state it.

        In each of these constructors k may also be a share such as `"25%"`. Different weights for
        one pair are refused unless `duplicates` is `sum`, `mean`, `min` or `max`, and whatever is
        dropped or assumed is reported as a `UserWarning`.
        """
        from ksubgraph.formats import reading
        from ksubgraph.formats.memory import objects

        file = reading.read_file(path, format, duplicates, weight, objects.OPTION)
        if (k := file.k if k is None else k) is None:
            raise InputError(f"{path}: the file does not state k, so pass one")
        return cls._noted(file.graph, k, at_most, minimize, file.notes)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        k: int | str,
        *,
        weight: str | None = "weight",
        vertex_weight: str | None = "weight",
        duplicates: str | None = None,
        at_most: bool = False,
        minimize: bool = False,
    ) -> Instance:
        """From any kind of networkx graph. Its nodes become the labels.

        `weight` and `vertex_weight` name attributes. Without them, an edge weighs 1 and a vertex 0.
        """
        from ksubgraph.formats.memory import objects

        notes: list[str] = []
        built = objects.from_networkx(graph, weight, vertex_weight, duplicates, notes)
        return cls._noted(built, k, at_most, minimize, notes)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        k: int | str,
        *,
        labels: Sequence[Hashable] | None = None,
        vertex_weights: Any = None,
        duplicates: str | None = None,
        at_most: bool = False,
        minimize: bool = False,
    ) -> Instance:
        """From a square numpy array, scipy sparse matrix, DataFrame or list of rows.

        The diagonal is dropped. The labels are a frame's own, or else count from 0.
        `vertex_weights` follow the rows, or are a dict or a Series by label.
        """
        from ksubgraph.formats.memory import objects

        notes: list[str] = []
        built = objects.from_matrix(matrix, labels, vertex_weights, duplicates, notes)
        return cls._noted(built, k, at_most, minimize, notes)

    @classmethod
    def from_pandas(
        cls,
        frame: Any,
        k: int | str,
        *,
        source: Hashable | None = None,
        target: Hashable | None = None,
        weight: Hashable | None = None,
        duplicates: str | None = None,
        at_most: bool = False,
        minimize: bool = False,
    ) -> Instance:
        """From a DataFrame with an edge in each row. Columns not named are found as in a CSV."""
        from ksubgraph.formats.memory import frames

        notes: list[str] = []
        built = frames.from_pandas(frame, source, target, weight, duplicates, notes)
        return cls._noted(built, k, at_most, minimize, notes)

    @classmethod
    def _noted(
        cls, graph: Graph, k: int | str, at_most: bool, minimize: bool, notes: list[str]
    ) -> Instance:
        for note in notes:
            warnings.warn(note, stacklevel=3)
        size = parse_k(k, graph.n) if isinstance(k, str) else k
        return cls(graph, size, at_most=at_most, minimize=minimize)

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def labels(self) -> Sequence[Hashable]:
        """The input's own name for each vertex."""
        return self.graph.labels

    @property
    def vertex_weights(self) -> Floats:
        return self.graph.vertex_weights

    @property
    def hash(self) -> str:
        """Identifies the weights, but not k or the variant."""
        return self.graph.hash

    @property
    def sense(self) -> int:
        """1 when maximising and -1 when minimising: a larger `sense * value` is better."""
        return -1 if self.minimize else 1

    def edges(self) -> Iterator[tuple[int, int, float]]:
        """Each edge once, as (i, j, weight) with i < j."""
        return self.graph.edges()

    def matrix(self) -> Floats:
        """A new dense symmetric matrix of edge weights, with a zero diagonal."""
        return self.graph.matrix()

    def value(self, vertices: Iterable[int]) -> float:
        """The objective at these vertices, counted from 0."""
        return self.graph.value(list(vertices))

    def infeasibility(self, vertices: Sequence[object]) -> str | None:
        """Why these vertices are not a feasible subset, or None if they are one."""
        seen = set()
        for vertex in vertices:
            # `int` comes first because asking for `Integral` is slow.
            if isinstance(vertex, bool) or not isinstance(vertex, (int, Integral)):
                return f"the subset holds {vertex!r}, which is not a vertex number"
            if not 0 <= int(vertex) < self.n:
                return f"the subset holds vertex {vertex}, outside 0..{self.n - 1}"
            if vertex in seen:
                return f"the subset repeats vertex {vertex}"
            seen.add(vertex)
        if len(seen) > self.k or (len(seen) < self.k and not self.at_most):
            wanted = f"at most {self.k}" if self.at_most else self.k
            return f"the subset has {len(seen)} vertices, not {wanted}"
        return None
