"""A source is the text from which weights can be had again: a recipe, or a file and its options."""

import os
import re
from functools import cached_property
from pathlib import Path
from urllib.parse import quote, unquote

from generators.recipes.catalogue import GENERATORS, parse_recipe
from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph
from ksubgraph.core.points import Points
from ksubgraph.core.weights import Weights
from ksubgraph.formats.options import SOURCE_KEYS, ReadOptions
from ksubgraph.formats.reading import read_file

_FLAGS = {key: f" --{key.replace('_', '-')} " for key in SOURCE_KEYS}
_FILE = re.compile("(.*?)" + "".join(rf"(?:{flag}(\S+))?" for flag in _FLAGS.values()), re.DOTALL)


class SharedWeights:
    """Weights that are built when they are first needed, and then kept for all their cases."""

    def __init__(self, source: str, weights: Weights | None = None) -> None:
        self.source = source
        if weights is not None:
            self.weights = weights

    @cached_property
    def weights(self) -> Weights:
        return rebuild(self.source)


def file_source(path: str | Path, options: ReadOptions) -> str:
    """The path, then the options that are set. A name may hold spaces, so values are quoted."""
    if str(path) == "-":
        return "-"
    given = (_FLAGS[key] + quote(text, safe="") for key, text in options.stated().items() if text)
    return f"{Path(path).resolve()}{''.join(given)}"


def rebuild(source: str) -> Graph | Points:
    """The `Graph` or `Points` of a recipe, or of the `source` of a case or a record.

    A file is read as it is now, so compare the hash.
    """
    if source.partition(" ")[0] in GENERATORS:
        return parse_recipe(source).build()
    parts = _FILE.fullmatch(source)
    assert parts, "the pattern matches any text"
    path, *texts = parts.groups()
    if path == "-":
        raise InputError("the graph came from standard input, and cannot be read again")
    # Only a regular file can be read again: a pipe or a device would wait for ever.
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        raise InputError(f"{source!r} is neither a recipe nor a file on this machine")
    # The system's own files pass for regular ones of size 0, and some of them wait too.
    if not Path(path).stat().st_size:
        raise InputError(f"{path}: the file is empty")
    given = {key: unquote(text) for key, text in zip(SOURCE_KEYS, texts, strict=True) if text}
    return read_file(path, ReadOptions.of(in_python=False, **given)).weights
