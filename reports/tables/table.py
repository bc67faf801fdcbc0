"""A table, apart from the format that it is written in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import pandas as pd

from reports.text import NOTHING, printable


class Column(NamedTuple):
    """`key` names the data, and heads the CSV column. A column with no `show` holds text.

    A count is shown with its total, as 40/45, if `of` names the data that holds the total.
    Neighbours with the same `group` have it as a heading above their own.
    """

    key: str
    header: str
    show: Callable[[float], str] | None = None
    prose: bool = False
    of: str = ""
    group: str = ""


# A row with this column is about that method, and is hidden with it.
METHOD = Column("method", "Method")


@dataclass(frozen=True)
class Table:
    """`name` is the stem of its files, and `note` says how to read it.

    `footer` is a last row, as it is shown. `hint` is for the page alone, and the numbers that
    `unshown` names are for the CSV file.
    """

    name: str
    title: str
    note: str
    columns: Sequence[Column]
    data: pd.DataFrame
    footer: tuple[str, ...] = ()
    hint: str = ""
    unshown: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self.data)

    @property
    def groups(self) -> list[tuple[str, int]]:
        """Each upper heading with the number of columns that it spans; none if there is none."""
        spans = groupby(column.group for column in self.columns)
        found = [(printable(group), len(list(columns))) for group, columns in spans]
        return found if any(group for group, _ in found) else []

    @cached_property
    def cells(self) -> list[tuple[str, ...]]:
        """The rows as they are shown, not yet escaped for any format."""
        return list(zip(*map(self._shown, self.columns), strict=True))

    def _shown(self, column: Column) -> list[str]:
        show = column.show or printable
        texts = [show(cell) for cell in self.data[column.key].tolist()]
        if not column.of:
            return texts
        totals = map(show, self.data[column.of].tolist())
        pairs = zip(texts, totals, strict=True)
        return [text if text == NOTHING else f"{text}/{total}" for text, total in pairs]
