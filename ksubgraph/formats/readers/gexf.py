"""GEXF, Gephi's format, of any version. Its times, hierarchy and drawing are passed over."""

import re
from functools import partial
from typing import Any

from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.readers.attributed import Network
from ksubgraph.formats.readers.attributes import Items
from ksubgraph.formats.readers.markup import Attributes, Markup
from ksubgraph.formats.text.source import Source

START = re.compile(r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!\w[^>]*>)*+<(?:\w+:)?gexf[\s>]")


def read_gexf(source: Source) -> Listing:
    return _Reader(source).read()


class _Reader:
    """An element's state is an `Items`, with an item's number or a declared attribute's title."""

    def __init__(self, source: Source) -> None:
        self.markup, self.network = Markup(source), Network(source, has_own_weights=True)
        self.titles: dict[Items, dict[str, str]] = {self.network.nodes: {}, self.network.edges: {}}
        self.labels: dict[Items, dict[int, str]] = {items: {} for items in self.titles}
        self.plain_weights: dict[int, str] = {}
        self.graphs = 0
        self.edge_type = "undirected"

    def read(self) -> Listing:
        self.markup.parse(
            "GEXF",
            {
                "graph": self._graph,
                "attributes": self._attributes,
                "attribute": self._attribute,
                "default": self._default,
                "node": self._node,
                "edge": self._edge,
                "attvalue": self._attvalue,
            },
        )
        source, edges = self.network.source, self.network.edges
        if self.graphs != 1:
            raise source.error(source.last_line, f"expected one graph, but found {self.graphs}")
        for items, titles in self.titles.items():
            items.rename(titles)
            items.values["label"] |= self.labels[items]
        # Weights that change over time are attribute values, and replace the plain one.
        edges.values["weight"] = self.plain_weights | edges.values["weight"]
        if edges.values["weight"]:
            edges.defaults.setdefault("weight", "1")  # which Gephi leaves out
        return self.network.listing()

    def _graph(self, attributes: Attributes, _: Any) -> None:
        self.graphs += 1
        self.edge_type = attributes.get("defaultedgetype", self.edge_type)
        if attributes.get("mode") == "dynamic":
            self.network.source.notes.append("the graph changes over time: all times were merged")

    def _attributes(self, attributes: Attributes, _: Any) -> Items | None:
        classes = {"node": self.network.nodes, "edge": self.network.edges}
        return classes.get(attributes.get("class", "").lower())

    def _attribute(self, attributes: Attributes, items: Any) -> tuple[Items, str] | None:
        if not isinstance(items, Items):
            return None
        key = self.markup.required(attributes, "id", "attribute")
        # Gephi shows its own column under a title in the user's language.
        is_own = key == "weight" and items is self.network.edges
        title = self.titles[items][key] = key if is_own else attributes.get("title", key)
        return items, title

    def _default(self, _: Attributes, within: Any) -> None:
        match within:
            case Items() as items, str(title):
                self.markup.read_text(partial(items.set_default, title))

    def _node(self, attributes: Attributes, _: Any) -> tuple[Items, int]:
        name = self.markup.required(attributes, "id", "node")
        number = self.network.add_node(name, self.markup.line)
        if label := attributes.get("label", "").strip():
            self.labels[self.network.nodes][number] = label
        return self.network.nodes, number

    def _edge(self, attributes: Attributes, _: Any) -> tuple[Items, int]:
        network, get = self.network, attributes.get
        number = network.add_edge(get("source"), get("target"), self.markup.line)
        network.directed |= get("type", self.edge_type) == "directed"
        if weight := get("weight", "").strip():
            self.plain_weights[number] = weight
        if label := get("label", "").strip():
            self.labels[network.edges][number] = label
        return network.edges, number

    def _attvalue(self, attributes: Attributes, within: Any) -> None:
        match within:
            case Items() as items, int(number):
                key = attributes.get("id") or self.markup.required(attributes, "for", "attvalue")
                items.put(number, key, attributes.get("value", ""))
