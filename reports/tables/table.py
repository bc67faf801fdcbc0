"""A table, apart from the format that it is written in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from reports.text import printable


class Column(NamedTuple):
    """`key` names the data, and heads the CSV column. A column with no `show` holds text."""

    key: str
    header: str
    show: Callable[[float], str] | None = None
    prose: bool = False


@dataclass(frozen=True)
class Table:
    """`name` is the stem of its files, and `note` says how to read it."""

    name: str
    title: str
    note: str
    columns: Sequence[Column]
    data: pd.DataFrame

    def __len__(self) -> int:
        return len(self.data)

    @cached_property
    def cells(self) -> list[tuple[str, ...]]:
        """The rows as they are shown, not yet escaped for any format."""
        shown = (map(c.show or printable, self.data[c.key].tolist()) for c in self.columns)
        return list(zip(*shown, strict=True))
