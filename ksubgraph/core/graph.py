"""An undirected graph with weights on its edges and vertices, stored as a sorted edge list."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.errors import InputError, Unsupported
from ksubgraph.core.magnitudes import EXACT_INTEGERS, Magnitudes, decimal_step, magnitudes

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# A dense matrix of this many rows takes 800 MB.
MOST_DENSE_VERTICES = 10_000
# A plain sum is good to 12 digits while its terms are at most this many times as large.
HARMLESS_CANCELLING = 64
# Squares and sums of weights within this size cannot overflow.
LARGEST_WEIGHT = 1e100


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Vertices, edges and their weights. Make one with `from_edges`. Vertices count from 0.

    Attributes
    ----------
    n
        The number of vertices.
    labels
        The input's own name for each vertex.
    vertex_weights
        An array with the weight of each vertex.

    Notes
    -----
    Edge e joins `tails[e] < heads[e]`, edges are sorted, and none has weight 0: such an edge
    changes no value, so it is the same as an absent one.
    """

    n: int
    tails: Integers
    heads: Integers
    weights: Floats
    vertex_weights: Floats
    labels: Sequence[Hashable]

    def __post_init__(self) -> None:
        # Runs share one graph, so a method must not be able to change it for the next.
        for array in (self.tails, self.heads, self.weights, self.vertex_weights):
            array.flags.writeable = False

    @classmethod
    def from_edges(
        cls,
        n: int,
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        vertex_weights: ArrayLike | None = None,
        labels: Sequence[Hashable] | None = None,
    ) -> Graph:
        """A graph in which edge e joins `tails[e]` and `heads[e]`, in any order.

        Loops and repeated pairs are refused. By default an edge weighs 1, and a vertex 0.
        """
        if n < 0:
            raise InputError(f"a graph cannot have {n} vertices")
        first, second = _checked_ends(tails, n), _checked_ends(heads, n)
        if first.shape != second.shape:
            raise InputError(f"there are {len(first)} tails but {len(second)} heads")
        values = checked_weights(weights, len(first), "edge", default=1.0)
        if labels is not None and len(labels) != n:
            raise InputError(f"there are {len(labels)} labels for {n} vertices")

        low, high = np.minimum(first, second), np.maximum(first, second)
        if (low == high).any():
            raise InputError(f"vertex {low[low == high][0]} has a loop")
        pairs = low * n + high
        order = np.argsort(pairs, kind="stable")
        repeats = order[1:][np.diff(pairs[order]) == 0]
        if len(repeats):
            raise InputError(f"the pair ({low[repeats[0]]}, {high[repeats[0]]}) is listed twice")
        order = order[values[order] != 0]
        return cls(
            int(n),
            low[order].astype(np.int32),
            high[order].astype(np.int32),
            values[order],
            checked_weights(vertex_weights, n, "vertex", default=0.0),
            range(n) if labels is None else labels,
        )

    def __repr__(self) -> str:
        return f"<Graph of {self.n} vertices and {self.edge_count} edges>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Travel between processes without the cached matrices."""
        arrays = (self.tails, self.heads, self.weights, self.vertex_weights)
        return Graph, (self.n, *arrays, self.labels)

    @property
    def edge_count(self) -> int:
        """The number of edges whose weight is not 0."""
        return len(self.weights)

    @property
    def density(self) -> float:
        """The share of pairs that are edges, in percent."""
        return 200 * self.edge_count / (self.n * (self.n - 1)) if self.n > 1 else 0.0

    def edges(self) -> Iterator[tuple[int, int, float]]:
        """Each edge once, as (i, j, weight) with i < j."""
        return zip(self.tails.tolist(), self.heads.tolist(), self.weights.tolist(), strict=True)

    @cached_property
    def adjacency(self) -> csr_array:
        """The edge weights as a symmetric SciPy sparse array with sorted rows. Do not change it."""
        from scipy.sparse import csr_array

        upper = csr_array((self.weights, (self.tails, self.heads)), shape=(self.n, self.n))
        both = (upper + upper.T).tocsr()
        both.sort_indices()
        return both

    def matrix(self) -> Floats:
        """A new dense symmetric matrix of edge weights, with a zero diagonal."""
        if self.n > MOST_DENSE_VERTICES:
            raise Unsupported(
                f"it needs a dense matrix, and {self.n:,} vertices are more than the "
                f"{MOST_DENSE_VERTICES:,} allowed for one"
            )
        matrix = np.zeros((self.n, self.n))
        matrix[self.tails, self.heads] = matrix[self.heads, self.tails] = self.weights
        return matrix

    def as_graph(self) -> Graph:
        return self

    def row(self, vertex: int) -> Floats:
        """A new array of the weights between this vertex and each vertex."""
        adjacency, row = self.adjacency, np.zeros(self.n)
        entries = slice(*adjacency.indptr[vertex : vertex + 2])
        row[adjacency.indices[entries]] = adjacency.data[entries]
        return row

    def induced(self, vertices: Integers) -> Graph:
        """The subgraph on these vertices, which ascend, numbered afresh from 0."""
        number = np.full(self.n, -1, np.int32)
        number[vertices] = np.arange(len(vertices))
        tails, heads = number[self.tails], number[self.heads]
        inside = (tails >= 0) & (heads >= 0)
        edges = tails[inside], heads[inside], self.weights[inside]
        labels = [self.labels[vertex] for vertex in vertices.tolist()]
        return Graph(len(labels), *edges, self.vertex_weights[vertices], labels)

    def with_vertex_weights(self, vertex_weights: Floats) -> Graph:
        return replace(self, vertex_weights=vertex_weights)

    def signed(self, sense: int) -> Graph:
        """With every weight times `sense`, which is 1 or -1."""
        if sense == 1:
            return self
        return replace(self, weights=-self.weights, vertex_weights=0.0 - self.vertex_weights)

    def padded(self, count: int) -> Graph:
        """With this many isolated vertices of no weight after its own."""
        n, vertex_weights = self.n + count, np.r_[self.vertex_weights, np.zeros(count)]
        return replace(self, n=n, vertex_weights=vertex_weights, labels=range(n))

    def value(self, vertices: ArrayLike) -> float:
        """The weight of these vertices and the edges between them. Give their places, not labels.

        It is an exact `int` if the weights are integers. Real weights, and a sum beyond 2^53, give
        a float that is accurate however much cancels.
        """
        chosen = np.zeros(self.n, bool)
        chosen[np.asarray(vertices, dtype=np.int64)] = True
        inside = chosen[self.tails] & chosen[self.heads]
        parts = self.weights[inside], self.vertex_weights[chosen]
        total = float(parts[0].sum() + parts[1].sum())
        if self.has_exact_sums:
            return int(total)
        terms = np.concatenate(parts)
        if np.abs(terms).sum() > HARMLESS_CANCELLING * abs(total):
            total = math.fsum(terms)
        return int(total) if self.granularity and abs(total) < EXACT_INTEGERS else total

    @cached_property
    def hash(self) -> str:
        """Identifies the weights, whatever the labels, the order of edges or the platform."""
        digest = hashlib.sha256(f"{self.n} {self.edge_count} ".encode())
        for ends in (self.tails, self.heads):
            digest.update(ends.astype("<i4").tobytes())
        for weights in (self.weights, self.vertex_weights):
            digest.update((weights + 0.0).astype("<f8").tobytes())  # adding 0.0 turns -0.0 to 0.0
        return digest.hexdigest()[:32]

    @cached_property
    def has_vertex_weights(self) -> bool:
        return bool(self.vertex_weights.any())

    @cached_property
    def has_negative_edges(self) -> bool:
        return bool((self.weights < 0).any())

    @property
    def largest_weight(self) -> float:
        """The largest absolute weight of an edge or a vertex."""
        return self._magnitudes.largest

    @property
    def smallest_weight(self) -> float:
        """The least absolute weight other than 0, or 0 if there is none."""
        return self._magnitudes.smallest

    @property
    def total_weight(self) -> float:
        """The sum of the absolute weights."""
        return self._magnitudes.total

    @property
    def granularity(self) -> int:
        """The gcd of the weights, which divides every value; 0 if they are not all integers."""
        return self._magnitudes.granularity

    @cached_property
    def decimal_step(self) -> Fraction:
        """What divides every value, up to rounding error, where the weights are short decimals."""
        return decimal_step(self._magnitudes, self.weights, self.vertex_weights)

    @property
    def has_exact_sums(self) -> bool:
        """Whether the weights are integers that add up without rounding error, in any order."""
        return bool(self.granularity) and self.total_weight < EXACT_INTEGERS

    @cached_property
    def _magnitudes(self) -> Magnitudes:
        return magnitudes(self.weights, self.vertex_weights)

    @cached_property
    def weight_family(self) -> str:
        """`0-1`, `weighted` (no weight is negative) or `signed`."""
        if self.has_negative_edges or (self.vertex_weights < 0).any():
            return "signed"
        return "0-1" if (self.weights == 1).all() and not self.has_vertex_weights else "weighted"


def _checked_ends(ends: ArrayLike, n: int) -> Integers:
    array = np.asarray(ends)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError("the ends of edges must be a flat list of whole numbers")
    outside = array[(array < 0) | (array >= n)]
    if len(outside):
        raise InputError(f"an edge ends at vertex {outside[0]}, outside 0..{n - 1}")
    return array.astype(np.int64)


def checked_weights(weights: ArrayLike | None, count: int, of: str, default: float) -> Floats:
    if weights is None:
        return np.full(count, default)
    try:
        if np.iscomplexobj(weights):
            raise TypeError("they are complex")
        array = np.array(weights, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{of} weights must be real numbers: {error}") from None
    if array.shape != (count,):
        raise InputError(f"expected {count} {of} weights, but there are {array.size}")
    unusable = array[~(np.abs(array) <= LARGEST_WEIGHT)]
    if len(unusable):
        raise InputError(
            f"{of} weights must be finite and at most {LARGEST_WEIGHT:g} in size, "
            f"but one is {unusable[0]}"
        )
    return array
