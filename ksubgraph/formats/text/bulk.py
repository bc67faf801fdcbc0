"""The columns of a long and regular table, by numpy's parser in C.

It takes only what it reads exactly as `Cells.records` does. Anything else, errors included, is left
to the caller's row-by-row path, which can name the line.
"""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Integers
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.source import chunks

# The characters parsed at a time: their lines exist as Python objects meanwhile.
BLOCK = 2**20
# Every name takes the room of the longest, so longer ones are left to the other path.
LONGEST_NAME = 128
WORD = 8


def read_columns(
    table: Cells, start: int, width: int, kinds: Mapping[int, Any]
) -> dict[int, np.ndarray] | None:
    """The columns in `kinds`, each as `float` or as UTF-8 `bytes`, of the rows from `start` on.

    None unless each line from there is one row of `width` cells.
    """
    if table.separator is None and not table.text.isascii():
        return None  # numpy would take some bytes of UTF-8 for blanks
    text = table.text.split("\n", table.line(start) - 1)[-1].rstrip("\n")
    cells = (row.cells[i] for row in table.sample for i in kinds if i < len(row.cells))
    room = -(-(max(len(cell.encode()) for cell in cells) + 3) // WORD) * WORD
    parts: dict[int, list[np.ndarray]] = {column: [] for column in kinds}
    for chunk in chunks(text, BLOCK):
        if ("#" in chunk or "%" in chunk) and table.comment.search(chunk):
            return None
        lines = chunk.encode().decode("latin-1").split("\n")
        while room <= LONGEST_NAME:
            types = {i: float if kind is float else f"S{room}" for i, kind in kinds.items()}
            if (rows := _parsed(table, lines, [types.get(i, "S1") for i in range(width)])) is None:
                return None
            found = {i: np.ascontiguousarray(rows[f"f{i}"]) for i in kinds}
            if not any(kinds[i] is bytes and _is_full(found[i]) for i in kinds):
                break
            room *= 2
        else:
            return None
        for column in kinds:
            parts[column].append(found[column])
    return {column: np.concatenate(parts.pop(column)) for column in kinds}


def _parsed(table: Cells, lines: list[str], types: list[Any]) -> np.ndarray | None:
    quote = '"' if table.separator or table.has_quotes else None
    if quote and lines[-1].count(quote) % 2:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            rows = np.loadtxt(
                lines,
                [("", kind) for kind in types],
                comments=None,
                delimiter=table.separator,
                quotechar=quote,
                ndmin=1,
            )
    except (ValueError, TypeError):
        return None
    return rows if len(rows) == len(lines) else None


def _is_full(names: np.ndarray) -> bool:
    """Whether a name may have been cut to fit."""
    return bool(names.view(np.uint8)[names.itemsize - 1 :: names.itemsize].any())


def number_names(cells: np.ndarray) -> tuple[list[str], Integers] | None:
    """The distinct names among these bytes, and for each cell the place of its name.

    Sorting 64-bit digests is several times faster than looking each name up in a dict.
    """
    words = cells.view(np.uint64).reshape(len(cells), -1)
    digests = np.zeros(len(cells), np.uint64)
    for word in words.T:
        digests = (digests ^ (digests >> np.uint64(29)) ^ word) * np.uint64(0x9E3779B97F4A7C15)
    distinct, numbers = np.unique(digests, return_inverse=True)
    examples = np.empty(len(distinct), np.intp)
    examples[numbers] = np.arange(len(cells))
    if not all((word[examples][numbers] == word).all() for word in words.T):
        return None  # two names have one digest
    names = [name.decode().strip() for name in cells[examples].tolist()]
    if any(not name or name[0] == '"' for name in names):
        return None
    return names, numbers.astype(np.int32)
