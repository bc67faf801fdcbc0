"""Points in a DataFrame or an array."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.limits import check_bytes
from ksubgraph.formats.memory.grid import Grid
from ksubgraph.formats.memory.matrices import is_sparse
from ksubgraph.formats.memory.values import is_a, is_absent, plain
from ksubgraph.formats.points.building import PointSet, build_points
from ksubgraph.formats.points.header import point_heading
from ksubgraph.formats.text.source import Source


def table_points(
    data: Any, source: Source, *, first: int = 0, labels: Sequence[Hashable] | None = None
) -> PointSet:
    """An array's rows count from `first`. A frame's index labels its rows, if it says anything."""
    source.unit = None
    data = data.to_frame() if is_a(data, "pandas", "Series") else data
    if not is_a(data, "pandas", "DataFrame"):
        array = _as_array(data, source.name)
        grid = Grid.of(array, source.name)
        rows = GridRows(grid, range(first, first + grid.height), source, array)
        is_array = array.dtype.kind in "biuf"
        return build_points(rows, source, first=first, labels=labels, is_array=is_array)
    if data.empty:
        raise InputError(f"{source.name} is empty")
    index = data.index
    columns = [data.iloc[:, i].to_numpy() for i in range(data.shape[1])]
    rows = GridRows(Grid(columns, list(map(str, data.columns)), index), index, source)
    if not index.is_unique:
        source.notes.append("the index repeats a label, so it does not name the points")
    elif index.name is not None or index.tolist() != list(range(len(index))):
        labels = index.tolist()
    return build_points(rows, source, first=first, labels=labels)


def _as_array(data: Any, where: str) -> np.ndarray:
    if is_sparse(data):
        check_bytes(8 * data.shape[0] * data.shape[-1], where=f"{where}, once it is dense")
        data = data.toarray()
    if np.ma.isMaskedArray(data):
        data = np.ma.filled(data.astype(float), np.nan)
    if isinstance(data, list | tuple):
        cells = np.array(data, object)
        are_numbers = all(isinstance(cell, int | float | np.number) for cell in cells.flat)
        if cells.ndim == 1 and any(isinstance(row, list | tuple | np.ndarray) for row in cells):
            raise InputError(f"{where}: the rows of coordinates are not all of one length")
        data = np.array(data) if are_numbers else cells
    array = np.asarray(data)
    if array.dtype.kind == "c":
        raise InputError(f"{where}: coordinates must be real numbers, not {array.dtype}")
    return array[:, None] if array.ndim == 1 and not array.dtype.names else array


class GridRows:
    """The `PointRows` of a grid. `array` is the grid in one piece, which then needs no copy."""

    def __init__(
        self, grid: Grid, index: Any, source: Source, array: np.ndarray | None = None
    ) -> None:
        self._columns, self._array = grid.columns, array
        self._index, self._name = index, source.name
        self.heading = point_heading(grid.as_cells(source))

    def numbers(self, columns: list[int]) -> np.ndarray:
        array = self._array
        if array is not None and array.dtype.kind in "biuf":
            return array if columns == list(range(array.shape[1])) else array[:, columns]
        return np.column_stack([self._floats(column) for column in columns])

    def _floats(self, column: int) -> np.ndarray:
        if (cells := self._columns[column]).dtype.kind in "biuf":
            return cells
        numbers = np.empty(len(cells))
        for row, cell in enumerate(self.cells(column)):
            try:
                numbers[row] = np.nan if cell == "" else float(cell)
            except (TypeError, ValueError, OverflowError):
                where = f"{self._name}, {self.place(row)}, {self.heading.shown(column)}"
                raise InputError(f"{where}: {quoted(cell)} is not a number") from None
        return numbers

    def cells(self, column: int) -> list[Any]:
        cells = self._columns[column]
        values = cells.astype(str).tolist() if cells.dtype.kind in "MmS" else plain(cells.tolist())
        return ["" if is_absent(value) else value for value in values]

    def labels(self, column: int) -> Sequence[Hashable]:
        cells = self.cells(column)
        if all(isinstance(cell, float) and cell.is_integer() for cell in cells):
            return list(map(int, cells))
        return [cell if isinstance(cell, Hashable) else str(cell) for cell in cells]

    def take(self, rows: list[int]) -> Any:
        import pandas as pd

        names = [name or f"column {place + 1}" for place, name in enumerate(self.heading.names)]
        columns = dict(enumerate(cells[rows] for cells in self._columns))
        return pd.DataFrame(columns).infer_objects().set_axis(names, axis=1)

    def place(self, row: int) -> str:
        return f"row {quoted(plain([self._index[row]])[0])}"
