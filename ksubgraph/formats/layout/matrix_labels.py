"""Whether the names above a matrix and those at its side are the same vertices."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ksubgraph.formats.building.labels import whole_number
from ksubgraph.formats.layout.vocabulary import series_stem

# What programs write before the number of a column that has no name.
_COUNTERS = ("", "V", "X", "Var", "Column")


def _as_in_r(name: str) -> str:
    """R's column names have points for punctuation, and an X before anything but a letter."""
    return re.sub(r"^x+|[\W_]", "", name.casefold())


# From the strictest: a looser spelling counts only where it still tells the names apart.
_SPELLINGS: tuple[Callable[[str], str], ...] = (
    str,
    lambda name: unicodedata.normalize("NFKC", name).casefold(),
    lambda name: whole_number(name) or name,
    lambda name: re.sub(r"\W", ".", name if name[:1].isalpha() else f"X{name}"),
    _as_in_r,
)


def columns_of(side: Sequence[str], top: Sequence[str]) -> list[int] | None:
    """The column that each row's label names, if all name one and no two the same."""
    for spelling in _SPELLINGS:
        columns = {spelling(name): column for column, name in enumerate(top)}
        found = [columns.get(spelling(name), -1) for name in side]
        if -1 not in found and len(set(found)) == len(found):
            return found
    return None


def in_step(side: Sequence[str], top: Sequence[str]) -> bool:
    """Whether the rows are called as the first columns are, in the same order."""
    return columns_of(side, top) == list(range(len(side)))


def only_count(names: Sequence[str]) -> bool:
    """Whether names such as V1, V2 or 0, 1 stand for whatever the other margin says."""
    return series_stem([re.sub(r"^\[(\d+),\]$", r"\1", name) for name in names]) is not None


class Match(NamedTuple):
    """The column of each row, and whether the side has the better names."""

    columns: list[int]
    by_side: bool


def vertex_names(side: Sequence[str], top: Sequence[str]) -> Match | None:
    """How the two margins of a square matrix go together. None if they name different things."""
    if (columns := columns_of(side, top)) is not None:
        return Match(columns, True)
    if only_count(top) and (series_stem(top) in _COUNTERS or not only_count(side)):
        return Match(list(range(len(side))), True)
    return Match(list(range(len(side))), False) if only_count(side) else None
