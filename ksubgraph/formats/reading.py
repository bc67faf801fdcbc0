"""From a path to a graph."""

import io
import os
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building.limits import TooLarge
from ksubgraph.formats.building.listing import Listing, assemble, unweighted
from ksubgraph.formats.containers import archives, arrays
from ksubgraph.formats.containers.workbook import read_workbook
from ksubgraph.formats.detection import TABLE, detect
from ksubgraph.formats.graph_file import GraphFile
from ksubgraph.formats.options import ReadOptions, refuse_point_options
from ksubgraph.formats.points.building import PointSet
from ksubgraph.formats.points.in_text import read_point_cells
from ksubgraph.formats.readers.adjacency_lists import read_adjacency_lists
from ksubgraph.formats.readers.counted_lists import read_cedric, read_mdplib, read_rudy
from ksubgraph.formats.readers.dimacs import read_dimacs
from ksubgraph.formats.readers.edge_list import announced_edges
from ksubgraph.formats.readers.gexf import read_gexf
from ksubgraph.formats.readers.gml import read_gml
from ksubgraph.formats.readers.graphml import read_graphml
from ksubgraph.formats.readers.matrix_market import read_matrix_market
from ksubgraph.formats.readers.metis import read_metis
from ksubgraph.formats.readers.pajek import read_pajek
from ksubgraph.formats.readers.sif import read_sif
from ksubgraph.formats.readers.table import read_text_table
from ksubgraph.formats.readers.tsplib import read_tsplib
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.source import Source, decode
from ksubgraph.formats.text.unpacking import unpack

_READERS: dict[str, Callable[[Source], Listing | PointSet]] = {
    "rudy": read_rudy,
    "mdplib": read_mdplib,
    "cedric": read_cedric,
    "dimacs": read_dimacs,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "pajek": read_pajek,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "sif": read_sif,
    "adjlist": read_adjacency_lists,
    "tsplib": read_tsplib,
}
_CONTAINERS: dict[str, Callable[[bytes, Source], Listing | PointSet]] = {
    "xlsx": read_workbook,
    "npy": arrays.read_npy,
    "npz": arrays.read_npz,
}
# These say what a table is, be it text or in a container.
_TABLES = (TABLE, "edgelist", "csv", "bipartite", "matrix", "phylip", "points")
# Nothing in the files of these formats names the format, so it may have been guessed wrongly.
_UNMARKED = ("rudy", "mdplib", "cedric", "edgelist", "matrix", "metis")
# For each option, the formats that have what it names, and what that is.
_TAKEN_BY = {
    "weight": ((*_TABLES, *_CONTAINERS, "gml", "graphml", "gexf", "sif", "adjlist"), "a column"),
    "columns": ((*_TABLES, *_CONTAINERS), "columns"),
    "vertex_weight": (("gml", "graphml", "gexf"), "an attribute of the vertices"),
    "sheet": (("xlsx", "npz"), "a sheet"),
    "label": ((), "a column of points"),
}
_POINT_TABLES = (TABLE, "csv", "points", *_CONTAINERS)


def read_graph(path: str | os.PathLike[str], **options: Any) -> GraphFile:
    """Read a file, or standard input for `-`. Either may be packed with gzip, bzip2 or xz.

    The keywords are the flags for reading: `format`, `duplicates`, `weight`, `columns`,
    `vertex_weight`, `sheet`, `metric`, `label` and `standardize`. What is left out is recognised.
    """
    return read_file(path, ReadOptions.of(**options))


def read_file(path: str | os.PathLike[str], options: ReadOptions) -> GraphFile:
    name = "standard input" if path == "-" else os.fspath(path)
    data = _load(os.fspath(path), name, options)
    if format := _container(data, name, options):
        layout = None if options.format == format else options.format
        source = Source(name, "", options=replace(options, format=layout))
        _check_options(source, format)
        listing = _CONTAINERS[format](data, source)
    else:
        source = replace(decode(data, name), options=options)
        del data
        listing = _read_text(source)
        format = source.format
    if isinstance(listing, PointSet):
        return GraphFile(listing.points, listing.k, format, source.notes, layout=source.layout)
    refuse_point_options(options, source.name, ["standardize"])
    graph, zero_edges = assemble(listing, source.name, options, source.notes)
    return GraphFile(graph, listing.k, format, source.notes, zero_edges, source.layout)


def _container(data: bytes, name: str, options: ReadOptions) -> str | None:
    found = None
    if data.startswith(archives.MAGIC):
        found = archives.format_of(data, name)
    elif data.startswith(arrays.MAGIC):
        found = "npy"
    if found and options.format not in (None, found, *_TABLES):
        raise InputError(f"{name}: this is {found}, not {options.format}")
    if not found and options.format in _CONTAINERS:
        raise InputError(f"{name}, line 1: this is not how {options.format} starts")
    return found


def _read_text(source: Source) -> Listing | PointSet:
    """It leaves the format in `source.format`."""
    options = source.options
    source.format = format = _text_format(source, options)
    if format in _TABLES and format != TABLE:  # an extension says as much as the flag
        source.options = replace(options, format=format)
    try:
        _check_options(source, format)
        if format in _READERS:
            listing = _READERS[format](source)
        elif options.wants_points:
            listing = read_point_cells(Cells(source))
        else:
            listing = read_text_table(source)
    except InputError as error:
        if options.format or source.format not in _UNMARKED or isinstance(error, TooLarge):
            raise
        advice = f"read as {source.format}; {options.spell('format')} names another"
        raise InputError(f"{error} ({advice})") from None
    if isinstance(listing, PointSet):
        return listing
    if options.weight == "none" and format not in _TAKEN_BY["weight"][0]:
        listing = unweighted(listing)
    if options.vertex_weight == "none" and format not in _TAKEN_BY["vertex_weight"][0]:
        listing = replace(listing, vertex_weights=None)
    return listing


def _text_format(source: Source, options: ReadOptions) -> str:
    """`points` says what to take from a file, which may still be TSPLIB's or MDPLIB's."""
    if options.format and options.format != "points":
        return options.format
    return detect(source)


def _check_options(source: Source, format: str) -> None:
    """An option is never passed over in silence."""
    options, keys = source.options, set(_TAKEN_BY)
    if options.wants_points:
        if barred := {format, options.format} - {None, *_POINT_TABLES, "tsplib", "mdplib"}:
            cause = f"points were asked for, and {barred.pop()} has no coordinates"
            raise InputError(f"{source.name}: {cause}")
        keys -= {"vertex_weight", "label"} if format in _POINT_TABLES else set()
    elif format in _POINT_TABLES:
        refuse_point_options(options, source.name, ["vertex_weight", "label", "standardize"])
    for key, (formats, what) in _TAKEN_BY.items():
        value = getattr(options, key) if key in keys else None
        is_idle = value is None or (value == "none" and key.endswith(("weight", "label")))
        if not is_idle and format not in formats:
            holder = "a table of text" if format in _TABLES else format
            cause = f"{source.options.spell(key)} names {what}, and {holder} has none"
            raise InputError(f"{source.name}: {cause}")


def _load(path: str, name: str, options: ReadOptions) -> bytes:
    def preview(start: bytes) -> None:
        """Refuse binary data, or a header past the limits, without reading what follows."""
        if start.startswith((archives.MAGIC, arrays.MAGIC)):
            return
        if b"\0" * 8 in start:
            decode(start, name)
        # Only the size counts here: the start of a file is bound to look cut short.
        try:
            source = decode(start[: len(start) // 4].removesuffix(b"\r"), name)
            source.text = source.text[: source.text.rfind("\n") + 1] or source.text
            _READERS.get(_text_format(source, options), announced_edges)(source)
        except TooLarge:
            raise
        except InputError:
            pass

    try:
        if path == "-":
            return unpack(_standard_input(), name, preview)
        with Path(path).open("rb") as stream:
            return unpack(stream, name, preview)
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
