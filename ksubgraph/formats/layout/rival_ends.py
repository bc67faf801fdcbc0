"""Ends that are not side by side at the left, as in `gene1,interaction,gene2` or `A pp B`."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from ksubgraph.formats.layout import vocabulary
from ksubgraph.formats.layout.columns import Column
from ksubgraph.formats.layout.vocabulary import CATEGORY, MEASURE, WEIGHT, has_word, plain

# Every two columns are compared, so only the first ones take part.
MOST_COLUMNS = 16
# In fewer rows than these, small weights may look like vertices by chance.
FEWEST_LOGGED = 8
# A column with this many names holds vertices rather than kinds of edges.
MANY_NAMES = 50

_RELATION = re.compile(r"interaction|relation(?:ship)?|predicate|1")

Pair = tuple[int, int]


def _paired_apart(columns: Sequence[Column]) -> list[Pair]:
    """The pairs of columns whose names go together, and which could hold vertices."""
    pairs = []
    for i, j in combinations(range(min(len(columns), MOST_COLUMNS)), 2):
        first, second = columns[i], columns[j]
        if vocabulary.are_paired(first.name, second.name) and all(map(_may_name, (first, second))):
            pairs.append((i, j))
    return pairs


def better_pair(columns: Sequence[Column], usable: Sequence[int]) -> Pair | None:
    """Ends that their names or a relation give away, unless the first two `usable` look right."""
    if len(usable) > 1 and (
        _link(*(columns[i] for i in usable[:2])) or _two_modes(columns, usable)
    ):
        return None
    for i, j in _paired_apart(columns):
        if j in usable and (i in usable[:2] or _link(columns[i], columns[j])):
            return i, j
    return _around_a_relation(columns, usable)


def _two_modes(columns: Sequence[Column], ends: Sequence[int]) -> bool:
    return vocabulary.are_person_and_thing(columns[ends[0]].name, columns[ends[1]].name)


def _around_a_relation(columns: Sequence[Column], usable: Sequence[int]) -> Pair | None:
    """The ends of rows such as `A pp B` or `1 -> 2`, where a few words stand between them."""
    if len(usable) < 3:
        return None
    left, middle, right, *later = (columns[i] for i in usable)
    if middle.name and not has_word(middle.name, CATEGORY, _RELATION):
        return None
    if any(not column.is_numeric and column.shared_with(left) for column in later):
        return None  # further neighbours, as SIF may list them
    kinds = set(middle.cells)
    is_relation = not middle.numbers and 2 * len(kinds) <= len(middle.cells)
    is_apart = kinds.isdisjoint(left.cells) and kinds.isdisjoint(right.cells)
    # Beside numbered users and named tags, small numbers are weights.
    is_alike = _link(left, right) and not (right.is_numeric and any(map(str.isalnum, kinds)))
    is_alike = is_alike or (not middle.name and not left.is_numeric and _is_varied(right))
    return (usable[0], usable[2]) if is_relation and is_apart and is_alike else None


def rivals(columns: Sequence[Column], first: int, second: int) -> Iterator[Pair]:
    """Other pairs that make a network at least as well as the guessed ends do."""
    one, other = columns[first], columns[second]
    if (pairs := _paired_apart(columns)) and (first, second) == pairs[0]:
        # An id and a name for each end say the same. A family and its member do not.
        vertices = len({*one.cells, *other.cells})
        for i, j in pairs[1:]:
            is_finer = len({*columns[i].cells, *columns[j].cells}) != vertices
            if is_finer and _link(columns[i], columns[j]) and i == first + 1:
                yield i, j
    elif not one.shared_with(other) and not _two_modes(columns, (first, second)):
        for i, j in combinations(range(min(len(columns), MOST_COLUMNS)), 2):
            is_log = (i, j) == (second, second + 1) and _is_log(columns, i)
            if (is_log or not columns[i].is_numeric) and _link(columns[i], columns[j]):
                yield i, j
        # In the first rows of a large graph, no two columns need share a vertex.
        kept = [end for end in (first, second) if len(set(columns[end].cells)) > 1]
        if len(kept) == 1 and second + 1 < len(columns) and _is_varied(columns[second + 1]):
            yield kept[0], second + 1


def _is_varied(column: Column) -> bool:
    return not column.is_numeric and _may_name(column) and len(set(column.cells)) >= MANY_NAMES


def _may_name(column: Column) -> bool:
    stem = plain(column.name).rstrip("12")
    is_quantity = column.is_numeric and (
        has_word(column.name, WEIGHT, MEASURE) or has_word(stem, WEIGHT, MEASURE)
    )
    return all(column.cells) and not (is_quantity or column.is_fractional or column.holds_times)


def _link(first: Column, second: Column) -> bool:
    """Whether two columns draw on the same vertices, with hardly a loop."""
    loops = sum(a == b for a, b in zip(first.cells, second.cells, strict=True))
    return (
        _may_name(first)
        and _may_name(second)
        and len({*first.cells, *second.cells}) > 2
        and 10 * loops <= len(first.cells)
        and first.shared_with(second) >= 0.3
    )


def _is_log(columns: Sequence[Column], end: int) -> bool:
    """Whether the column before these numbered ends runs like a clock, as in `t i j`."""
    clock, first, second = columns[end - 1 : end + 2]
    own, others = set(first.cells), set(second.cells)
    return (
        len(clock.cells) >= FEWEST_LOGGED
        and clock.only_rises
        and all(a != b for a, b in zip(first.cells, second.cells, strict=True))
        and 2 * len(own & others) >= max(len(own), len(others))
    )
