"""The size limits, checked before anything of that size is allocated."""

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building.limits import MOST_EDGES, MOST_VERTICES


def pair_count(n: int) -> int:
    return n * (n - 1) // 2


def require_size(vertices: int, edges: int = 0) -> None:
    """Refuse a graph that would have at least this many vertices and edges, if that is too many."""
    if vertices > MOST_VERTICES:
        raise InputError(f"the graph would pass the limit of {MOST_VERTICES:,} vertices")
    if edges > MOST_EDGES:
        raise InputError(f"the graph would pass the limit of {MOST_EDGES:,} edges")
