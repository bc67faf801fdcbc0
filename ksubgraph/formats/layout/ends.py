"""Which columns of a list hold the two ends of its edges."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ksubgraph.formats.layout import rival_ends, vocabulary
from ksubgraph.formats.layout.columns import Column
from ksubgraph.formats.layout.heading import Heading
from ksubgraph.formats.layout.vocabulary import IDENTIFIER, JOINED, WEIGHT, has_word, plain, words

# In fewer rows than these, vertices may well be 1, 2, 3 by chance.
FEWEST_COUNTED = 5

_TIMES = ("date", "time", "datetime", "timestamp", "year")


class Ends(NamedTuple):
    """The two columns, which are one if it joins both ends. `is_named` if the header says so."""

    first: int
    second: int
    is_named: bool = False


def find_ends(heading: Heading, weight: int | None = None) -> Ends | None:
    """By name, or else the first two columns that are not an id, a time or the weight.

    `weight` is the column that the user has named. It matters only if it would have been an end.
    """
    ends = guess_ends(heading, None)
    if ends and weight in ends[:2] and not vocabulary.named_ends(heading.names):
        return guess_ends(heading, weight)
    return ends


def guess_ends(heading: Heading, weight: int | None) -> Ends | None:
    """Like `find_ends`, as if the table lacked the column `weight`."""
    columns = heading.columns
    names = ["" if i == weight else name for i, name in enumerate(heading.names)]
    if ends := vocabulary.named_ends(names):
        return Ends(*ends, is_named=True)
    if ends := vocabulary.likely_ends(names):
        # V1, V2, V3 and PC1, PC2 are not pairs.
        is_series = (
            vocabulary.series_stem(names[ends[0] :][:3]) is not None and names[ends[0] + 2 :]
        )
        return Ends(*ends, is_named=not (is_series or columns[ends[0]].is_fractional))
    if _is_stacked(heading):
        return Ends(0, 1, is_named=True)
    usable = [i for i, column in enumerate(columns) if i != weight and any(column.cells)]
    joined = [i for i in usable if all(map(JOINED.fullmatch, columns[i].cells))]
    if joined and (len(joined) == 1 or has_word(names[joined[0]], re.compile("name"))):
        return Ends(joined[0], joined[0], is_named=True)
    if heading.is_anonymous:
        usable = _without_index(heading, usable)
    else:
        usable = _by_elimination(columns, usable)
    if pair := rival_ends.better_pair(columns, usable):
        return Ends(*pair, is_named=True)
    return Ends(usable[0], usable[1]) if len(usable) > 1 else None


def _is_stacked(heading: Heading) -> bool:
    """Whether the first two columns are an index of two levels, which pandas leaves unnamed."""
    if len(heading.columns) < 3 or not heading.names[2]:
        return False
    levels = heading.columns[:2]
    if heading.names == ["", "variable", "value"]:  # from melt, with the index kept
        return not levels[0].is_unique
    return not levels[0].is_unique and all(
        words(level.name)[:1] in ([], ["unnamed"]) and all(level.cells) for level in levels
    )


def _without_index(heading: Heading, usable: list[int]) -> list[int]:
    """Leaves out a first column of row numbers or of times, which no header gives away."""
    if len(usable) < 3:
        return usable
    first, second, third = (heading.columns[i] for i in usable[:3])
    is_index = (
        (not first.name and bool(second.name))
        or (first.holds_times and not second.holds_times)
        or (first.is_numeric and first.is_unique and not (second.is_numeric or third.is_numeric))
    )
    return usable[is_index:]


def _by_elimination(columns: Sequence[Column], usable: list[int]) -> list[int]:
    usable = [i for i in usable if words(columns[i].name)[:1] not in ([], ["unnamed"])]
    usable = [i for i in usable if words(columns[i].name) != ["weight"]]
    if len(usable) > 2:
        usable = [i for i in usable if not has_word(columns[i].name, WEIGHT)]
    timeless = [i for i in usable if not _is_time(columns[i])]
    if len(timeless) > 1 or any(columns[i].holds_times for i in usable if i not in timeless):
        usable = timeless
    has_weight = any(column.is_numeric and has_word(column.name, WEIGHT) for column in columns)
    while len(usable) > 2 and _is_row_id([columns[i] for i in usable], has_weight):
        del usable[0]
    return usable


def _is_time(column: Column) -> bool:
    is_stamp = column.holds_times and has_word(
        column.name, vocabulary.DATE, re.compile("t|time|at")
    )
    return is_stamp or column.holds_dates or plain(column.name) in _TIMES


def _is_row_id(columns: Sequence[Column], has_weight: bool) -> bool:
    """In id,friend,minutes the id is a vertex. Numbers beside two columns of names are not."""
    first, second, third = columns[:3]
    numeric = [column.is_numeric for column in (first, second, third)]
    if numeric == [True, False, False] and first.is_unique and not second.is_unique:
        return True
    if IDENTIFIER.fullmatch(plain(first.name)):
        is_vertex = numeric == [False, False, True] and first.shared_with(second) > 0
        is_vertex |= not first.is_unique and _likeness(first, second) > _likeness(second, third)
        if (len(columns) > 3 and not is_vertex) or numeric == [True, False, False]:
            return True
        if has_weight and first.counts_up and len(set(numeric)) == 1:
            return True
    # Any other name, such as call_id, must be unique, and beside two columns that are alike.
    is_counter = first.counts_up and len(first.cells) >= FEWEST_COUNTED
    return (
        (has_word(first.name, IDENTIFIER) or (is_counter and len(columns) > 3))
        and first.is_unique
        and not has_word(third.name, vocabulary.MEASURE)
        and second.shared_with(third) >= 0.5
        and (first.shared_with(second) == 0 or _are_a_pair(second.name, third.name))
    )


def _likeness(first: Column, second: Column) -> float:
    own, others = set(first.cells), set(second.cells)
    return len(own & others) / len(own | others)


def _are_a_pair(first: str, second: str) -> bool:
    return vocabulary.names_an_entity(first) and vocabulary.names_an_entity(second)


def split_joined(name: str, row: Sequence[object]) -> tuple[str, str] | None:
    """The ends in `A (pp) B`. They may hold brackets too, so the row's own `pp` comes first."""
    if name.count("(") > 1:
        for cell in row:
            first, found, second = name.partition(f" ({cell}) ")
            if found:
                return first, second
    return (parts[1], parts[3]) if (parts := JOINED.fullmatch(name.strip())) else None
