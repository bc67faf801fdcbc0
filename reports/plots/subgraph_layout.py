"""Where to draw the vertices of a graph so that a chosen subgraph can be seen in it."""

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Floats, Integers

# Springs show the shape of a small sparse graph. Any other they pull into a featureless ball.
MOST_SPRING_VERTICES = 300
MOST_SPRING_DEGREE = 10
# Vertices further from the subgraph than this share a ring.
MOST_RINGS = 6
# The radius of the subgraph's own circle, where the outermost ring has radius 1.
CORE = 0.3
# A ring of more vertices becomes a band.
MOST_IN_LINE = 150


def suits_springs(graph: Graph) -> bool:
    is_sparse = 2 * graph.edge_count <= MOST_SPRING_DEGREE * graph.n
    return graph.n <= MOST_SPRING_VERTICES and is_sparse and graph.edge_count > 0


def springs(graph: Graph) -> Floats:
    """Kamada and Kawai's layout, which keeps vertices about as far apart as they are in steps."""
    import networkx as nx
    from scipy.sparse.csgraph import shortest_path

    steps = shortest_path(abs(graph.adjacency), unweighted=True)
    # Separate components would otherwise fly apart, and leave each other no room.
    steps[np.isinf(steps)] = steps[np.isfinite(steps)].max() + 1
    distances = {vertex: dict(enumerate(row)) for vertex, row in enumerate(steps.tolist())}
    places = nx.kamada_kawai_layout(nx.empty_graph(graph.n), dist=distances)
    points = np.array([places[vertex] for vertex in range(graph.n)])
    points -= (points.max(axis=0) + points.min(axis=0)) / 2
    return points / np.abs(points).max()


def circle_order(graph: Graph, vertices: Integers) -> Integers:
    """The vertices in an order that keeps joined ones close, or as they are if most are joined."""
    from scipy.sparse.csgraph import depth_first_order

    inside = graph.adjacency[vertices][:, vertices]
    if not inside.nnz or inside.nnz > len(vertices) ** 2 / 2 or len(vertices) > MOST_IN_LINE:
        return vertices
    order: list[int] = []
    for start in range(len(vertices)):
        if start not in order:
            order += depth_first_order(abs(inside), start, return_predecessors=False).tolist()
    return vertices[order]


def circle_angles(count: int) -> Floats:
    """Clockwise, from just past the top."""
    return np.pi / 2 - 2 * np.pi * (np.arange(count) + 0.5) / max(count, 1)


def rings(graph: Graph, circle: Integers) -> Floats:
    """`circle` in the middle, its neighbours around it, theirs around them, and the rest outside.

    Each ring takes one pass over the edges, so any graph that fits in memory can be laid out.
    """
    directions = np.zeros(graph.n, complex)
    directions[circle] = np.exp(1j * circle_angles(len(circle)))
    placed = np.zeros(graph.n, bool)
    placed[circle] = True
    members: list[Integers] = []
    while not placed.all():
        pulls, reached = _pulls(graph, directions, placed)
        ring = np.flatnonzero(reached if reached.any() and len(members) < MOST_RINGS else ~placed)
        # Evenly spread, in the order of the directions in which their neighbours lie.
        ring = ring[np.argsort(np.angle(pulls[ring]), kind="stable")]
        even = np.exp(2j * np.pi * np.arange(len(ring)) / len(ring))
        directions[ring] = even * np.exp(1j * np.angle((pulls[ring] / even).sum()))
        placed[ring] = True
        members.append(ring)

    radii = np.full(graph.n, CORE if members else 1.0)
    gap = (1 - CORE) / max(len(members), 1)
    jitter = np.random.default_rng(0)
    for step, vertices in enumerate(members, 1):
        band = gap / 2 * jitter.random(len(vertices)) if len(vertices) > MOST_IN_LINE else 0
        radii[vertices] = CORE + gap * step - band
    points = radii * directions
    return np.column_stack([points.real, points.imag])


def _pulls(graph: Graph, directions: np.ndarray, placed: Flags) -> tuple[np.ndarray, Flags]:
    """For each vertex not yet placed: its placed neighbours' directions, and whether it has any."""
    pulls, reached = np.zeros(graph.n, complex), np.zeros(graph.n, bool)
    for inner, outer in ((graph.tails, graph.heads), (graph.heads, graph.tails)):
        leaving = placed[inner] & ~placed[outer]
        np.add.at(pulls, outer[leaving], directions[inner[leaving]])
        reached[outer[leaving]] = True
    return pulls, reached
