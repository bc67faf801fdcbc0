"""Coordinates from cells that are not plain numbers: flags, categories, bits and whole vectors."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.points.roles import (
    FLAGS,
    holds_bits,
    holds_flags,
    holds_vectors,
    without_types,
)
from ksubgraph.formats.points.rows import PointRows
from ksubgraph.formats.text.numerals import is_missing
from ksubgraph.formats.text.source import Source

_BLANKS = str.maketrans("[](){},;", "        ")


def read_coordinates(
    rows: PointRows, places: list[int], source: Source
) -> tuple[np.ndarray, list[Hashable]]:
    """The coordinates in these columns, and for each what messages call its column."""
    columns, metric = rows.heading.columns, source.options.metric
    decoded: dict[int, np.ndarray] = {}
    for place in places:
        if holds_vectors(columns[place]):
            decoded[place] = _vectors(rows, place, source)
        elif metric in ("hamming", "tanimoto") and holds_bits(columns[place]):
            decoded[place] = _bits(rows, place, source)
        elif metric == "hamming" and len(columns[place].numbers) < _filled(columns[place].cells):
            decoded[place] = _categories(rows.cells(place))
        elif holds_flags(columns[place]):
            flags = [FLAGS.get(str(cell).lower(), np.nan) for cell in rows.cells(place)]
            decoded[place] = np.array(flags, np.float32)[:, None]
    names: list[Hashable] = [columns[place].name or place + 1 for place in places]
    if not decoded:
        return rows.numbers(places), names
    if plain := [place for place in places if place not in decoded]:
        decoded |= zip(plain, rows.numbers(plain).T[:, :, None], strict=True)
    blocks = [decoded[place] for place in places]
    widths = (block.shape[1] for block in blocks)
    return np.hstack(blocks), [n for n, w in zip(names, widths, strict=True) for _ in range(w)]


def _filled(cells: Sequence[str]) -> int:
    return sum(not is_missing(cell) for cell in cells)


def _categories(cells: Sequence[Any]) -> np.ndarray:
    """Each different cell gets a number, in the order in which they first appear."""
    codes: dict[Any, float] = {"": np.nan}
    return np.array([codes.setdefault(cell, len(codes)) for cell in cells])[:, None]


def _bits(rows: PointRows, column: int, source: Source) -> np.ndarray:
    cells = list(map(str, rows.cells(column)))
    length = len(cells[0])
    for row, cell in enumerate(cells):
        if len(cell) != length or not cell or cell.strip("01"):
            where = f"{source.name}, {rows.place(row)}, {rows.heading.shown(column)}"
            raise InputError(f"{where}: expected {length} digits 0 or 1, not {quoted(cell)}")
    source.notes.append(f"each cell of {rows.heading.shown(column)} was read as {length} bits")
    return np.frombuffer("".join(cells).encode(), np.uint8).reshape(-1, length) - ord("0")


def _vectors(rows: PointRows, column: int, source: Source) -> np.ndarray:
    """Lists and arrays, or their text, as pandas saves a column of embeddings."""
    vectors: list[np.ndarray] = []
    for row, cell in enumerate(rows.cells(column)):
        try:
            parts = (
                without_types(cell).translate(_BLANKS).split() if isinstance(cell, str) else cell
            )
            vectors.append(vector := np.array(parts, np.float64).ravel())
            if len(vector) == len(vectors[0]) > 0:
                continue
            cause = f"{counted(len(vector), 'number')}, but the first row has {len(vectors[0]):,}"
        except (TypeError, ValueError):
            cause = f"{quoted(cell)} is not a list of numbers"
            if "..." in str(cell):
                cause = "the vector was saved with ... for most of its numbers: save it as a list"
        raise InputError(f"{source.name}, {rows.place(row)}, {rows.heading.shown(column)}: {cause}")
    return np.array(vectors)
