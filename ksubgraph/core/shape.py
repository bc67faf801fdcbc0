"""What a subset's value hides: how it falls apart in a network, and how near its points come."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import Graph
from ksubgraph.core.metrics import BLOCK, METRICS
from ksubgraph.core.points import Points
from ksubgraph.core.weights import Weights

# Up to this many dimensions, a k-d tree finds each point's neighbour without visiting every pair.
MOST_TREE_DIMENSIONS = 8
# Pairs times dimensions: a few seconds' work, past which the answer does not wait for the pair.
MOST_SCANNED = 5e9
# The norm that ranks pairs of embedded points as the metric does.
_NORMS = {"euclidean": 2, "manhattan": 1, "cosine": 2, "angular": 2, "haversine": 2}


def shape_of(weights: Weights, subset: Sequence[int] | None) -> dict[str, Any]:
    """The fields of a record that apply to this subset, which counts from 0."""
    if subset is None:
        return {}
    vertices = np.sort(np.array(subset, dtype=np.int64))
    if not isinstance(weights, Points):
        return {"pieces": count_pieces(weights.as_graph(), vertices)}
    if len(vertices) < 2:
        return {}
    total = METRICS[weights.metric].total(weights.embedded(vertices))
    fields: dict[str, Any] = {"mean_distance": 2 * total / (len(vertices) * (len(vertices) - 1))}
    if (pair := closest_pair(weights, vertices)) is not None:
        fields["closest_pair"] = [weights.labels[vertex] for vertex in pair.tolist()]
        fields["closest_distance"] = float(weights.distances(pair[:1], pair[1:])[0, 0])
    return fields


def count_pieces(graph: Graph, vertices: Integers) -> int:
    """The connected components of the subgraph. An edge of any weight but 0 connects."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if len(vertices) < 2:
        return len(vertices)
    part = graph.induced(vertices)
    edges = coo_array((np.ones(part.edge_count, bool), (part.tails, part.heads)), (part.n, part.n))
    return int(connected_components(edges, directed=False, return_labels=False))


def closest_pair(points: Points, vertices: Integers) -> Integers | None:
    """The nearest two of these vertices, or None if there are too few, or too many to compare."""
    if len(vertices) < 2:
        return None
    rows = points.embedded(vertices)
    count, dimensions = rows.shape
    if count > BLOCK and dimensions <= MOST_TREE_DIMENSIONS and points.metric in _NORMS:
        places = _by_tree(rows, _NORMS[points.metric])
    elif count**2 / 2 * dimensions <= MOST_SCANNED:
        places = _by_blocks(rows, points.metric)
    else:
        return None
    return np.sort(vertices[list(places)])


def _by_tree(rows: Floats, norm: int) -> tuple[int, int]:
    from scipy.spatial import KDTree

    # Repeated points would all share one leaf, and be compared in pairs.
    order = np.lexsort(rows.T)
    if (repeats := (rows[order[1:]] == rows[order[:-1]]).all(axis=1)).any():
        return order[repeats.argmax()], order[repeats.argmax() + 1]
    distances, neighbours = KDTree(rows).query(rows, k=2, p=norm)
    first, second = neighbours[distances[:, 1].argmin()]
    return first, second


def _by_blocks(rows: Floats, metric: str) -> tuple[int, int]:
    least, pair = np.inf, (0, 1)
    for top in range(0, len(rows), BLOCK):
        for left in range(top, len(rows), BLOCK):
            block = METRICS[metric].between(rows[top : top + BLOCK], rows[left : left + BLOCK])
            if left == top:
                np.fill_diagonal(block, np.inf)
            row, column = divmod(int(block.argmin()), block.shape[1])
            if block[row, column] < least:
                least, pair = block[row, column], (top + row, left + column)
    return pair
