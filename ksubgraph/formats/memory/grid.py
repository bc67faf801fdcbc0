"""A frame or an array as plain columns, and as the cells that a file of it would hold."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.layout.vocabulary import named_ends
from ksubgraph.formats.memory.values import is_a, is_absent, plain
from ksubgraph.formats.text.cells import SAMPLE_CELLS, SAMPLE_ROWS, Cells
from ksubgraph.formats.text.separators import MOST_TITLES
from ksubgraph.formats.text.source import Source


@dataclass(frozen=True)
class Grid:
    """`names` is None for an array. The first `margin` columns are a frame's index."""

    columns: list[np.ndarray]
    names: list[str] | None
    index: Any
    margin: int = 0

    @classmethod
    def of(cls, data: Any, where: str) -> "Grid":
        if is_a(data, "pandas", "Series"):
            data = data.to_frame()
        if is_a(data, "pandas", "DataFrame"):
            return cls._of_frame(data)
        try:
            # A list of rows may mix names and numbers, which numpy would turn into text.
            array = (
                np.ma.filled(data, 0) if isinstance(data, np.ndarray) else np.array(data, object)
            )
        except ValueError:
            array = np.empty(0)
        if array.dtype.names and array.ndim == 1:
            names = list(array.dtype.names)
            return cls([array[name] for name in names], names, range(len(array)))
        if array.ndim != 2 or not array.size:
            shape = f"its shape is {array.shape}"
            raise InputError(f"{where}: expected a table with rows of one length, but {shape}")
        if array.dtype.kind == "S":
            array = np.char.decode(array, errors="replace")
        return cls(list(np.asarray(array).T), None, range(len(array)))

    @classmethod
    def _of_frame(cls, frame: Any) -> "Grid":
        index, names = frame.index, list(map(str, frame.columns))
        columns = [frame.iloc[:, i].to_numpy() for i in range(len(names))]
        titles = ["" if name is None else str(name) for name in index.names]
        levels = [index.get_level_values(i).to_numpy() for i in range(index.nlevels)]
        holds_ends = named_ends([*titles, *names]) and not named_ends(names)
        if holds_ends or (index.nlevels > 1 and len(names) < 2):
            titles = [title or f"level_{i}" for i, title in enumerate(titles)]
            return cls([*levels, *columns], [*titles, *names], index, len(levels))
        is_square = len(frame) == len(names) and index.tolist() != list(range(len(frame)))
        if index.nlevels == 1 and (is_square or levels[0].dtype.kind in "OU"):
            return cls([*levels, *columns], ["", *names], index, 1)
        return cls(columns, names, index)

    @property
    def height(self) -> int:
        return len(self.index)

    @property
    def is_square_of_numbers(self) -> bool:
        columns = self.columns[self.margin :]
        return len(columns) == self.height and all(
            column.dtype.kind in "biuf" or not any(isinstance(cell, str) for cell in column)
            for column in columns
        )

    def place(self, row: int) -> str:
        return f"row {quoted(plain([self.index[row]])[0])}"

    def as_cells(self, source: Source, *, whole: bool = False) -> Cells:
        """The first rows, which are enough to decide the layout, or all of them."""
        count = min(SAMPLE_ROWS, max(SAMPLE_CELLS // max(len(self.columns), 1), MOST_TITLES)) + 2
        are_flags = all(column.dtype.kind == "b" for column in self.columns[self.margin :])
        columns = [
            _texts(column if whole else column[:count], are_flags) for column in self.columns
        ]
        rows = [*([self.names] if self.names is not None else []), *zip(*columns, strict=True)]
        has_header = self.names is not None
        return Cells.of_rows(source, rows, has_header=has_header, height=self.height + has_header)


def _texts(cells: np.ndarray, are_flags: bool) -> list[str]:
    if cells.dtype.kind == "b" and are_flags:
        cells = cells.astype(int)
    values = cells.astype(str).tolist() if cells.dtype.kind in "Mm" else cells.tolist()
    return ["NA" if is_absent(value) else str(value) for value in values]
