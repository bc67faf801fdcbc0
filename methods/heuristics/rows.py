"""A graph's adjacency lists, in the one form that the kernels are compiled for."""

from typing import NamedTuple

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Floats, Integers


class Rows(NamedTuple):
    """Vertex i has `neighbours[starts[i]:starts[i + 1]]`, and `weights` runs beside them."""

    starts: Integers
    neighbours: Integers
    weights: Floats
    vertex_weights: Floats


def rows_of(graph: Graph) -> Rows:
    """Another index type or a read-only array would make numba compile again, on the clock."""
    adjacency = graph.adjacency
    return Rows(
        np.require(adjacency.indptr, np.int64, ["C", "W"]),
        np.require(adjacency.indices, np.int32, ["C", "W"]),
        np.require(adjacency.data, np.float64, ["C", "W"]),
        np.array(graph.vertex_weights, np.float64),
    )


def flags_of(n: int, vertices: Integers) -> Flags:
    flags = np.zeros(n, np.bool_)
    flags[vertices] = True
    return flags
