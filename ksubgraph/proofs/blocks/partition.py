"""Blocks of vertices, and a knapsack over what each size of each block can be worth.

A positive edge between two blocks is split between its ends, and becomes part of their own weights.
A negative one is left out. A subset is then worth at most the sum of its parts' values.

Each size of a block is bounded by its largest loads, and by any argument given for it, which may
not be a partition. A small block is also bounded by its shares, and by the least that the vertices
left out take with them.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.counting import half_stars
from ksubgraph.proofs.records import ProofError, Records

# The unit of an edge's split, and the largest block that is counted by more than its loads.
_WHOLE, _MOST_COUNTED = 2**14, 1000
_EPSILON = 2.0**-52


def partition_bound(
    graph: Graph, k: int, records: Records, block_bound: Callable[[Graph, int], float]
) -> float:
    """`block_bound` reads the proof for one size of one block."""
    record = records.take("partition")
    labels = record["labels"]
    if labels.shape != (graph.n,) or labels.dtype.kind != "i":
        raise ProofError("its blocks are those of another graph")
    inner = (labels[graph.tails] == labels[graph.heads]) & (labels[graph.tails] >= 0)
    own = _loads(graph, np.maximum(graph.weights, 0) * ~inner, record["shares"])
    alone = np.sort(own[labels < 0])[::-1][:k]
    best = np.r_[0, np.cumsum(alone), np.full(k - len(alone), -np.inf)]
    profiles: dict[str, Floats] = {}
    for block in _blocks(graph, labels, np.flatnonzero(inner), own):
        if block.hash not in profiles:
            profiles[block.hash] = _profile(block, k, records, block_bound)
        before = best.copy()
        for size, bound in enumerate(profiles[block.hash][1:], 1):
            best[size:] = np.maximum(best[size:], before[:-size] + bound)
    # The sums that bound one subset have terms from its k vertices and their edges.
    sizes = np.abs(graph.vertex_weights) + abs(graph.adjacency).sum(axis=1)
    depth = np.diff(graph.adjacency.indptr).max() + k + 8
    return float(best[k] + _EPSILON * depth * (np.sort(sizes)[-k:].sum() + abs(best[k])))


def _loads(graph: Graph, weights: Floats, shares: Integers) -> Floats:
    if shares.shape != weights.shape or not ((shares >= 0) & (shares <= _WHOLE)).all():
        raise ProofError("it does not split each edge between its ends")
    parts = weights * (shares / _WHOLE)
    loads = graph.vertex_weights + np.bincount(graph.tails, parts, graph.n)
    return loads + np.bincount(graph.heads, weights - parts, graph.n)


def _blocks(graph: Graph, labels: Integers, inner: Integers, own: Floats) -> Iterator[Graph]:
    """Each block as a graph, in the order of the labels."""
    vertices = np.argsort(labels, kind="stable")
    inner = inner[np.argsort(labels[graph.tails[inner]], kind="stable")]
    names = np.unique(labels[labels >= 0])
    firsts = np.r_[np.searchsorted(labels[vertices], names), graph.n]
    first_edges = np.r_[np.searchsorted(labels[graph.tails[inner]], names), len(inner)]
    for block in range(len(names)):
        members = vertices[firsts[block] : firsts[block + 1]]
        edges = inner[first_edges[block] : first_edges[block + 1]]
        tails, heads = (
            np.searchsorted(members, ends[edges]) for ends in (graph.tails, graph.heads)
        )
        yield Graph(
            len(members), tails, heads, graph.weights[edges], own[members], range(len(members))
        )


def _profile(
    block: Graph, k: int, records: Records, block_bound: Callable[[Graph, int], float]
) -> Floats:
    """A bound for each size from 0 to k."""
    record = records.take("profile")
    profile = _counted(block, k, record["shares"])
    for size in record["sizes"]:
        if type(size) is not int or not 0 < size < len(profile):
            raise ProofError(f"it bounds {size!r} vertices of a block of {block.n}")
        rounded = Tolerance.of(Instance(block, size)).rounded
        profile[size] = min(profile[size], rounded(block_bound(block, size)))
    return profile


def _counted(block: Graph, k: int, shares: Integers) -> Floats:
    m, own = block.n, block.vertex_weights
    loads = np.sort(_loads(block, np.maximum(block.weights, 0), shares))[::-1]
    profile = np.r_[0, np.cumsum(loads[:k])]
    if m <= _MOST_COUNTED:
        W = np.maximum(block.matrix(), 0)
        stars, total = half_stars(W, m), own.sum() + W.sum() / 2
        for size in range(1, min(k + 1, m)):
            taken = np.sort(own + stars[size - 1])[m - size :].sum()
            # Those left out take their edges with them, and share only those among themselves.
            lost = np.sort(own + 2 * stars[m - 1] - stars[m - size - 1])[: m - size].sum()
            profile[size] = min(profile[size], taken, total - lost)
    if m <= k:
        profile[m] = own.sum() + block.weights.sum()
    size = np.abs(block.weights).sum() + np.abs(own).sum()
    profile[1:] += _EPSILON * 8 * (m + 8) * size
    if step := block.granularity:
        profile = profile // step * step
    return profile
