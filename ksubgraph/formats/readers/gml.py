"""GML: lists of keys and values, of which a graph's `node` and `edge` lists are read.

networkx's reader is not used. It refuses repeated edges, keys in capitals and nodes without an id,
reads the weight 1e-05 as 1, and takes ten times as long.
"""

import re
from collections.abc import Iterator

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.readers.attributed import Network
from ksubgraph.formats.text.references import unescaped
from ksubgraph.formats.text.source import Source

START = re.compile(r'(?im)^[ \t]*(?:creator[ \t]+"[^"\n]*"\s*)?graph\s*\[|\A\s*creator[ \t]+"')

_GAP = r"\s*+(?:#.*+\s*+)*+"
_KEY, _VALUE = r'[^\W\d][^\s\[\]"]*+', r'"[^"]*+"|\[|[^\s\[\]"]++'
# A key and its value; or else, as a third group, the end of a list or whatever does not belong.
_ENTRY = re.compile(rf"{_GAP}(?:({_KEY})\s*+({_VALUE})|(\]|\S++)|\Z)")


def read_gml(source: Source) -> Listing:
    network = Network(source)
    spellings: dict[str, str] = {}
    for kind, line, entries in _items(network):
        own = ("id",) if kind == "node" else ("source", "target", "directed")
        fields: dict[str, str] = {}
        attributes = []
        for key, value in entries:
            if (plain := key.lower()) not in own:
                attributes.append((spellings.setdefault(plain, key), value))
            elif fields.setdefault(plain, value) != value:
                raise source.error(line, f"not valid GML: this {kind} has more than one {plain}")
        if kind == "node":
            items, number = network.nodes, network.add_node(fields.get("id"), line)
        else:
            number = network.add_edge(fields.get("source"), fields.get("target"), line)
            items = network.edges
            network.directed |= fields.get("directed") == "1"
        for name, value in attributes:
            items.put(number, name, value)
    return network.listing()


def _items(network: Network) -> Iterator[tuple[str, int, list[tuple[str, str]]]]:
    """`node` or `edge`, its line, and its keys with their values. A list's value is `[`."""
    source, text = network.source, network.source.text
    path: list[str] = []
    entries: list[tuple[str, str]] = []
    graphs, line, position = 0, 1, 0
    for entry in _ENTRY.finditer(text):
        key, value, other = entry.groups()
        if key is None:
            if other is None:
                break
            if other != "]" or not path:
                raise _invalid(source, entry.start(3), f"{quoted(other)} was not expected here")
            if len(path) == 2 and path[0] == "graph" and path[1] in ("node", "edge"):
                yield path[1], line, entries
            path.pop()
            continue
        if value[0] == '"':
            value = unescaped(value[1:-1].replace("\n", " "))
        elif value == "[":
            path.append(key.lower())
            if len(path) == 1 and path[0] == "graph" and (graphs := graphs + 1) > 1:
                raise source.error(source.line_of(entry.start(1)), "there is more than one graph")
            if len(path) == 2:
                line += text.count("\n", position, entry.start(1))
                position, entries = entry.start(1), []
            elif len(path) == 3:
                entries.append((key, value))
            continue
        if len(path) == 2:
            entries.append((key, value))
        elif len(path) == 1 and path[0] == "graph":
            if key.lower() in ("node", "edge"):
                raise _invalid(source, entry.start(1), f"a '[' must follow {quoted(key)}")
            network.directed |= key.lower() == "directed" and value == "1"
    if path:
        raise source.error(source.last_line, "a '[' is not closed. Is the file cut short?")
    if not graphs:
        raise source.error(source.last_line, "not valid GML: there is no 'graph ['")


def _invalid(source: Source, position: int, cause: str) -> InputError:
    line = source.line_of(position)
    hint = ". Is the file cut short?" if line == source.last_line else ""
    return source.error(line, f"not valid GML: {cause}{hint}")
