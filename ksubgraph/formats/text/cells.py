"""Text as rows of cells: finds the separator, and leaves out comments."""

import csv
import io
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

from ksubgraph.formats.layout.columns import named_ends
from ksubgraph.formats.text.numerals import is_number
from ksubgraph.formats.text.rows import COMMENT
from ksubgraph.formats.text.source import Source, chunks

# The rows, and at most the cells, from which a table's layout is judged.
SAMPLE_ROWS = 200
SAMPLE_CELLS = 50_000
# The characters of each line from which the separator is judged.
LINE_START = 500
# Titles and export details above a table may take this many rows.
MOST_TITLES = 30

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[^\S\n]*(?=\n)', re.IGNORECASE)
# An empty cell, or a space between thousands, shows that only tabs separate.
_TABBED = re.compile(r"^\t|\t *\t|^\S+\t\S+\t.*\d[ \xa0\u202f]\d{3}\b")
_QUOTED = re.compile(r'"[^"]*"')
# Where vertices have names, #python may be one of them.
_SPACED_COMMENT = re.compile(r"[#%](?<!\S.)(?![^\s#%]).*")
_COMMENT_LINE = re.compile(r"(?m)^ *[#%](?![^ \n#%]).*")
_MARKED_LINE = re.compile(r"(?m)^[ \t]*[#%](?!N/A|[A-Z/0]+[!?]).*")


class Row(NamedTuple):
    """A row that is not blank, trimmed. `record` counts all rows from 0."""

    record: int
    cells: list[str]


class Cells:
    """`separator` is None for blanks. `sample` holds the first rows, or all if `is_short`."""

    def __init__(self, source: Source) -> None:
        self.source = source
        stated = _SEPARATOR_LINE.match(source.text)
        self.text = source.text[stated.end() :] if stated else source.text
        plain = (
            line for line in _lines_of(chunks(self.text)) if line.strip()[:1] not in ("", "#", "%")
        )
        lines = list(islice(plain, SAMPLE_ROWS))
        numbered = bool(lines) and all(re.match(r'\s*"?[-+.\d]', line) for line in lines[1:])
        numbered &= any(re.match(r'\s*"?[-+.\d]', line) for line in lines)
        lines = lines or _COMMENT_LINE.sub("", next(chunks(self.text))).split("\n")
        self.separator = stated[1] if stated and stated[1] not in '" ' else _separator(lines)
        self.has_quotes = '"' in self.text and any('"' in line for line in lines)
        if self.separator or self.has_quotes:
            self.comment = _MARKED_LINE if numbered else _COMMENT_LINE
        else:
            self.comment = COMMENT if numbered else _SPACED_COMMENT
        self.sample: list[Row] = []
        self.is_short = self._take_sample()

    def _take_sample(self) -> bool:
        size = 0
        for record, cells in enumerate(self.records()):
            if row := trimmed(cells):
                enough = size > SAMPLE_CELLS and len(self.sample) > MOST_TITLES
                if enough or len(self.sample) == SAMPLE_ROWS:
                    return False
                self.sample.append(Row(record, row))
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

    def at(self, record: int) -> str:
        return self.source.at(self.line(record))

    def skip_titles(self, rows: list[Row]) -> None:
        for row in rows:
            self.source.skip_title(self.line(row.record), " ".join(filter(None, row.cells)))

    def comments_above(self, record: int) -> list[str]:
        """The comment lines above a row, without their marks."""
        lines = (
            line.strip() for line in islice(_lines_of(chunks(self.text)), self.line(record) - 1)
        )
        return [line.lstrip("#% \t") for line in lines if line.startswith(("#", "%"))]


def _lines_of(pieces: Iterator[str]) -> Iterator[str]:
    return chain.from_iterable(piece.split("\n") for piece in pieces)


def trimmed(cells: list[str]) -> list[str]:
    """The cells without surrounding blanks, and without the empty ones at the end."""
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _separator(lines: list[str]) -> str | None:
    lines = [_QUOTED.sub("q", _start_of(line)) for line in lines if line.strip()]
    # A header settles it, even if some column is full of another separator.
    for mark in ",;":
        is_usual = 2 * sum(mark in line for line in lines) > len(lines)
        if is_usual and any(named_ends(line.split(mark)) for line in lines[:MOST_TITLES]):
            return mark
    has_tabbed_cells = any(map(_TABBED.search, lines))
    # The titles above a short table must not outvote it.
    lines = lines[min(len(lines) // 2, MOST_TITLES) :]
    lines = [_SPACED_COMMENT.sub("", line) if " #" in line else line for line in lines]
    if not has_tabbed_cells and all(_is_spaced(line) for line in lines):
        return None
    shares = {mark: sum(mark in line for line in lines) for mark in "\t;,|"}
    mark = max(shares, key=shares.__getitem__)
    return mark if 2 * shares[mark] >= len(lines) else None


def _start_of(line: str) -> str:
    """Of a long line, the first characters, without a number that they would cut in two."""
    if len(line) <= LINE_START:
        return line
    start = line[:LINE_START]
    return start[: max(start.rfind(" "), start.rfind("\t"), 0) or None]


def _is_spaced(line: str) -> bool:
    """Whether blanks separate the cells, although there may be tabs or decimal commas."""
    words = line.split()
    if "," not in line and all(map(is_number, words)):
        return True
    return (
        len(words) > 2
        and not re.search(r"[\t;|]", line)
        and all(is_number(word) for word in words if "," in word)
    )
