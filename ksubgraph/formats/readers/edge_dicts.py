"""networkx's lists of `a b {'weight': 3}`, under any separator."""

import re

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.layout.edges import EdgeLayout
from ksubgraph.formats.layout.heading import find_heading
from ksubgraph.formats.readers.edge_list import read_edges
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.source import CHUNK, Source

# pandas puts the dictionary in quotes if it holds the separator.
_DICT = re.compile(r"""(?m)(?<=[^\n])([^\w\s'"{}]|[ \t]) *("?)(\{(?:['"].*)?\})\2[ \t,;]*$""")
_PIECE = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[][(){}]""")
_VALUE = re.compile(r"""\s*:\s*(?:np\.\w+\(|Decimal\()?['"]?([^,)}'"]*)""")


def has_dicts(source: Source) -> bool:
    found = "{" in source.text[:CHUNK] and _DICT.search(source.text, 0, CHUNK)
    # Under a header, a column of JSON is only a column.
    return bool(found and not found[3].startswith('{"'))


def read_edge_dicts(source: Source) -> Listing:
    options, first = source.options, _DICT.search(source.text)
    assert first is not None
    separator, name = first[1], "weight" if options.weight is None else options.weight
    if options.columns:
        raise source.error(1, "networkx's lists have no columns to choose from")
    missing = present = 0

    def weight(match: re.Match[str]) -> str:
        nonlocal missing, present
        value = _attribute(match[3], repr(name))
        missing, present = missing + (value is None), present + (value is not None)
        return separator + {None: "1", "True": "1", "False": "0"}.get(value, value or "")

    text = _DICT.sub(weight, source.text)
    if not present and options.weight not in (None, "none"):
        raise InputError(f"{source.name}: no attribute is called {quoted(name)}")
    if present and missing:
        source.notes.append(f"{counted(missing, 'edge')} without {quoted(name)} got weight 1")
    elif missing and options.weight is None and "{'" in source.text:
        advice = f"{options.spell('weight')} can name another"
        source.notes.append(f"no attribute is called 'weight', so every edge weighs 1; {advice}")
    source.layout = "networkx's list of edges, with "
    source.layout += f"the weight {quoted(name)}" if present else "no weight"

    source.text = text
    table = Cells(source, separator)
    heading = find_heading(table)
    width = len(heading.columns)
    if width != 3 and not (width == 4 and heading.columns[0].counts_up):
        cause = "expected two vertices and their attributes. Do the names hold the separator?"
        raise InputError(f"{table.at(heading.start)}: {cause}")
    table.skip_titles(heading.titles)
    return read_edges(table, EdgeLayout(heading, (width - 3, width - 2), width - 1))


def _attribute(attributes: str, key: str) -> str | None:
    """The value of a key of the dictionary itself, and not of a text or a dictionary inside it."""
    if attributes.startswith(key, 1) and (value := _VALUE.match(attributes, len(key) + 1)):
        return value[1]
    depth = 0
    for piece in _PIECE.finditer(attributes if key in attributes else ""):
        depth += (piece[0] in "([{") - (piece[0] in ")]}")
        if depth == 1 and piece[0] == key and (value := _VALUE.match(attributes, piece.end())):
            return value[1]
    return None
