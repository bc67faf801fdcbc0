"""GraphML, read by networkx from a tree that is built here without expanding entities."""

import re
from typing import Any
from xml.etree.ElementTree import Element, SubElement, TreeBuilder
from xml.parsers import expat

from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.readers.attributed import LINE, attributed_listing
from ksubgraph.formats.text.source import Source

START = re.compile(r"\s*<(?:\?xml|!--|!doctype|graphml|html|gexf)", re.IGNORECASE)

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
_REQUIRED = {"node": ("id",), "edge": ("source", "target"), "key": ("id",), "data": ("key",)}


def read_graphml(source: Source) -> Listing:
    from networkx.readwrite.graphml import GraphMLReader

    tree = _Tree(source)
    root = tree.parse()
    graphs = root.findall(_NAMESPACE + "graph")
    if len(graphs) != 1:
        raise source.error(source.last_line, f"expected one graph, but found {len(graphs)}")
    for end, line in tree.ends.items():
        if end not in tree.nodes:
            raise source.error(line, f"the edge ends at {quoted(end)}, which is not a node")
    SubElement(root, _NAMESPACE + "key", _text_key(LINE))
    reader = GraphMLReader(force_multigraph=True)
    try:
        graph = reader.make_graph(graphs[0], *reader.find_graphml_keys(root))
    except RecursionError:
        raise source.error(1, "its graphs are nested too deeply") from None
    return attributed_listing(source, graph, directed=tree.directed)


def _text_key(name: str) -> dict[str, str]:
    return {"id": name, "attr.name": name, "attr.type": "string"}


class _Tree:
    """Builds the tree, and removes from it whatever networkx would refuse or lose in silence."""

    # Where each element may stand. networkx passes over one that stands elsewhere.
    PARENTS: dict[str, tuple[str, ...]] = {  # noqa: RUF012
        "key": ("graphml",),
        "graph": ("graphml", "node"),
        "node": ("graph",),
        "edge": ("graph",),
        "hyperedge": (),
    }

    def __init__(self, source: Source) -> None:
        self.source = source
        self.parser = expat.ParserCreate("utf-8", "}")
        self.builder = TreeBuilder()
        self.open: list[tuple[str, Element]] = []
        self.keys: set[str] = set()
        self.nodes: set[str] = set()
        self.ends: dict[str, int] = {}
        self.directed = self.arcs_by_default = False

    def parse(self) -> Element:
        parser = self.parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self.builder.data
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        # A declaration must come first, so blank lines above it move below it.
        text = re.sub(r"\A(\s+)(<\?xml.*?\?>)", r"\2\1", self.source.text)
        try:
            parser.Parse(text.encode(errors="replace"), True)
        except expat.ExpatError as error:
            line = min(error.lineno, self.source.last_line)
            hint = ". Is the file cut short?" if line == self.source.last_line else ""
            cause = f"not valid XML: {expat.ErrorString(error.code)}{hint}"
            raise self.source.error(line, cause) from None
        return self.builder.close()

    def _refuse(self, cause: str) -> Exception:
        return self.source.error(self.parser.CurrentLineNumber, cause)

    def _refuse_entity(self, name: str, *_: Any) -> None:
        raise self._refuse(f"XML entities such as {quoted(name)} are not expanded: write them out")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        space, _, name = tag.rpartition("}")
        if not self.open and name != "graphml":
            raise self._refuse(f"this is {quoted(name)} markup, not GraphML")
        # Writers disagree on GraphML's namespace. Others, such as yEd's, must stay as they are.
        if space and self.open and "graphdrawing.org" not in space:
            self.open.append(("", self.builder.start("{" + tag, attributes)))
            return
        if name in self.PARENTS and self.open[-1][0] not in self.PARENTS[name]:
            raise self._refuse(f"a {name} cannot be read here")
        for required in _REQUIRED.get(name, ()):
            if required not in attributes:
                raise self._refuse(f"this {name} has no {required}")
        self._adapt(name, attributes)
        element = self.builder.start(_NAMESPACE + ("desc" if name == "port" else name), attributes)
        self.open.append((name, element))
        if name in ("node", "edge"):
            marker = SubElement(element, _NAMESPACE + "data", key=LINE)
            marker.text = str(self.parser.CurrentLineNumber)

    def _adapt(self, name: str, attributes: dict[str, str]) -> None:
        if name == "key":
            # As text, a bad weight gets a message with its line, and other attributes cannot fail.
            self.keys.add(attributes["id"])
            attributes["attr.type"] = "string"
            if attributes.get("for", "all") == "all":  # or its default would be lost
                attributes["for"] = "edge"
            attributes.setdefault("attr.name", attributes["id"])
            if attributes["attr.name"] in ("key", LINE):
                attributes["attr.name"] = "other key"
        elif name == "data" and attributes["key"] not in self.keys:
            self.keys.add(attributes["key"])
            SubElement(self.open[0][1], _NAMESPACE + "key", _text_key(attributes["key"]))
        elif name == "graph":
            self.arcs_by_default = attributes.get("edgedefault", "").lower() == "directed"
            attributes["edgedefault"] = "directed"
            self.open[-1][1].set("yfiles.foldertype", "group")
        elif name == "node":
            if attributes["id"] in self.nodes:
                raise self._refuse(f"a second node has the id {quoted(attributes['id'])}")
            self.nodes.add(attributes["id"])
            attributes.pop("yfiles.foldertype", None)
        elif name == "edge":
            stated = attributes.pop("directed", None)
            self.directed |= self.arcs_by_default if stated is None else stated == "true"
            attributes.pop("id", None)  # edges that share an id would replace each other
            for end in ("source", "target"):
                self.ends.setdefault(attributes[end], self.parser.CurrentLineNumber)

    def _end(self, _: str) -> None:
        self.builder.end(self.open.pop()[1].tag)
