"""Small seeded instances with ties, isolated vertices and equal components, in every variant."""

import networkx as nx
import numpy as np

from ksubgraph import Graph, Instance

WEIGHTS = {
    "unit": lambda rng, count: np.ones(count),
    "ties": lambda rng, count: rng.integers(1, 4, count) * 2,
    "thirds": lambda rng, count: rng.integers(1, 4, count) / 3,
    "real": lambda rng, count: rng.exponential(size=count),
    "signed": lambda rng, count: rng.integers(-3, 6, count),
    "forbidding": lambda rng, count: np.where(rng.random(count) < 0.15, -1e6, 1),
}


def copies(rng, size, count, weights, *, isolated=0, bridges=0):
    """Equal random components, some isolated vertices, and a few edges that join any of them."""
    n = size * count + isolated
    piece = np.triu(rng.random((size, size)) < rng.uniform(0.3, 1), 1).astype(float)
    piece[piece > 0] = WEIGHTS[weights](rng, int(piece.sum()))
    W = np.zeros((n, n))
    W[: size * count, : size * count] = np.kron(np.eye(count), piece)
    W[tuple(np.sort(rng.integers(n, size=(2, bridges)), axis=0))] = WEIGHTS[weights](rng, bridges)
    tails, heads = np.nonzero(np.triu(W, 1))
    own = WEIGHTS[weights](rng, n) * (rng.random(n) < 0.3) if rng.random() < 0.3 else None
    order = rng.permutation(n) if rng.random() < 0.5 else np.arange(n)
    return Graph.from_edges(n, order[tails], order[heads], W[tails, heads], vertex_weights=own)


def small_instance(seed, most=14):
    rng = np.random.default_rng(seed)
    count, isolated = int(rng.integers(1, most // 4 + 2)), int(rng.integers(3))
    weights, bridges = list(WEIGHTS)[seed % len(WEIGHTS)], int(rng.integers(most // 2))
    size = (most - isolated) // count
    graph = copies(rng, size, count, weights, isolated=isolated, bridges=bridges)
    k = int(rng.integers(2, graph.n))
    return Instance(graph, k, at_most=bool(rng.random() < 0.2), minimize=bool(rng.random() < 0.15))


def clique_beside_cliques(size, count):
    """One clique, a chain of smaller ones, and one of those vertices with an edge into it."""
    network = nx.disjoint_union(nx.complete_graph(size), nx.ring_of_cliques(count, size - 4))
    network.add_edge(0, size + 2)
    return Graph.from_edges(len(network), *np.array(network.edges).T)
