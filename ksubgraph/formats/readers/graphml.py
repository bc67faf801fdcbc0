"""GraphML, with its keys, defaults and nested graphs, and the labels that yEd draws."""

from dataclasses import dataclass
from functools import partial

from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.readers.attributed import Network
from ksubgraph.formats.readers.attributes import Items
from ksubgraph.formats.readers.markup import Attributes, Markup
from ksubgraph.formats.text.source import Source


@dataclass(slots=True)
class _Within:
    """The innermost element of GraphML's own, and the node or edge that it is or describes."""

    element: str
    items: Items | None = None
    number: int = 0


_DATA_OF_NO_ITEM = _Within("data")


def read_graphml(source: Source) -> Listing:
    return _Reader(source).read()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.markup, self.network = Markup(source), Network(source)
        nodes, edges = self.network.nodes, self.network.edges
        self.domains = {"node": [nodes], "edge": [edges], "all": [nodes, edges]}
        # Cytoscape gives one id to a key for nodes and to another for edges.
        self.names: dict[Items, dict[str, str]] = {nodes: {}, edges: {}}
        self.drawn_labels: dict[Items, dict[int, str]] = {nodes: {}, edges: {}}
        self.last_key: list[tuple[Items, str]] = []
        self.graphs = 0
        self.arcs_by_default = False

    def read(self) -> Listing:
        self.markup.parse(
            "GraphML",
            {
                "graphml": lambda _, within: within or _Within("graphml"),
                "key": self._key,
                "default": self._default,
                "graph": self._graph,
                "node": self._node,
                "edge": self._edge,
                "hyperedge": lambda _, within: self._is_own("hyperedge", within) or within,
                "port": lambda *_: _DATA_OF_NO_ITEM,
                "data": self._data,
                "NodeLabel": self._drawn_label,
                "EdgeLabel": self._drawn_label,
            },
        )
        source = self.network.source
        if self.graphs != 1:
            raise source.error(source.last_line, f"expected one graph, but found {self.graphs}")
        for items, drawn in self.drawn_labels.items():
            items.rename(self.names[items])
            items.values["label"] = drawn | items.values["label"]
        return self.network.listing()

    def _is_own(self, element: str, within: _Within, *parents: str) -> bool:
        """Whether the element is GraphML's, and in its place. Within data it is a program's own."""
        if within.element not in (*parents, "data"):
            raise self.markup.error(f"a {element} cannot be read here")
        return within.element != "data"

    def _key(self, attributes: Attributes, within: _Within) -> _Within:
        if not self._is_own("key", within, "graphml"):
            return within
        key = self.markup.required(attributes, "id", "key")
        name = attributes.get("attr.name") or attributes.get("yfiles.type") or key
        self.last_key = [(one, name) for one in self.domains.get(attributes.get("for", "all"), [])]
        if attributes.get("attr.type") == "boolean":
            for items, _ in self.last_key:
                items.truths.add(name)
        for items, names in self.names.items():
            # Data may use a key that was declared for something else.
            if (items, name) in self.last_key or key not in names:
                names[key] = name
        return _Within("key")

    def _default(self, _: Attributes, within: _Within) -> _Within:
        def store(text: str) -> None:
            for items, name in self.last_key:
                items.set_default(name, text)

        if within.element == "key":
            self.markup.read_text(store)
        return _DATA_OF_NO_ITEM

    def _graph(self, attributes: Attributes, within: _Within) -> _Within:
        if not self._is_own("graph", within, "graphml", "node", "edge"):
            return within
        self.graphs += within.element == "graphml"
        self.arcs_by_default = attributes.get("edgedefault", "").lower() == "directed"
        return _Within("graph")

    def _node(self, attributes: Attributes, within: _Within) -> _Within:
        if within.element != "graph" and not self._is_own("node", within):
            return within
        name = self.markup.required(attributes, "id", "node")
        return _Within("node", self.network.nodes, self.network.add_node(name, self.markup.line))

    def _edge(self, attributes: Attributes, within: _Within) -> _Within:
        if within.element != "graph" and not self._is_own("edge", within):
            return within
        network, get = self.network, attributes.get
        stated = get("directed")
        network.directed |= self.arcs_by_default if stated is None else stated == "true"
        number = network.add_edge(get("source"), get("target"), self.markup.line)
        return _Within("edge", network.edges, number)

    def _data(self, attributes: Attributes, within: _Within) -> _Within:
        items, number = within.items, within.number
        if items is None or within.element == "data":
            return _DATA_OF_NO_ITEM
        key = self.markup.required(attributes, "key", "data")
        self.markup.read_text(partial(items.put, number, key))
        return _Within("data", items, number)

    def _drawn_label(self, _: Attributes, within: _Within) -> _Within:
        def store(text: str) -> None:
            if within.items is not None and text.strip():
                self.drawn_labels[within.items].setdefault(within.number, text.strip())

        self.markup.read_text(store)
        return within
