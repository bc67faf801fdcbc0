"""A source is the text from which a graph can be had again: a recipe, or a file and its options."""

import os
import re
from functools import cached_property
from pathlib import Path
from urllib.parse import quote, unquote

from generators.recipes.catalogue import GENERATORS, parse_recipe
from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph
from ksubgraph.formats import read_graph
from ksubgraph.formats.catalogue import find_format

_FILE = re.compile(
    r"(.*?)(?: --format (\S+))?(?: --duplicates (\S+))?(?: --weight (\S+))?", re.DOTALL
)


class SharedGraph:
    """A graph that is built when it is first needed, and then kept for all its cases."""

    def __init__(self, source: str, graph: Graph | None = None) -> None:
        self.source = source
        if graph is not None:
            self.graph = graph

    @cached_property
    def graph(self) -> Graph:
        return rebuild(self.source)


def file_source(
    path: str | Path,
    format: str | None = None,
    duplicates: str | None = None,
    weight: str | None = None,
) -> str:
    """The source of a graph that was read from `path` with these options."""
    if str(path) == "-":
        return "-"
    options = {
        "format": format and find_format(format).name,
        "duplicates": duplicates,
        "weight": weight and quote(weight, safe=""),  # a name may hold spaces and slashes
    }
    given = "".join(f" --{name} {value}" for name, value in options.items() if value)
    return f"{Path(path).resolve()}{given}"


def rebuild(source: str) -> Graph:
    """The graph of a recipe, or of a file as it is now: compare its hash with the one expected."""
    if source.partition(" ")[0] in GENERATORS:
        return parse_recipe(source).build()
    parts = _FILE.fullmatch(source)
    assert parts, "the pattern matches any text"
    path, format, duplicates, weight = parts.groups()
    if path == "-":
        raise InputError("the graph came from standard input, and cannot be read again")
    # Only a regular file can be read again: a pipe or a device would wait for ever.
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        raise InputError(f"{source!r} is neither a recipe nor a file on this machine")
    # The system's own files pass for regular ones of size 0, and some of them wait too.
    if not Path(path).stat().st_size:
        raise InputError(f"{path}: the file is empty")
    return read_graph(
        path, format=format, duplicates=duplicates, weight=weight and unquote(weight)
    ).graph
