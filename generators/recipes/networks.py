"""The generators of networkx that a recipe may name.

Recipes also come from others' suites and records, so they reach only the functions listed here,
with numbers alone as arguments, and only once the size is known to be within the limits.
"""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from generators.basics.sizes import pair_count
from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph

# These parameters are real numbers, up to the given value. All others are whole numbers.
REAL_PARAMETERS = {"p": 1.0, "p_in": 1.0, "p_out": 1.0, "radius": 2.0}


class Network(NamedTuple):
    """`size` takes the parameters but the seed, and gives the vertices and about the edges."""

    parameters: str
    size: Callable[..., tuple[int, float]]


def _cliques(count: int, size: int, *rest: float) -> tuple[int, float]:
    return count * size, count * pair_count(size)


def _partition(count: int, size: int, within: float, between: float) -> tuple[int, float]:
    return count * size, count * pair_count(size) * within + pair_count(count) * size**2 * between


def _hypercube(n: int) -> tuple[int, float]:
    vertices = 2 ** min(n, 64)  # far past the limit already
    return vertices, vertices * n // 2


NETWORKS = {
    "barabasi_albert_graph": Network("n m seed", lambda n, m: (n, n * m)),
    "powerlaw_cluster_graph": Network("n m p seed", lambda n, m, p: (n, n * m)),
    "watts_strogatz_graph": Network("n k p seed", lambda n, k, p: (n, n * k / 2)),
    "newman_watts_strogatz_graph": Network("n k p seed", lambda n, k, p: (n, n * k * (1 + p) / 2)),
    "random_regular_graph": Network("d n seed", lambda d, n: (n, n * d / 2)),
    "gnm_random_graph": Network("n m seed", lambda n, m: (n, m)),
    # These two try every pair, whatever p is.
    "gnp_random_graph": Network("n p seed", lambda n, p: (n, pair_count(n))),
    "erdos_renyi_graph": Network("n p seed", lambda n, p: (n, pair_count(n))),
    "fast_gnp_random_graph": Network("n p seed", lambda n, p: (n, pair_count(n) * p)),
    "random_geometric_graph": Network(
        "n radius seed", lambda n, radius: (n, pair_count(n) * min(1, math.pi * radius**2))
    ),
    "planted_partition_graph": Network("l k p_in p_out seed", _partition),
    "relaxed_caveman_graph": Network("l k p seed", _cliques),
    "connected_caveman_graph": Network("l k", _cliques),
    "ring_of_cliques": Network("num_cliques clique_size", _cliques),
    "complete_graph": Network("n", lambda n: (n, pair_count(n))),
    "complete_bipartite_graph": Network("n1 n2", lambda n1, n2: (n1 + n2, n1 * n2)),
    "turan_graph": Network("n r", lambda n, r: (n, pair_count(n))),
    "barbell_graph": Network("m1 m2", lambda m1, m2: (2 * m1 + m2, 2 * pair_count(m1) + m2)),
    "cycle_graph": Network("n", lambda n: (n, n)),
    "path_graph": Network("n", lambda n: (n, n)),
    "wheel_graph": Network("n", lambda n: (n, 2 * n)),
    "grid_2d_graph": Network("m n", lambda m, n: (max(m * n, m, n), 2 * m * n)),
    "hypercube_graph": Network("n", _hypercube),
    "petersen_graph": Network("", lambda: (10, 15)),
    "karate_club_graph": Network("", lambda: (34, 78)),
    "les_miserables_graph": Network("", lambda: (77, 254)),
    "florentine_families_graph": Network("", lambda: (15, 20)),
    "davis_southern_women_graph": Network("", lambda: (32, 89)),
}


def network(name: str, parameters: Mapping[str, float]) -> Graph:
    """Vertices keep networkx's order and names, and edges its weights. Loops are dropped."""
    import networkx

    try:
        made = getattr(networkx, name)(**parameters)
    except (networkx.NetworkXException, ValueError, IndexError, ZeroDivisionError) as error:
        raise InputError(f"{name} refuses these parameters: {error}") from None
    places = {node: place for place, node in enumerate(made)}
    edges = [edge for edge in made.edges(data="weight", default=1) if edge[0] != edge[1]]
    return Graph.from_edges(
        len(places),
        [places[edge[0]] for edge in edges],
        [places[edge[1]] for edge in edges],
        [edge[2] for edge in edges],
        labels=[node if isinstance(node, int) else str(node) for node in made],
    )
