"""Blocks of vertices, with each edge between two blocks given to one end as a vertex weight.

Any blocks and any owners give a valid bound: a subset is worth at most the sum of what its parts
are worth in their blocks. Balanced loads make it tight. Connected vertices of equal load form a
block, and an edge goes to its lighter end, which is seldom chosen without the heavier.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.heuristics.pieces import components, level_edges
from methods.sparse.knapsack.communities import community_edges
from methods.sparse.knapsack.profile import WHOLE, Profile, loads_of

LOOSE = -1
# Blocks are formed down to this part below the load that is asked for.
AHEAD = 0.05


class Block(NamedTuple):
    vertices: Integers
    profile: Profile


class Partition:
    """`shares` holds the tail's part of each edge. Vertices stay loose until they are of interest.

    A loose vertex is a block of its own, so it counts for its load.
    """

    def __init__(self, graph: Graph, k: int, shares: Integers, groups: Integers) -> None:
        self._graph, self._k, self.shares = graph, k, shares
        self._groups = groups
        self.loads: Floats = loads_of(graph, self.shares)
        self.labels = np.full(graph.n, LOOSE, np.int32)
        self.blocks: dict[int, Block] = {}
        self._profiles: dict[str, Profile] = {}

    def heaviest_loose(self) -> Integers:
        """The k loose vertices of largest load, in falling order."""
        loose = np.flatnonzero(self.labels == LOOSE)
        if len(loose) > self._k:
            loose = loose[np.argpartition(-self.loads[loose], self._k)[: self._k]]
        return loose[np.argsort(-self.loads[loose])]

    def form_blocks(self, loose: Integers) -> bool:
        """Put these vertices, and all as heavy, into their blocks. False if they have none."""
        grouped = (np.bincount(self._groups) > 1)[self._groups] & (self.labels == LOOSE)
        if not len(loose := loose[grouped[loose]]):
            return False
        least = self.loads[loose].min()
        heavy = self._groups[grouped & (self.loads >= least - AHEAD * abs(least))]
        self._build(np.flatnonzero(np.isin(self._groups, heavy)))
        return True

    def merge_around(self, subset: Integers) -> bool:
        """Merge blocks across each edge that the subset is wrongly credited with. False if none."""
        graph, groups = self._graph, self._groups
        chosen = np.zeros(graph.n, np.bool_)
        chosen[subset] = True
        tails, heads = chosen[graph.tails], chosen[graph.heads]
        credited = (tails & (self.shares > 0)) | (heads & (self.shares < WHOLE))
        wrong = np.where(graph.weights > 0, credited & ~(tails & heads), tails & heads)
        ends = groups[graph.tails], groups[graph.heads]
        if not (wrong := wrong & (ends[0] != ends[1])).any():
            return False
        self._groups = components(graph, wrong | (ends[0] == ends[1]))
        self._build(np.flatnonzero(np.isin(self._groups, self._groups[graph.tails[wrong]])))
        return True

    def coarsened(self, settled: Flags) -> "Partition":
        """Keep the blocks that are mostly `settled`, and join the rest as far as it is connected.

        The rest takes all edges to those blocks, so it is credited rightly while they are chosen.
        """
        graph, groups = self._graph, self._groups
        kept = (2 * np.bincount(groups, settled) > np.bincount(groups))[groups]
        tails, heads = kept[graph.tails], kept[graph.heads]
        shares = np.where(tails == heads, self.shares, WHOLE * heads).astype(np.int16)
        joined = ~(tails | heads) | (groups[graph.tails] == groups[graph.heads])
        return Partition(graph, self._k, shares, components(graph, joined))

    def _build(self, vertices: Integers) -> None:
        """Make a block of each group among these vertices, in place of those that they were in."""
        graph, groups = self._graph, self._groups
        replaced = set(self.labels[vertices].tolist())
        self.blocks = {label: one for label, one in self.blocks.items() if label not in replaced}
        self.labels = self.labels.copy()
        inner = groups[graph.tails] == groups[graph.heads]
        leaving = Graph(
            graph.n, graph.tails, graph.heads, graph.weights * ~inner, graph.vertex_weights, ()
        )
        own, place = loads_of(leaving, self.shares), np.full(graph.n, -1, np.int32)
        place[vertices] = 0
        edges = np.flatnonzero(inner & (place[graph.tails] == 0))
        edges_by_group = _by_group(edges, groups[graph.tails[edges]])
        for members, held in zip(
            _by_group(vertices, groups[vertices]), edges_by_group, strict=True
        ):
            m, label = len(members), int(members[0])
            place[members], self.labels[members] = np.arange(m), label
            ends = place[graph.tails[held]], place[graph.heads[held]]
            part = Graph(m, *ends, graph.weights[held], own[members], range(m))
            if part.hash not in self._profiles:
                self._profiles[part.hash] = Profile(part, self.shares[held], self._k)
            self.blocks[label] = Block(members, self._profiles[part.hash])
        self._profiles = {one.profile.part.hash: one.profile for one in self.blocks.values()}


def partitions(graph: Graph, k: int, shares: Integers) -> Iterator[Partition]:
    """From a balanced split: the blocks of equal load, then the communities within those."""
    loads = loads_of(graph, shares)
    level = level_edges(graph, loads)
    groups = components(graph, level)
    within = groups[graph.tails] == groups[graph.heads]
    shares = np.where(within, shares, WHOLE * (loads[graph.heads] > loads[graph.tails]))
    yield Partition(graph, k, shares := shares.astype(np.int16), groups)
    if (finer := components(graph, community_edges(graph, level))).max() > groups.max():
        yield Partition(graph, k, shares, finer)


def _by_group(items: Integers, groups: Integers) -> list[Integers]:
    order = np.argsort(groups, kind="stable")
    return np.split(items[order], np.flatnonzero(np.diff(groups[order])) + 1)
