"""The sizes of what the operators make, from the sizes of their operands alone."""

from typing import NamedTuple

from generators.basics.sizes import pair_count
from generators.rudy.operators import require_equal_orders
from ksubgraph.formats.building.limits import MOST_EDGES


class Size(NamedTuple):
    """What is sure of a graph before it is built. Edges include loops and parallel ones.

    `simple` says that it has neither. Only `-line` can leave the number of vertices open: then
    `vertices` is a lower bound, and `counted` is false. No graph that gets built passes MOST_EDGES.
    """

    vertices: int
    fewest_edges: int
    most_edges: int
    simple: bool = True
    counted: bool = True

    @property
    def fewest_pairs(self) -> int:
        """The fewest edges that are left without loops and repeats."""
        return self.fewest_edges if self.simple else 0


def exactly(vertices: int, edges: int, simple: bool = True) -> Size:
    return Size(vertices, edges, edges, simple)


def complement(graph: Size) -> Size:
    pairs = pair_count(graph.vertices)
    most = pairs - graph.fewest_pairs if graph.counted else MOST_EDGES
    return Size(graph.vertices, max(pairs - graph.most_edges, 0), most, counted=graph.counted)


def line(graph: Size) -> Size:
    # Equal degrees give the fewest pairs of edges at a vertex. A loop has only one end.
    ends = graph.fewest_edges + graph.fewest_pairs
    fewest = graph.vertices * pair_count(ends // graph.vertices) if graph.counted else 0
    counted = graph.fewest_edges == graph.most_edges
    most = min(2 * pair_count(graph.most_edges), MOST_EDGES)
    return Size(graph.fewest_edges, fewest, most, graph.simple, counted)


def union(first: Size, second: Size) -> Size:
    if first.counted and second.counted:
        require_equal_orders(first.vertices, second.vertices)
    return Size(
        max(first.vertices, second.vertices),
        max(first.fewest_pairs, second.fewest_pairs),
        first.most_edges + second.most_edges,
        first.simple and second.simple,
        first.counted or second.counted,
    )


def product(first: Size, second: Size) -> Size:
    counted = first.counted and second.counted
    most = first.most_edges * second.vertices + second.most_edges * first.vertices
    return Size(
        first.vertices * second.vertices,
        first.fewest_edges * second.vertices + second.fewest_edges * first.vertices,
        most if counted else MOST_EDGES,
        first.simple and second.simple,
        counted,
    )


def join(first: Size, second: Size) -> Size:
    counted, across = first.counted and second.counted, first.vertices * second.vertices
    return Size(
        first.vertices + second.vertices,
        first.fewest_pairs + second.fewest_pairs + across,
        first.most_edges + second.most_edges + across if counted else MOST_EDGES,
        counted=counted,
    )
