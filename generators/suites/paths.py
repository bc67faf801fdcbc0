"""Which graph files the user's paths stand for, and a short name for each."""

# Unlike pathlib, os.path does not raise on an odd name, and glob takes absolute patterns.
# ruff: noqa: PTH100, PTH111, PTH112, PTH113, PTH207

import glob
import logging
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from ksubgraph.core.errors import InputError
from ksubgraph.formats.catalogue import FORMATS
from ksubgraph.formats.layout.vocabulary import named_ends

log = logging.getLogger(__name__)

# What people keep beside their graphs.
_NOT_A_GRAPH = re.compile(
    r"[.~].*|.*~|(readme|licen[cs]e|copying|makefile)(\..*)?|manifest\.csv|thumbs\.db"
    r"|.*\.(md|rst|toml|ya?ml|ini|jsonl?|log|py|ipynb|sh|html|tex|bib|pdf|png|jpe?g|svg|bak)"
    r"|.*\.(r|cys|gephi|tour)",
    re.IGNORECASE | re.DOTALL,
)
_TABLES = (".csv", ".tsv")
_LONGEST_HEADER = 4096


def expanded(given: str, base: Path, *, of_points: bool = False) -> list[Path]:
    """The files that a file's name, a folder or a pattern stands for, relative to `base`."""
    if not given or "\0" in given:
        raise InputError(f"{given!r} is not a path")
    if not os.path.lexists(base / given):
        given = os.path.expanduser(given.replace("\\", "/"))
    path = base / given
    if os.path.isdir(path):
        return _folder(path, of_points)
    if os.path.lexists(path) or not re.search(r"[*?[]", given):
        return [path]
    matches = (base / match for match in glob.glob(given, root_dir=base, recursive=True))
    if files := _candidates(matches):
        return files
    raise InputError(f"no graph file matches {str(path)!r}")


def _folder(folder: Path, of_points: bool) -> list[Path]:
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder}: cannot list the folder: {error.strerror}") from None
    files = _candidates(entries)
    # Among graphs of other formats, a table more likely lists their values, and would be misread.
    if not of_points and any(path.suffix.lower() not in _TABLES for path in files):
        files = [path for path in files if path.suffix.lower() not in _TABLES or _has_ends(path)]
    if not files:
        raise InputError(
            f"{folder}: the folder holds no graph file. To look in its subfolders, "
            f"give a pattern such as '{folder / '**' / '*.txt'}'"
        )
    taken = set(files)
    left = [
        repr(path.name)
        for path in entries
        if not (path in taken or _NOT_A_GRAPH.fullmatch(path.name))
    ]
    if left:
        log.warning("note: in %r, left out unless named: %s", str(folder), ", ".join(left))
    return files


def _has_ends(table: Path) -> bool:
    """Whether the table's header names the ends of edges, such as source and target."""
    try:
        with table.open("rb") as file:
            header = file.readline(_LONGEST_HEADER).replace(b"\0", b"").decode("ascii", "ignore")
    except OSError:
        return True  # so that the reader says what is wrong
    return named_ends(re.split("[,;\t]", header)) is not None


def _candidates(paths: Iterable[Path]) -> list[Path]:
    """The files that may be graphs, with g2 before g10."""

    def natural(path: Path) -> list[str | int]:
        parts = re.split(r"([0-9]+)", str(path))
        return [int(part) if place % 2 else part for place, part in enumerate(parts)]

    files = (path for path in paths if os.path.isfile(path))
    return sorted(sorted(f for f in files if not _NOT_A_GRAPH.fullmatch(f.name)), key=natural)


def distinct_names(paths: list[Path]) -> list[str]:
    """For each file the shortest of its names that no other file has."""
    choices = [list(_names(path)) for path in paths]
    counts = Counter(name for names in choices for name in set(names))
    return [next((n for n in names if counts[n] == 1), names[-1]) for names in choices]


def _names(path: Path) -> Iterator[str]:
    """Without its extension, then with it, then with more and more of its folders."""
    *folders, name = Path(os.path.abspath("stdin" if str(path) == "-" else path)).parts
    extensions = {extension for entry in FORMATS.values() for extension in entry.extensions}
    unzipped = Path(re.sub(r"(?<=.)\.(gz|bz2|xz)$", "", name, flags=re.IGNORECASE))
    stem = unzipped.stem if unzipped.suffix.lower() in extensions else unzipped.name
    for depth in range(len(folders)):
        for last in (stem, name):
            yield "_".join([*folders[len(folders) - depth :], last])
    yield str(path)
