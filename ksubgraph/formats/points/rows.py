"""What the reader of points asks of a table, be it text, a sheet, a frame or an array."""

from collections.abc import Hashable, Sequence
from typing import Any, Protocol

import numpy as np

from ksubgraph.formats.layout.heading import Heading


class PointRows(Protocol):
    """A table with a point in each row. Rows and columns count from 0."""

    @property
    def heading(self) -> Heading: ...

    def numbers(self, columns: list[int]) -> np.ndarray:
        """A row for each point, with NaN for a missing cell."""

    def cells(self, column: int) -> Sequence[Any]:
        """A column as the table has it. A missing cell is an empty text."""

    def labels(self, column: int) -> Sequence[Hashable]:
        """The same, with whole numbers as such."""

    def place(self, row: int) -> str:
        """Where a row stands, for a message."""

    def take(self, rows: list[int]) -> Any:
        """A DataFrame of these rows, with every column."""
