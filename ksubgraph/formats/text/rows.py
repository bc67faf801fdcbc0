"""Lines of numbers, of any lengths: the body of each format that numbers its vertices."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted
from ksubgraph.formats.text.numerals import parse_numbers, written
from ksubgraph.formats.text.source import Source, chunks

# From a # or % that starts a word to the line's end. A spreadsheet's #N/A is no comment.
COMMENT = re.compile(r"[#%](?<!\S.)(?!N/A|[A-Z/0]+[!?]).*")


@dataclass(frozen=True)
class Rows:
    """Row r is `widths[r]` numbers of `values` from `starts[r]` on, and stands on `lines[r]`."""

    source: Source
    values: Floats
    starts: Integers
    widths: Integers
    lines: Integers

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, which: slice | np.ndarray) -> Rows:
        parts = (self.starts[which], self.widths[which], self.lines[which])
        return Rows(self.source, self.values, *parts)

    def error(self, row: int | np.integer, cause: str) -> InputError:
        return self.source.error(int(self.lines[row]), cause)

    def require(self, widths: int | tuple[int, ...], form: str) -> None:
        """Each row must hold this many numbers, as in `form`."""
        wrong = np.flatnonzero(~np.isin(self.widths, widths))
        if len(wrong):
            found = counted(self.widths[wrong[0]], "number")
            is_last = self.lines[wrong[0]] == self.source.last_line
            hint = ". Is the file cut short?" if is_last else ""
            raise self.error(wrong[0], f"expected {form}, but found {found}{hint}")

    def require_count(self, count: int, noun: str, plural: str | None = None) -> None:
        """There must be as many rows as the header says."""
        promised = f"the header announces {counted(count, noun, plural)}"
        if len(self) < count:
            cause = f"{promised}, but the file ends after {len(self):,}. Is it cut short?"
            raise self.source.error(self.source.last_line, cause)
        if len(self) > count:
            raise self.error(count, f"{promised}, but the file lists {len(self):,}")

    def header(self, widths: tuple[int, ...], form: str) -> list[int]:
        """The first row, which must hold counts."""
        if not len(self):
            raise self.source.error(self.source.last_line, f"the header {form} is missing")
        self[:1].require(widths, f"the header {form}")
        numbers = self.values[self.starts[0] : self.starts[0] + self.widths[0]].tolist()
        for number in numbers:
            if number < 0 or not number.is_integer():
                raise self.error(0, f"{written(number)} in the header {form} is not a count")
        return [int(number) for number in numbers]

    def column(self, index: int) -> Floats:
        return self.values[self.starts + index]

    def weights(self, index: int) -> Floats:
        """A column, with 1 for the rows that end before it."""
        weights = np.ones(len(self))
        present = self.widths > index
        weights[present] = self.values[self.starts[present] + index]
        return weights

    def vertices(self, index: int, n: int, first: int = 1) -> Integers:
        """A column of vertex numbers that count from `first`, made to count from 0."""
        numbers = self.column(index)
        valid = (numbers >= first) & (numbers < n + first) & (numbers == np.floor(numbers))
        if not valid.all():
            row = np.argmin(valid)
            cause = f"vertex {written(numbers[row])} is not one of {first}..{n + first - 1}"
            raise self.error(row, cause)
        return (numbers - first).astype(np.int32)

    def regroup(self, skip: int, size: int) -> tuple[Integers, Rows]:
        """What follows each row's first `skip` numbers, as rows of `size`, and their old rows."""
        counts = (self.widths - skip) // size
        owners = np.repeat(np.arange(len(self), dtype=np.int32), counts)
        within = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
        starts = self.starts[owners] + skip + size * within
        widths = np.full(len(owners), size, np.int32)
        return owners, Rows(self.source, self.values, starts, widths, self.lines[owners])

    @property
    def filled(self) -> Rows:
        """Without the blank rows."""
        return self[self.widths > 0]


def read_rows(source: Source, text: str, first_line: int = 1) -> Rows:
    """A row for each line of `text`, which starts on `first_line` of the source."""
    text = COMMENT.sub("", text)
    widths = np.concatenate(
        [np.fromiter(map(len, map(str.split, c.split("\n"))), np.int32) for c in chunks(text)]
    )
    ends = np.cumsum(widths, dtype=np.int64)
    values = parse_numbers(
        text,
        lambda index: source.at(first_line + int(np.searchsorted(ends, index, "right"))),
        notes=source.notes,
    )
    lines = np.arange(first_line, first_line + len(widths), dtype=np.int32)
    return Rows(source, values, ends - widths, widths, lines)
