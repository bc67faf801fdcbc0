"""Split each edge between its ends so that the vertices' loads are as even as they can be.

A vertex's *load* is its own weight and its parts of its positive edges. However the edges are
split, no subset is worth more than its loads. The most even loads give the least such bound for
every size at once, that of the linear relaxation: they are the graph's dense decomposition.

Vertices are numbered from the densest core outwards. One that takes all its edges to earlier
vertices and still stays below the loads of interest plays no part, so only a prefix is balanced.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import loop_kernel, step_kernel

# A step of 0.5 would make an edge's two ends equal. A longer one spreads a load in fewer sweeps.
STEP = 0.8
# A round is one sweep over all edges, and this many over those that moved.
NARROW_SWEEPS = 4
# Rounds of a decomposition. Fewer leave a long, thin block in several pieces.
ROUNDS = 60
# Prefixes grow by this many vertices. Within one such stretch the edges are shuffled, so that a
# step seldom waits for the one before.
STRETCH = 32
WORK_PER_EDGE = 4


class Split(NamedTuple):
    """Of each positive edge's weight, `parts` goes to its tail. `moved` is scratch space."""

    tails: Integers
    heads: Integers
    weights: Floats
    parts: Floats
    loads: Floats
    moved: Integers


class Prefixes(NamedTuple):
    """The first p vertices hold the first `ends[p]` edges. Later ones load `outside[p]` at most.

    p is n or a multiple of STRETCH. `edges` has the graph's number for each edge of the split.
    """

    ends: Integers
    outside: Floats
    edges: Integers


def renumbered(graph: Graph, order: Integers) -> Graph:
    """The subgraph on these vertices, numbered in this order."""
    place = np.full(graph.n, -1, np.int32)
    place[order] = np.arange(len(order))
    ends = place[graph.tails], place[graph.heads]
    tails, heads = np.minimum(*ends), np.maximum(*ends)
    edges = np.flatnonzero(tails >= 0)
    edges = edges[np.argsort(tails[edges].astype(np.int64) * graph.n + heads[edges])]
    own = graph.vertex_weights[order]
    return Graph(len(own), tails[edges], heads[edges], graph.weights[edges], own, range(len(own)))


def outward_split(graph: Graph) -> tuple[Split, Prefixes]:
    """Each edge given to its later end."""
    positive = np.flatnonzero(graph.weights > 0)
    shuffle = np.random.default_rng(0).permutation(len(positive))
    edges = positive[
        np.argsort(np.int64(len(positive)) * (graph.heads[positive] // STRETCH) + shuffle)
    ]
    tails, heads = graph.tails[edges].astype(np.uint32), graph.heads[edges].astype(np.uint32)
    weights = graph.weights[edges]
    loads = graph.vertex_weights + np.bincount(heads, weights, graph.n)
    ends = np.r_[0, np.cumsum(np.bincount(heads, minlength=graph.n))]
    outside = np.r_[np.maximum.accumulate(loads[::-1])[::-1], -np.inf]
    split = Split(tails, heads, weights, np.zeros(len(edges)), loads, np.empty_like(tails))
    return split, Prefixes(ends, outside, edges)


def decompose(split: Split, prefixes: Prefixes, count: int) -> Iterator[int]:
    """Even out the `count` largest loads, pausing after each round to give its work."""
    n, edges = len(split.loads), np.arange(len(split.parts), dtype=np.uint32)
    count = prefix = min(count, n)
    for _ in range(ROUNDS):
        level = np.partition(split.loads[:prefix], prefix - count)[prefix - count]
        needed = int(np.searchsorted(-prefixes.outside, -level, side="right"))
        prefix = min(max(prefix, min(needed, 2 * prefix)), n)
        prefix = min(prefix + -prefix % STRETCH, n)
        yield balance(split, edges, prefixes.ends[prefix], level) + WORK_PER_EDGE * prefix


@loop_kernel
def balance(split: Split, edges: Integers, count: int, level: float) -> int:
    """One round over the first `count` of `edges`, chiefly from `level` up. Returns its work."""
    moving = 0
    for place in range(count):
        edge = split.moved[moving] = edges[place]
        load = max(split.loads[split.tails[edge]], split.loads[split.heads[edge]])
        moving += (_even_out(split, edge) != 0) & (load >= level)
    for _ in range(NARROW_SWEEPS):
        for place in range(moving):
            _even_out(split, split.moved[place])
    return WORK_PER_EDGE * (count + NARROW_SWEEPS * moving)


@step_kernel
def _even_out(split: Split, edge: int) -> float:
    tail, head, part = split.tails[edge], split.heads[edge], split.parts[edge]
    wanted = part + STEP * (split.loads[head] - split.loads[tail])
    new_part = split.parts[edge] = min(max(wanted, 0.0), split.weights[edge])
    split.loads[tail] += new_part - part
    split.loads[head] -= new_part - part
    return new_part - part
