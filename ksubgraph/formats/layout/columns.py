"""A column as its name and its first cells show it, and how a user names one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.text.numerals import is_missing, is_number, rough_value

# Unix times until 2040: in seconds from 1990, and in milli-, micro- and nanoseconds from 2005.
UNIX_TIMES = ((6.3e8, 2.21e9), (1.1e12, 2.21e12), (1.1e15, 2.21e15), (1.1e18, 2.21e18))


_COMPACT_DATE = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[012])(?:0[1-9]|[12]\d|3[01])(?:\d{4}|\d{6})?")
_CALENDAR = re.compile(r"(?:\d{4}([-/])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2\d{4})(?:[ T]\d.*)?")


@dataclass(frozen=True)
class Column:
    """`name` is empty without a header. `cells` are those of a table's first rows."""

    name: str
    cells: Sequence[str]

    @cached_property
    def numbers(self) -> list[float]:
        return [rough_value(cell) for cell in self.cells if is_number(cell)]

    @cached_property
    def is_numeric(self) -> bool:
        return holds_numbers(self.cells)

    @property
    def is_fractional(self) -> bool:
        return self.is_numeric and len({number for number in self.numbers if number % 1 > 0}) > 1

    @property
    def is_unique(self) -> bool:
        return len(set(self.cells)) == len(self.cells)

    @property
    def counts_up(self) -> bool:
        return len(self.cells) > 1 and counts_up(self.cells)

    @property
    def only_rises(self) -> bool:
        return len(set(self.numbers)) > 1 and self.numbers == sorted(self.numbers)

    @property
    def holds_dates(self) -> bool:
        return any(self.cells) and all(map(_CALENDAR.fullmatch, filter(None, self.cells)))

    @property
    def holds_times(self) -> bool:
        """Dates, or numbers that all fall among the Unix times of recent decades."""
        if not (self.is_numeric and self.numbers):
            return self.holds_dates
        if len(set(self.cells)) > 1 and all(map(_COMPACT_DATE.fullmatch, self.cells)):
            return True
        low, high = min(self.numbers), max(self.numbers)
        return any(first <= low and high <= last for first, last in UNIX_TIMES)

    def shared_with(self, other: "Column") -> float:
        """Of the column with fewer distinct cells, the share that the other holds too."""
        own, others = (set(c.numbers if c.is_numeric else c.cells) for c in (self, other))
        return len(own & others) / max(min(len(own), len(others)), 1)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether these are 0, 1, 2 and so on, or 1, 2, 3."""
    first = int(bool(cells) and cells[0] == "1")
    return all(cell == str(number) for number, cell in enumerate(cells, first))


def holds_numbers(cells: Sequence[str]) -> bool:
    """Whether a column is meant to be numeric: a few bad cells are errors, not another type."""
    filled = [cell for cell in cells if not is_missing(cell)]
    return bool(filled) and 2 * sum(map(is_number, filled)) >= len(filled)


def named_weight(wanted: str, names: Sequence[str], noun: str, where: str) -> int:
    """Which of these columns or attributes is the one that the user asked for."""
    if not wanted or wanted not in names:
        raise InputError(f"{where}: {unknown_name(noun, wanted, filter(None, names))}")
    if names.count(wanted) > 1:
        raise InputError(f"{where}: more than one {noun} is called {quoted(wanted)}")
    return names.index(wanted)


def is_place(text: str) -> bool:
    return re.fullmatch(r"[1-9][0-9]{0,8}", text) is not None


def find_column(wanted: str, names: Sequence[str], where: str) -> int:
    """The column of this name, or else at this place from 1."""
    if wanted not in names and is_place(wanted):
        if int(wanted) > len(names):
            raise InputError(f"{where}: there is no column {wanted}, only {len(names)} columns")
        return int(wanted) - 1
    if not any(names):
        cause = f"no header names a column {quoted(wanted)}: give its place, counted from 1"
        raise InputError(f"{where}: {cause}")
    return named_weight(wanted, names, "column", where)


def find_columns(wanted: Sequence[str], names: Sequence[str], where: str) -> list[int]:
    """Like `find_column`, for several. `C..F` stands for C, F and the columns between them."""
    found: list[int] = []
    for name in wanted:
        first, dots, last = name.partition("..")
        if name in names or not (first and dots and last):
            found.append(find_column(name, names, where))
        else:
            low, high = sorted(find_column(end, names, where) for end in (first, last))
            found += range(low, high + 1)
    if len(set(found)) < len(found):
        raise InputError(f"{where}: one column is named twice in {quoted(','.join(wanted))}")
    return found
