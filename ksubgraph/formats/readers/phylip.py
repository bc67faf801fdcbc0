"""PHYLIP's matrices of distances: the number of rows, then each row's name and numbers.

Nothing in the file says whether it is a square or a triangle, whether rows go on over several
lines, or where a name ends. So every shape is tried with every way to end a name.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.layout.matrices import MatrixLayout, Triangle, is_numeric
from ksubgraph.formats.text.cells import Cells, as_line
from ksubgraph.formats.text.numerals import is_number, rough_value
from ksubgraph.formats.text.source import CHUNK, Source

NAME_LENGTH = 10
# A text with more lines than this is past the limit for a matrix.
MOST_ROWS = 10_100

_COUNT = re.compile(r"\s*(\d{1,9})[ \t]*\n")
_SHAPES = (
    None,
    *(Triangle(lower, diagonal) for diagonal in (True, False) for lower in (True, False)),
)

# Each splits a row's first line, given how many numbers the row must hold.
Splitter = Callable[[str, int], tuple[str, list[str]]]


def _at_a_blank(line: str, _: int) -> tuple[str, list[str]]:
    name, *numbers = line.split()
    return name, numbers


def _after_ten_characters(line: str, _: int) -> tuple[str, list[str]]:
    return line[:NAME_LENGTH].strip(), line[NAME_LENGTH:].split()


def _before_the_numbers(line: str, count: int) -> tuple[str, list[str]]:
    """For names with blanks, in rows that are not wrapped."""
    name, *numbers = line.strip().rsplit(None, count)
    return "" if re.search(r"\s-?\d*[.,]\d+$", name) else name, numbers


class _Fit(NamedTuple):
    """One reading of the lines. `rows` maps a row's first line to its cells, joined by tabs."""

    shape: Triangle | None
    names: list[str]
    rows: dict[int, str]
    diagonal: set[float]

    @property
    def merit(self) -> tuple[bool, int]:
        """Distinct names speak for a reading, and so does a diagonal of one value."""
        evenness = 1 if not self.diagonal else 2 if len(self.diagonal) == 1 else 0
        return len(set(self.names)) == len(self.names), evenness


def has_count_line(source: Source) -> bool:
    """Whether a lone count stands above a row that starts with a name."""
    count = _COUNT.match(source.text)
    start = source.text[count.end() :][:200].split(None, 1) if count else []
    return bool(start) and not is_number(start[0])


def find_phylip(source: Source) -> tuple[Cells, MatrixLayout] | None:
    """The file as a table with a row on each line, if it is such a matrix."""
    if (count := _COUNT.match(source.text)) is None:
        return _without_count(source)
    if (n := int(count[1])) < 2:
        return None
    is_stated = source.options.format == "phylip"
    if is_stated:
        check_size(n, n * (n - 1) // 2, where=source.at(source.line_of(count.start(1))))
    first = source.line_of(count.end())
    lines = source.text[count.end() :].split("\n")
    filled = [(number, line) for number, line in enumerate(lines, first) if line.strip()]
    fits, furthest = [], (0, first)
    for split in (_at_a_blank, _after_ten_characters, _before_the_numbers):
        for shape in _SHAPES:
            fit, line = _fit(iter(filled), n, shape, split)
            if split is not _before_the_numbers:  # which fits the first rows of nearly anything
                furthest = max(furthest, (len(fit.names), line))
            if len(fit.names) == n and not line and (n > 2 or split is _at_a_blank):
                fits.append(fit)
    if not fits:
        if furthest[0] > 1 and has_count_line(source) and not re.search("[,;]", filled[1][1]):
            raise _damage(source, n, *furthest)
        return None
    best = max(fits, key=lambda fit: fit.merit)
    if all(map(is_number, best.names)) and not (is_stated or _are_numbered(best)):
        return None
    return _as_table(source, best)


def _without_count(source: Source) -> tuple[Cells, MatrixLayout] | None:
    """Rows with blanks in their names, such as Clustal's `1: name`, which would split them."""
    if source.text.count("\n") > MOST_ROWS or re.search('[\t"]', source.text[:CHUNK]):
        return None
    lines = enumerate(source.text.split("\n"), 1)
    filled = [(number, line) for number, line in lines if line.strip()[:1] not in ("", "#")]
    if len(filled) < 4 or len(filled[len(filled) // 2][1].split()) < len(filled) // 2:
        return None
    for shape in _SHAPES:
        fit, stop = _fit(iter(filled), len(filled), shape, _before_the_numbers)
        if not stop and len(fit.names) == len(filled):
            is_spaced = any(" " in name for name in fit.names)
            return _as_table(source, fit) if is_spaced and all(fit.merit) else None
    return None


def _as_table(source: Source, fit: _Fit) -> tuple[Cells, MatrixLayout]:
    source.text = "".join(fit.rows.get(line, "\n") for line in range(1, max(fit.rows) + 1))
    table = Cells(source, "\t")
    return table, MatrixLayout([], [], 1, table.sample, len(fit.names), fit.shape)


def _are_numbered(fit: _Fit) -> bool:
    """Whether numbers at the left are names, and not the first column of a bare matrix."""
    is_distinct, evenness = fit.merit
    has_fractions = "." in "".join(list(fit.rows.values())[:3])
    return is_distinct and all(map(str.isdecimal, fit.names)) and (evenness == 2 or has_fractions)


def _fit(
    lines: Iterator[tuple[int, str]], n: int, shape: Triangle | None, split: Splitter
) -> tuple[_Fit, int]:
    """The rows that fit, and the line at which they stopped fitting: 0 at the end of the file."""
    fit = _Fit(shape, [], {}, set())
    for number, line in lines:
        if (row := len(fit.names)) == n:
            return fit, number
        span = shape.span(row, n) if shape else range(n)
        name, numbers = split(line, len(span))
        while len(numbers) < len(span) and (more := next(lines, (0, ""))[1].split()):
            if not is_numeric(more[:1]):
                return fit, number
            numbers += more
        if not name or len(numbers) != len(span) or not is_numeric(numbers[:1]):
            return fit, number
        if len(words := name.split()) > 1 and is_numeric(words):
            return fit, number
        if row in span:
            fit.diagonal.add(round(rough_value(numbers[row - span.start]), 6))
        if len(name) > 1 and name[0] == name[-1] and name[0] in "'\"":
            name = name[1:-1]
        fit.names.append(name)
        fit.rows[number] = as_line([name.removeprefix(f"{row + 1}: ").strip(), *numbers])
    return fit, 0


def _damage(source: Source, n: int, rows: int, line: int) -> InputError:
    if not line:
        cause = f"the first line announces {n:,} rows, but the file ends after {rows:,}"
        return source.error(source.last_line, f"{cause}. Is it cut short?")
    if rows == n:
        return source.error(line, f"the first line announces {n:,} rows, but more follow")
    return source.error(line, f"row {rows + 1} of {n:,} has too few or too many numbers")
