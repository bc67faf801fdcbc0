"""A suite's instances as files, with a manifest of what each is."""

import csv
import filecmp
import logging
import re
import tempfile
from pathlib import Path

from generators.references import reference_for
from generators.suites.cases import Case
from generators.suites.loading import Suite
from ksubgraph.core.errors import InputError, Unsupported
from ksubgraph.core.points import Points
from ksubgraph.core.question import FIELDS
from ksubgraph.formats import write_graph
from ksubgraph.formats.catalogue import FORMATS, find_writable
from ksubgraph.formats.points.writing import write_points

log = logging.getLogger(__name__)

MANIFEST = "manifest.csv"
_COLUMNS = f"name file recipe n edges {' '.join(FIELDS)} hash reference proven credit metric"
# Bytes. With a number and an extension, this fits every file system.
_LONGEST_NAME = 200


def write_suite(suite: Suite, folder: str | Path, format: str | None = None) -> Path:
    """Write a file for each instance, and return the manifest's path.

    Without a `format`, graphs are written in rudy's, and points as tables of coordinates.
    A file that is already there is never replaced by a different one: nothing is written then.
    """
    chosen, folder = find_writable(format or "rudy"), Path(folder)
    formats = [
        FORMATS["points"] if not format and isinstance(case.instance().weights, Points) else chosen
        for case in suite.cases
    ]
    names = _file_names(suite.cases, [entry.extensions[0] for entry in formats])
    notes: list[str] = []
    if any(case.question.constrained for case in suite.cases):
        notes.append("the files and the manifest hold no constraints: only the suite file does")
    if any(case.question.top for case in suite.cases):
        notes.append("the files and the manifest do not hold top: only the suite file does")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".generating-", dir=folder) as scratch:
            with Path(scratch, MANIFEST).open("w", encoding="utf-8", newline="") as file:
                manifest = csv.writer(file, lineterminator="\n")
                manifest.writerow(_COLUMNS.split())
                for case, name, entry in zip(suite.cases, names, formats, strict=True):
                    notes += _write(case, Path(scratch, name), entry.name)
                    manifest.writerow(_row(case, name))
            _move([*names, MANIFEST], Path(scratch), folder)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    for note in dict.fromkeys(notes):
        log.warning("note: %s", note)
    return folder / MANIFEST


def _write(case: Case, path: Path, format: str) -> list[str]:
    """Returns the writer's notes. Where the format has no room for k, the manifest holds it."""
    weights = case.instance().weights
    if format == "points" and isinstance(weights, Points):
        return write_points(weights, path)
    try:
        k = case.k if format == "mdplib" else None
        return write_graph(weights.as_graph(), path, format, k=k)
    except Unsupported as error:
        raise InputError(f"{case.name} cannot be written as {format}: {error}") from None
    except InputError as error:
        # The scratch folder means nothing to the user.
        raise InputError(str(error).replace(str(path), path.name)) from None


def _row(case: Case, file: str) -> list[object]:
    weights = case.instance().weights
    known = reference_for(weights.hash, case.question, case.source)
    row = [case.name, file, case.source, weights.n, weights.edge_count]
    row += *(getattr(case.question, name) for name in FIELDS), weights.hash
    row += (known.value, known.proven, known.credit) if known else ("", "", "")
    row.append(weights.metric if isinstance(weights, Points) else "")
    return [str(cell).lower() if isinstance(cell, bool) else cell for cell in row]


def _move(names: list[str], scratch: Path, folder: Path) -> None:
    for name in names:
        if (folder / name).exists() and not filecmp.cmp(scratch / name, folder / name, False):
            raise InputError(
                f"{folder / name} is already there, with other content: "
                "remove it, or write to another folder"
            )
    for name in names:
        (scratch / name).replace(folder / name)


def _file_names(cases: list[Case], extensions: list[str]) -> list[str]:
    """Names that stay within the folder, and that differ even where letter case does not count."""
    names, taken = [], {MANIFEST}
    for case, extension in zip(cases, extensions, strict=True):
        stem = re.sub(r"^[.-]|[^\w.+-]", "_", case.name)
        stem = stem.encode()[:_LONGEST_NAME].decode(errors="ignore")
        name, copy = stem + extension, 1
        while name.casefold() in taken:
            copy += 1
            name = f"{stem}-{copy}{extension}"
        taken.add(name.casefold())
        names.append(name)
    return names
