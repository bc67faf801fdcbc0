"""From a path to a graph."""

import io
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph
from ksubgraph.core.phrases import counted
from ksubgraph.formats.building.limits import TooLarge
from ksubgraph.formats.building.listing import Listing, assemble
from ksubgraph.formats.detection import detect
from ksubgraph.formats.options import ReadOptions
from ksubgraph.formats.readers.adjacency_lists import read_adjacency_lists
from ksubgraph.formats.readers.counted_lists import read_cedric, read_mdplib, read_rudy
from ksubgraph.formats.readers.dimacs import read_dimacs
from ksubgraph.formats.readers.edge_list import read_edge_list
from ksubgraph.formats.readers.gexf import read_gexf
from ksubgraph.formats.readers.gml import read_gml
from ksubgraph.formats.readers.graphml import read_graphml
from ksubgraph.formats.readers.matrix import read_matrix
from ksubgraph.formats.readers.matrix_market import read_matrix_market
from ksubgraph.formats.readers.metis import read_metis
from ksubgraph.formats.readers.pajek import read_pajek
from ksubgraph.formats.readers.sif import read_sif
from ksubgraph.formats.text.source import Source, decode
from ksubgraph.formats.text.unpacking import unpack

_READERS: dict[str, Callable[[Source], Listing]] = {
    "rudy": read_rudy,
    "mdplib": read_mdplib,
    "cedric": read_cedric,
    "dimacs": read_dimacs,
    "edgelist": read_edge_list,
    "csv": read_edge_list,
    "matrix": read_matrix,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "pajek": read_pajek,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "sif": read_sif,
    "adjlist": read_adjacency_lists,
}
# Nothing in the files of these formats names the format, so it may have been guessed wrongly.
_UNMARKED = ("rudy", "mdplib", "cedric", "edgelist", "matrix", "metis")
_WITH_NAMED_WEIGHTS = ("edgelist", "csv", "gml", "graphml", "gexf", "sif", "adjlist")


@dataclass(frozen=True)
class GraphFile:
    """What a file held: its graph, and its k if it has one.

    `notes` say what was dropped or assumed. `zero_edges` were listed with weight 0, and are not
    among the graph's edges.
    """

    graph: Graph
    k: int | None
    format: str
    notes: list[str]
    zero_edges: int = 0

    def describe(self) -> str:
        """A line that says what was read, and below it a line for each note."""
        graph = self.graph
        parts = [counted(graph.n, "vertex", "vertices"), counted(graph.edge_count, "edge")]
        if self.zero_edges:
            parts[1] += f" ({graph.edge_count + self.zero_edges:,} listed, "
            parts[1] += f"{self.zero_edges:,} with weight 0)"
        if graph.edge_count:
            parts.append(f"weights {_span(graph.weights)}")
        if graph.has_vertex_weights:
            parts.append(f"vertex weights {_span(graph.vertex_weights)}")
        if self.k is not None:
            parts.append(f"k = {self.k}")
        notes = (f"note: {note}" for note in self.notes)
        return "\n".join([f"{self.format}: {', '.join(parts)}", *notes])


def _span(weights: Floats) -> str:
    low, high = weights.min(), weights.max()
    return f"all {low:.10g}" if low == high else f"{low:.10g} to {high:.10g}"


def read_graph(path: str | os.PathLike[str], **options: Any) -> GraphFile:
    """Read a file, or standard input for `-`. Either may be packed with gzip, bzip2 or xz.

    The keywords are the flags for reading: `format`, `duplicates`, `weight`, `columns`,
    `vertex_weight` and `sheet`. Whatever is left out is recognised.
    """
    return read_file(path, ReadOptions.of(**options))


def read_file(path: str | os.PathLike[str], options: ReadOptions) -> GraphFile:
    stated = options.format
    source = _load(os.fspath(path), stated)
    name = stated or detect(source)
    source.options = options
    try:
        if options.weight is not None and name not in _WITH_NAMED_WEIGHTS:
            raise InputError(f"{source.name}: --weight names a column, and {name} has none")
        listing = _READERS[name](source)
    except InputError as error:
        if stated or name not in _UNMARKED or isinstance(error, TooLarge):
            raise
        raise InputError(f"{error} (read as {name}; --format names another)") from None
    graph, zero_edges = assemble(listing, source.name, options, source.notes)
    return GraphFile(graph, listing.k, name, source.notes, zero_edges)


def _load(path: str, format: str | None) -> Source:
    name = "standard input" if path == "-" else path

    def preview(start: bytes) -> None:
        """Refuse binary data, or a header past the limits, without reading what follows."""
        if b"\0" * 8 in start:
            decode(start, name)
        # Only the size counts here: the start of a file is bound to look cut short.
        try:
            source = decode(start[: len(start) // 4].removesuffix(b"\r"), name)
            source.text = source.text[: source.text.rfind("\n") + 1] or source.text
            if (found := format or detect(source)) != "matrix":  # which has no header
                _READERS[found](source)
        except TooLarge:
            raise
        except InputError:
            pass

    try:
        if path == "-":
            return decode(unpack(_standard_input(), name, preview), name)
        with Path(path).open("rb") as stream:
            return decode(unpack(stream, name, preview), name)
    except FileNotFoundError:
        raise InputError(f"{name}: there is no such file") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"{name}: it cannot be read: {error.strerror or error}") from None


def _standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise OSError("it is closed")
    # A notebook or a test may have put a stream of text in its place.
    return getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())
