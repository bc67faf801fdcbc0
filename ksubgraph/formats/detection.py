"""Which format a text has: by its marks, by its extension, or by the shape of its numbers."""

import re
from pathlib import PurePath

from ksubgraph.formats.catalogue import FORMATS
from ksubgraph.formats.count_headers import format_by_counts
from ksubgraph.formats.layout import first_row
from ksubgraph.formats.layout.heading import named_header
from ksubgraph.formats.layout.triangles import find_triangle
from ksubgraph.formats.readers import (
    adjacency_lists,
    dimacs,
    gexf,
    gml,
    markup,
    matrix_market,
    pajek,
    tsplib,
)
from ksubgraph.formats.readers.edge_dicts import has_dicts
from ksubgraph.formats.readers.phylip import has_count_line
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.printed import joined_blocks
from ksubgraph.formats.text.source import CHUNK, Source

# Not a format: what a table holds is for `layout.decision` to say.
TABLE = "table"

_MARKS = {
    "adjlist": adjacency_lists.HEADER,
    "mtx": matrix_market.BANNER,
    "pajek": pajek.VERTICES,
    "gml": gml.START,
    "dimacs": dimacs.PROBLEM,
    "tsplib": tsplib.START,
}
# Files of several formats end in .txt, .csv and .tsv, and a container is known by its content.
_EXTENSIONS = {
    extension: entry.name
    for entry in FORMATS.values()
    for extension in entry.extensions
    if extension not in FORMATS["matrix"].extensions and entry.name not in ("xlsx", "npy", "npz")
}
_DAMAGED_DIMACS = re.compile(
    r"(?i)(?:c\b.*\n|\s*\n)*+(?:p (?:edge|col)\b|(?:p .*\n)?(?:[en] \d+ \d+.*\n){3})|c\s*\nc\b"
)
_MDPLIB = re.compile(r"\s*\d+(?:[ \t]+\d+)?\s*\n\s*(?:0\s+1\s+\S+\s+0\s+2|1\s+2\s+\S+\s+1\s+3)\s")
_OTHER_LANGUAGES = {
    "JSON": re.compile(r'\s*(?:\{\s*"|\[\s*[\[{])'),
    "Graphviz DOT": re.compile(r"(?i)\s*(?:/[/*].*\s*)*+(?:strict\s+)?(?:di)?graph\b[^\n{,]*\s*\{"),
    "GDF": re.compile(r"\s*nodedef>"),
    "LEDA": re.compile(r"(?:\s*#.*\n)*+\s*LEDA\.GRAPH"),
    "NEXUS": re.compile(r"(?i)\s*#nexus\b"),
}
# Their rows would pass for a list of other edges.
_OTHER_EXTENSIONS = (".lgl", ".tgf")


def detect(source: Source) -> str:
    """The name of the format, or `TABLE`."""
    if markup.START.match(source.text):
        return "gexf" if gexf.START.match(source.text) else "graphml"
    for name, mark in _MARKS.items():
        if mark.search(source.text, 0, CHUNK):
            return name
    for language, mark in _OTHER_LANGUAGES.items():
        if mark.match(source.text, 0, CHUNK):
            raise source.error(1, f"{language} is not read: save the graph as CSV or GraphML")
    path = PurePath(re.sub(r"\.(gz|bz2|xz)$", "", source.name.lower()))
    if path.suffix in _OTHER_EXTENSIONS:
        language = path.suffix[1:].upper()
        raise source.error(1, f"{language} is not read: save the graph as CSV or GraphML")
    if path.suffix in _EXTENSIONS:
        return _EXTENSIONS[path.suffix]
    if source.options.wants_points:
        return "mdplib" if _MDPLIB.match(source.text) else TABLE
    if _DAMAGED_DIMACS.match(source.text, 0, CHUNK):
        return "dimacs"
    if has_dicts(source) or has_count_line(source) or source.options.columns:
        return TABLE
    if joined_blocks(source.text):
        return TABLE
    table = Cells(source)
    if named_header(table) is not None or not table.sample or find_triangle(table):
        return TABLE
    if first_row.is_above_index(table):
        return TABLE
    return format_by_counts(table) or TABLE
