"""Nodes and edges with attributes of any kind, all still text, and the listing that they give."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from ksubgraph.core.arrays import Integers
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building import labels
from ksubgraph.formats.building.listing import Listing, by_line
from ksubgraph.formats.readers.attributes import Items, edge_weights, vertex_weights
from ksubgraph.formats.text.source import Source


@dataclass
class Network:
    """What a reader has found so far. `ends` holds two ids for each edge.

    Where `has_own_weights`, the format says what an edge without a weight weighs, so no attribute
    is taken for a weight merely because it holds numbers.
    """

    source: Source
    has_own_weights: bool = False
    directed: bool = False
    nodes: Items = field(default_factory=lambda: Items("node"))
    edges: Items = field(default_factory=lambda: Items("edge"))
    numbers: dict[str, int] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)

    def add_node(self, name: str | None, line: int) -> int:
        """Returns its number. No edge can end at a node without an id."""
        number = self.nodes.add(line)
        if name is not None and self.numbers.setdefault(name, number) != number:
            raise self.source.error(line, f"a second node has the id {quoted(name)}")
        return number

    def mention(self, name: str, line: int) -> None:
        """For formats in which naming a node makes it one."""
        if name not in self.numbers:
            self.add_node(name, line)

    def add_edge(self, tail: str | None, head: str | None, line: int) -> int:
        if tail is None or head is None:
            raise self.source.error(
                line, f"this edge has no {'source' if tail is None else 'target'}"
            )
        self.ends += tail, head
        return self.edges.add(line)

    def listing(self) -> Listing:
        source, ids = self.source, self._ids()
        tails, heads = self._numbered_ends().reshape(-1, 2).T
        entries, weights = edge_weights(source, self.edges, guess=not self.has_own_weights)
        listing = Listing(
            labels.typed(self._names(ids), source.notes),
            tails[entries],
            heads[entries],
            weights,
            by_line(np.array(self.edges.lines, np.int64)[entries]),
            vertex_weights=vertex_weights(source, self.nodes),
            directed=self.directed,
        )
        order = labels.numeric_order(listing.labels) or labels.natural_order(ids)
        return labels.renumbered(listing, order)

    def _numbered_ends(self) -> Integers:
        try:
            return np.fromiter(map(self.numbers.__getitem__, self.ends), np.int32, len(self.ends))
        except KeyError as error:
            (end,) = error.args
            line = self.edges.lines[self.ends.index(end) // 2]
            cause = f"the edge ends at {quoted(end)}, which is not a node"
            raise self.source.error(line, cause) from None

    def _ids(self) -> list[str]:
        """Nodes without an id get whole numbers that no other has."""
        unused = (name for name in map(str, count(len(self.numbers))) if name not in self.numbers)
        ids = defaultdict(unused.__next__, {number: name for name, number in self.numbers.items()})
        return [ids[number] for number in range(len(self.nodes))]

    def _names(self, ids: list[str]) -> list[str]:
        """The labels or the names, where they tell the nodes apart, and else the ids."""
        for wanted in ("label", "name"):
            if (name := self.nodes.find(wanted)) is not None:
                given = self.nodes.cells(name)
                names = [given.get(number, own) for number, own in enumerate(ids)]
                if labels.are_distinct(names, self.source.notes):
                    return names
        return ids
