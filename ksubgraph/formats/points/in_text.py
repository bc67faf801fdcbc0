"""Points in a text table or a sheet: by numpy's parser if it is regular, and else row by row."""

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted
from ksubgraph.formats.layout.columns import Column
from ksubgraph.formats.points.building import PointSet, build_points
from ksubgraph.formats.points.header import point_heading
from ksubgraph.formats.text.bulk import read_columns
from ksubgraph.formats.text.cells import Cells, Row, trimmed
from ksubgraph.formats.text.numerals import doubtful_points, is_missing, parse_numbers

# Labels of more than 18 digits stay text, as they do in a list of edges.
_WHOLE_NUMBERS = re.compile(r"(?:(?:0|-?[1-9][0-9]{0,17})\n)++")


def read_point_cells(table: Cells) -> PointSet:
    rows = TextRows(table)
    table.skip_titles(rows.heading.titles)
    table.source.format = "points"
    return build_points(rows, table.source)


class TextRows:
    """The `PointRows` of some cells. Each call reads the text again, and keeps nothing."""

    def __init__(self, table: Cells) -> None:
        self._table = table
        self.heading = point_heading(table)
        self._width = len(self.heading.columns)

    def numbers(self, columns: list[int]) -> Floats:
        table = self._table
        # Between semicolons a point may mark thousands, which only the slower way weighs.
        if table.separator != ";" and (found := self._in_bulk(columns, float)):
            numbers = np.column_stack([found.pop(column) for column in columns])
            numbers.flags.writeable = False
            return numbers

        def where(index: int) -> str:
            row, column = divmod(index, len(columns))
            return f"{table.source.name}, {self.place(row)}, {self.heading.shown(columns[column])}"

        text = "\n".join(
            "\n".join([_numeral(cells[column]) for column in columns]) for _, cells in self._rows()
        )
        semicolons, notes = table.separator == ";", table.source.notes
        numbers = parse_numbers(text, where, cells=True, semicolons=semicolons, notes=notes)
        notes += doubtful_points(text) if semicolons else ()
        return numbers.reshape(-1, len(columns))

    def cells(self, column: int) -> list[str]:
        if found := self._in_bulk([column], bytes):
            text = b"\n".join(found[column].tolist()).decode()
            if '"' not in text:
                return list(map(str.strip, text.split("\n")))
        return [cells[column] for _, cells in self._rows()]

    def labels(self, column: int) -> Sequence[Hashable]:
        """Numbers only if each prints back unchanged: 007 stays text."""
        cells = self.cells(column)
        text = "\n".join(cells) + "\n"
        if not _WHOLE_NUMBERS.fullmatch(text) or text.count("\n") > len(cells):
            return cells
        numbers = np.fromstring(text, np.int64, sep="\n")
        if (np.diff(numbers) == 1).all():
            return range(numbers[0], numbers[-1] + 1)
        return numbers.tolist()

    def place(self, row: int) -> str:
        record = next(islice(self._rows(), row, None)).record
        return self._table.source.place(self._table.line(record))

    def take(self, rows: list[int]) -> Any:
        import pandas as pd

        wanted = set(rows)
        read = enumerate(islice(self._rows(), max(rows, default=-1) + 1))
        found = {row: cells for row, (_, cells) in read if row in wanted}
        mark = "," if self._table.separator == ";" else "."
        columns = {
            place: _typed([found[row][place] for row in rows], column, mark)
            for place, column in enumerate(self.heading.columns)
        }
        names = [name or f"column {place + 1}" for place, name in enumerate(self.heading.names)]
        return pd.DataFrame(columns).set_axis(names, axis=1)

    def _in_bulk(self, columns: list[int], kind: type) -> dict[int, np.ndarray] | None:
        if self._table.is_short:
            return None
        kinds = dict.fromkeys(columns, kind)
        return read_columns(self._table, self.heading.start, self._width, kinds)

    def _rows(self) -> Iterator[Row]:
        table, width = self._table, self._width
        for record, raw in islice(enumerate(table.records()), self.heading.start, None):
            if not (cells := trimmed(raw)):
                continue
            # Between blanks, nothing shows which cell is the missing one.
            if len(cells) > width or (len(cells) < width and table.separator is None):
                found = counted(len(cells), "cell")
                raise InputError(f"{table.at(record)}: {found}, but the table has {width} columns")
            yield Row(record, cells + [""] * (width - len(cells)))


def _typed(cells: list[str], column: Column, mark: str) -> list[Any]:
    """Numbers only where nothing is lost or guessed: 007 and 1.234,5 stay text."""
    plain = re.compile(rf"-?(0|[1-9][0-9]{{0,14}})(\{mark}[0-9]+)?([eE][-+][0-9]{{1,2}})?")
    if not column.is_numeric or not all(
        plain.fullmatch(cell) or is_missing(cell) for cell in (*cells, *column.cells)
    ):
        return cells
    if all(cell.removeprefix("-").isdecimal() for cell in cells):
        return list(map(int, cells))
    return [float(_numeral(cell).replace(mark, ".")) for cell in cells]


def _numeral(cell: str) -> str:
    if cell[-1:].isdigit() and "\n" not in cell:
        return cell
    return "nan" if is_missing(cell) else cell.replace("\n", " ")
