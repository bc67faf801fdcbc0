"""Text as rows of cells: finds the separator, and leaves out comments."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

from ksubgraph.core.arrays import Floats
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.text.numerals import doubtful_points, is_missing, is_number, parse_numbers
from ksubgraph.formats.text.rows import COMMENT
from ksubgraph.formats.text.separators import MOST_TITLES, SPACED_COMMENT, find_separator
from ksubgraph.formats.text.source import Source, chunks

# The rows, and at most the cells, from which a table's layout is judged.
SAMPLE_ROWS = 200
SAMPLE_CELLS = 50_000

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[^\S\n]*(?=\n)', re.IGNORECASE)
_SPECIAL = re.compile(r'["\n\r\0#%]')
_COMMENT_LINE = re.compile(r"(?m)^ *[#%](?![^ \n#%]).*")
_MARKED_LINE = re.compile(r"(?m)^[ \t]*[#%](?!N/A|[A-Z/0]+[!?]).*")


class Row(NamedTuple):
    """A row that is not blank, trimmed. `record` counts all rows from 0."""

    record: int
    cells: list[str]


class Cells:
    """`separator` is None for blanks. `sample` holds the first rows, or all if `is_short`.

    `widths` are the lengths of those rows before they were trimmed.
    The separator is found unless it is given. `has_header` is None unless it is known, as it is of
    a table in memory.
    """

    def __init__(self, source: Source, separator: str | None = None) -> None:
        self.source = source
        self.has_header: bool | None = None
        stated = _SEPARATOR_LINE.match(source.text)
        self.text = source.text[stated.end() :] if stated else source.text
        plain = (
            line for line in _lines_of(chunks(self.text)) if line.strip()[:1] not in ("", "#", "%")
        )
        lines = list(islice(plain, SAMPLE_ROWS))
        numbered = bool(lines) and all(re.match(r'\s*"?[-+.\d]', line) for line in lines[1:])
        numbered &= any(re.match(r'\s*"?[-+.\d]', line) for line in lines)
        lines = lines or _COMMENT_LINE.sub("", next(chunks(self.text))).split("\n")
        separator = separator or (stated[1] if stated and stated[1] not in '" ' else None)
        self.separator = (separator.strip(" ") or None) if separator else find_separator(lines)
        if self.separator is None and len(lines) > 1 and _is_above_an_index(*lines[:2]):
            lines[0], indent = '"" ' * _indent(lines[0]) + lines[0].lstrip(), lines[0]
            self.text = self.text.replace(indent, lines[0], 1)
        self.has_quotes = '"' in self.text and any('"' in line for line in lines)
        if self.separator or self.has_quotes:
            self.comment = _MARKED_LINE if numbered else _COMMENT_LINE
        else:
            self.comment = COMMENT if numbered else SPACED_COMMENT
        self.sample: list[Row] = []
        self.widths: set[int] = set()
        self.is_short = self._take_sample()

    @classmethod
    def of_rows(
        cls,
        source: Source,
        rows: Iterable[Sequence[str]],
        *,
        has_header: bool | None = None,
        height: int | None = None,
    ) -> "Cells":
        """A table that came as cells, a row to a line. With `height`, these are its first rows."""
        source.text = "".join(map(as_line, rows))
        table = cls(source, "\t")
        table.has_header = has_header
        if height is not None:
            table.height = height
        return table

    def _take_sample(self) -> bool:
        size = 0
        for record, cells in enumerate(self.records()):
            if row := trimmed(cells):
                enough = size > SAMPLE_CELLS and len(self.sample) > MOST_TITLES
                if enough or len(self.sample) == SAMPLE_ROWS:
                    return False
                self.sample.append(Row(record, row))
                self.widths.add(len(cells))
                size += len(row)
        return True

    def _clean_chunks(self) -> Iterator[str]:
        for chunk in chunks(self.text):
            yield self.comment.sub("", chunk) if "#" in chunk or "%" in chunk else chunk

    def _reader(self) -> Any:
        separator = self.separator or " "
        # Blanks after a closing quote are harmless, but a strict reader refuses them.
        padded = re.compile(rf'("[^"]*")(?: +(?=[{re.escape(separator)}\n]|$))?')

        def lines(chunk: str) -> io.StringIO:
            if self.separator is None:
                chunk = chunk.replace("\t", " ")
            elif '" ' in chunk:
                chunk = padded.sub(r"\1", chunk)
            return io.StringIO(chunk + "\n")

        text = chain.from_iterable(map(lines, self._clean_chunks()))
        # Unless it is strict, the reader lets an unclosed quote swallow the rest of the file.
        return csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)

    def records(self) -> Iterator[list[str]]:
        """The cells of every row, blank or not."""
        if self.separator is None and not self.has_quotes:
            return map(str.split, _lines_of(self._clean_chunks()))
        # Without quotes, splitting does what the csv module does, and faster.
        if self.separator and '"' not in self.text:
            return map(str.split, _lines_of(self._clean_chunks()), repeat(self.separator))
        return self._quoted_records()

    def _quoted_records(self) -> Iterator[list[str]]:
        reader, line = self._reader(), 0
        try:
            for cells in reader:
                line = reader.line_num
                yield cells
        except csv.Error:
            cause = "a quote is not closed at the end of its cell, or a cell is far too long"
            raise self.source.error(line + 1, cause) from None

    def line(self, record: int) -> int:
        """The line on which a row starts. Quoted cells may hold line breaks."""
        if '"' not in self.text or not (self.separator or self.has_quotes):
            return int(record) + 1
        reader = self._reader()
        for _ in islice(reader, int(record)):
            pass
        return reader.line_num + 1

    @cached_property
    def last_record(self) -> int:
        return sum(1 for _ in self.records()) - 1

    @cached_property
    def height(self) -> int:
        """The number of rows that are not blank."""
        if self.is_short:
            return len(self.sample)
        blanks = f' \t"{self.separator or ""}'
        return sum(bool(line.strip(blanks)) for line in _lines_of(self._clean_chunks()))

    def rows_from(self, row: Row) -> int:
        """The number of rows from this one of the sample to the end of the table."""
        return self.height - self.sample.index(row)

    def numbers(self, text: str, record: Callable[[int], Any]) -> Floats:
        """The numbers in these cells, one a line. `record(i)` is the row of number i."""
        semicolons, notes = self.separator == ";", self.source.notes
        numbers = parse_numbers(
            text, lambda i: self.at(record(i)), cells=True, semicolons=semicolons, notes=notes
        )
        notes += doubtful_points(text) if semicolons else ()
        return numbers

    def at(self, record: int) -> str:
        return self.source.at(self.line(record))

    def skip_titles(self, rows: list[Row]) -> None:
        """A row of data is no title, however little it is like the rows below it."""
        for record, cells in rows:
            filled = list(filter(None, cells))
            numbers = sum(is_number(cell) or is_missing(cell) for cell in filled)
            if numbers > 2 and numbers >= len(filled) - 2:
                cause = f"{quoted(' '.join(filled))} is no title, but is not like the rows below"
                raise self.source.error(self.line(record), cause)
            self.source.skip_title(self.line(record), " ".join(filled))

    def comments_above(self, record: int) -> list[str]:
        """The comment lines above a row, without their marks."""
        lines = (
            line.strip() for line in islice(_lines_of(chunks(self.text)), self.line(record) - 1)
        )
        return [line.lstrip("#% \t") for line in lines if line.startswith(("#", "%"))]


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _is_above_an_index(header: str, row: str) -> bool:
    """Between single blanks, pandas' empty cells above an index show only as an indent."""
    if _indent(header) not in (1, 2) or "  " in f" {row} {header.strip()}":
        return False
    names, cells = (re.findall(r'(?:"[^"]*")+|\S+', line) for line in (header, row))
    is_header = names[0] == "0" or not all(map(is_number, names))
    return is_header and _indent(header) + len(names) == len(cells)


def _lines_of(pieces: Iterator[str]) -> Iterator[str]:
    return chain.from_iterable(piece.split("\n") for piece in pieces)


def trimmed(cells: list[str]) -> list[str]:
    """The cells without surrounding blanks, and without the empty ones at the end."""
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def as_line(cells: Sequence[str]) -> str:
    """The cells with tabs between them, in quotes where they could be taken for anything else."""
    line = "\t".join(cells)
    if _SPECIAL.search(line) or line.count("\t") >= len(cells) or line.startswith("sep="):
        line = "\t".join('"' + re.sub(r"[\n\r\0]", " ", c).replace('"', '""') + '"' for c in cells)
    return line + "\n"
