"""What can be asked of the weights of an instance, however they are stored."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ksubgraph.core.arrays import Floats, Integers
    from ksubgraph.core.graph import Graph


class Weights(Protocol):
    """A weight for each vertex and for each pair. Only `as_graph` may visit every pair.

    The ledger, records and the cross-check use nothing else, so they serve every kind alike.
    """

    @property
    def n(self) -> int: ...

    @property
    def labels(self) -> Sequence[Hashable]: ...

    @property
    def vertex_weights(self) -> Floats: ...

    @property
    def hash(self) -> str:
        """Identifies the weights, whatever the labels."""

    @property
    def edge_count(self) -> int: ...

    @property
    def density(self) -> float:
        """The share of pairs that are edges, in percent."""

    @property
    def weight_family(self) -> str:
        """`0-1`, `weighted` (no weight is negative) or `signed`."""

    @property
    def has_vertex_weights(self) -> bool: ...

    @property
    def has_negative_edges(self) -> bool: ...

    @property
    def largest_weight(self) -> float:
        """The largest absolute weight of a pair or a vertex."""

    @property
    def smallest_weight(self) -> float:
        """The least absolute weight other than 0, or 0 if there is none. It may be understated."""

    @property
    def granularity(self) -> int:
        """A whole number that divides every value; 0 if none is known."""

    def value(self, vertices: ArrayLike) -> float:
        """The weight of these vertices and of the pairs among them."""

    def row(self, vertex: int) -> Floats:
        """A new array of the weights between this vertex and each vertex."""

    def induced(self, vertices: Integers) -> Weights:
        """The part on these vertices, which ascend, numbered afresh from 0."""

    def with_vertex_weights(self, vertex_weights: Floats) -> Weights:
        """The same pairs, with these weights on the vertices."""

    def as_graph(self) -> Graph:
        """Every pair as an edge. Raises `Unsupported` where there are too many to list."""
