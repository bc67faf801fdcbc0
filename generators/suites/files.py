"""Cases from the user's own files and folders."""

import logging
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from generators.basics.messages import prefixed
from generators.recipes.sources import SharedGraph, file_source
from generators.suites.cases import Case, default_name, subset_sizes
from generators.suites.paths import distinct_names, expanded
from ksubgraph.core.errors import InputError
from ksubgraph.formats import read_graph

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ReadFile:
    """A file that has been read. No other file of its batch has its `name`."""

    name: str
    path: Path
    shared: SharedGraph
    k: int | None

    def subset_sizes(self, ks: Sequence[str | int] | None, option: str) -> list[int]:
        """`option` is what the user should write to give k."""
        with prefixed(self.path):
            if ks:
                return subset_sizes(ks, self.shared.graph.n)
            if self.k is None:
                raise InputError(f"the file does not state k: give it with {option}")
            return subset_sizes([self.k], self.shared.graph.n)


def cases_from_files(
    paths: Iterable[str | Path],
    ks: Sequence[str | int] | None = None,
    *,
    at_most: bool = False,
    minimize: bool = False,
    format: str | None = None,
    duplicates: str | None = None,
    weight: str | None = None,
) -> list[Case]:
    """A case for each file and each k, such as 10 or `25%`. Without `ks`, files state their own.

    A path may be a file, a folder or a pattern such as `graphs/**/*.txt`.
    """
    return [
        Case(
            default_name(file.name, k if ks else None, at_most, minimize),
            file.shared,
            k,
            at_most,
            minimize,
        )
        for file in read_files(paths, Path(), format, duplicates, weight)
        for k in file.subset_sizes(ks, "--k")
    ]


def read_files(
    paths: Iterable[str | Path],
    base: Path,
    format: str | None,
    duplicates: str | None,
    weight: str | None,
) -> list[ReadFile]:
    """Read each file once, however often it is named. Paths are relative to `base`."""
    found: dict[Path, Path] = {}
    for given in paths:
        for path in expanded(str(given), base):
            found.setdefault(Path(os.path.realpath(path)), path)
    files = []
    for path, name in zip(found.values(), distinct_names(list(found.values())), strict=True):
        file = read_graph(str(path), format=format, duplicates=duplicates, weight=weight)
        for note in file.notes:
            log.warning("note: %r: %s", str(path), note)
        shared = SharedGraph(file_source(path, format, duplicates, weight), file.graph)
        files.append(ReadFile(name, path, shared, file.k))
    return files
