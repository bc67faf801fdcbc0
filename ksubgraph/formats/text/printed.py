"""Matrices as R and pandas print them: aligned by blanks, and in blocks if they are wide."""

import re
from itertools import pairwise

from ksubgraph.formats.text.cells import as_line
from ksubgraph.formats.text.numerals import is_missing, is_number

_INDENTED_HEADER = re.compile(r"\n* {2,}[^\s,;#%][^\t\n]*\n")


def joined_blocks(text: str) -> str | None:
    """If the text is such a print, its rows, each on one line and with tabs between the cells.

    Numbers and the names above them end in the same column, so names may hold blanks.
    """
    if not _INDENTED_HEADER.match(text):
        return None
    lines = text.split("\n")
    # pandas ends a header with a backslash if another block follows.
    filled = [(i, line.rstrip(" \\")) for i, line in enumerate(lines) if line.strip()]
    headers = [i for i, (_, line) in enumerate(filled) if line.startswith("  ")]
    height = headers[1] if len(headers) > 1 else len(filled)
    if height < 3 or headers != list(range(0, len(filled), height)) or len(filled) % height:
        return None
    rows: list[list[str]] = []
    for start in headers:
        block = _split([line for _, line in filled[start : start + height]])
        if block is None or (rows and [row[0] for row in rows] != [row[0] for row in block]):
            return None
        rows = [old + new[1:] for old, new in zip(rows, block, strict=True)] if rows else block
    if abs(len(rows[0]) - len(rows)) > 1:
        return None
    lines = ["\n"] * len(lines)
    for (number, _), cells in zip(filled, rows, strict=False):
        lines[number] = as_line(cells)
    return "".join(lines)


def _split(lines: list[str]) -> list[list[str]] | None:
    """The cells of one block, or None unless every number ends below the end of a name."""
    header, *body = lines
    indent = len(header) - len(header.lstrip())
    name_ends = {word.end() for word in re.finditer(r"\S+", header)}
    words = [list(re.finditer(r"\S+", line)) for line in body]
    numbers = [word for row in words for word in row if word.end() > indent]
    ends = sorted({word.end() for word in numbers})
    if not numbers or not all(is_number(word[0]) or is_missing(word[0]) for word in numbers):
        return None
    edges = [0, min(indent, *(word.start() for word in numbers)), *ends]
    if not name_ends.issuperset(ends):
        # pandas pads the shorter of its numbered columns on the right.
        if len(names := header.split()) != len(ends) or not all(map(str.isdecimal, names)):
            return None
        return [["", *names], *(_cut(line, edges) for line in body)]
    # The last column of a triangle may be empty.
    edges += [len(header)] * (len(header) > ends[-1])
    return [_cut(line, edges) for line in lines]


def _cut(line: str, edges: list[int]) -> list[str]:
    return [line[start:end].strip() for start, end in pairwise(edges)]
