"""Whether the rows of a list are points, such as places or samples, and not edges."""

import math
from typing import NamedTuple

from ksubgraph.formats.layout import vocabulary
from ksubgraph.formats.layout.columns import Column
from ksubgraph.formats.layout.ends import FEWEST_COUNTED, Ends
from ksubgraph.formats.layout.heading import Heading
from ksubgraph.formats.layout.vocabulary import CATEGORY, IDENTIFIER, MEASURE, has_word
from ksubgraph.formats.text.cells import Cells

# Without names that say otherwise, a list of edges has at most this many columns of numbers:
# usually, and if its ends look like those of a graph.
USUAL_WIDTH, WIDEST = 4, 8
# In fewer rows than these, x may be below y throughout by chance.
FEWEST_ORDERED = 10


class PointLayout(NamedTuple):
    """A table with a point in each row. `reason` says why it was not taken for edges."""

    heading: Heading
    reason: str


def why_points(table: Cells, heading: Heading, ends: Ends | None) -> str | None:
    """What speaks for points, given the columns that would be the ends. None if nothing does."""
    columns, stated = heading.columns, table.source.options.columns
    numeric = [i for i, column in enumerate(columns) if column.is_numeric]
    if stated and ends is None:
        return "an edge has two ends" if len(stated) > 2 or ".." in stated[0] else None
    if ends and ends.is_named and not stated:
        return None
    coordinates = vocabulary.named_coordinates(heading.names)
    if coordinates and set(coordinates) <= set(numeric) and not stated:
        others = [columns[i] for i in numeric if i not in coordinates]
        is_weighted = any(has_word(column.name, vocabulary.WEIGHT) for column in others)
        is_graph = ends is not None and _could_be_a_graph(table, heading, ends)
        if not (is_graph and (is_weighted or _lists_pairs(*(columns[i] for i in coordinates)))):
            return "{} and {} are coordinates".format(*map(heading.shown, coordinates))
    if ends is None:
        return "no two columns could hold the ends" if numeric and len(columns) > 1 else None
    for end in ends[:2]:
        if columns[end].is_fractional:
            return f"{heading.shown(end)} holds fractions"
    return None if stated else _why_features(table, heading, ends)


def _why_features(table: Cells, heading: Heading, ends: Ends) -> str | None:
    """Whole numbers and names may be vertices, so it takes more to call them features."""
    columns, shown = heading.columns, heading.shown(ends.first)
    first, second = columns[ends.first], columns[ends.second]
    others = [c for c in columns[max(ends[:2]) + 1 :] if c.is_numeric and not c.holds_times]
    if len(others) < 2 and all(vocabulary.names_an_entity(end.name) for end in (first, second)):
        return None
    for end in ends[:2]:
        if columns[end].is_numeric and has_word(columns[end].name, MEASURE):
            return f"{heading.shown(end)} is a measurement"
    if _names_each_row(table, first, second) and _is_key(first, second, others):
        return f"{shown} names each row once, and no row leads to another"
    if not (first.is_numeric and second.is_numeric):
        return None
    margin = columns[0]
    is_index = margin.is_numeric or margin.holds_dates or margin.cells[0] == "[1,]"
    if any(margin.cells) and not (margin.name or is_index):
        return "each row has a name, and then only numbers"
    is_graph = _could_be_a_graph(table, heading, ends)
    is_graph = is_graph and sum(_have_one_range(first, column) for column in others) < 2
    if 2 + len(others) > (WIDEST if is_graph else USUAL_WIDTH):
        return f"it has {2 + len(others)} columns of numbers"
    rows = len(first.cells)
    if rows >= FEWEST_COUNTED and 5 * sum(n < 0 for n in first.numbers + second.numbers) > rows:
        return f"{shown} and {heading.shown(ends.second)} hold negative numbers"
    return None


def _lists_pairs(first: Column, second: Column) -> bool:
    """Whether the smaller number always comes first, as in edges and hardly in coordinates."""
    are_ordered = all(a < b for a, b in zip(first.numbers, second.numbers, strict=False))
    return are_ordered and len(first.cells) >= FEWEST_ORDERED and not first.is_unique


def _have_one_range(first: Column, second: Column) -> bool:
    return first.shared_with(second) >= 0.5 and math.isclose(
        max(first.numbers), max(second.numbers), rel_tol=0.2
    )


def _is_key(first: Column, second: Column, others: list[Column]) -> bool:
    """Whether a column of distinct names is there to name the rows, and not so by chance."""
    if second.is_numeric and not first.is_numeric:
        return len(first.cells) > 2
    if sum(column.is_fractional for column in others) > 1:
        return len(first.cells) > 3
    if len(first.cells) < FEWEST_COUNTED:
        return False
    is_called_so = has_word(first.name, IDENTIFIER, CATEGORY) or first.counts_up
    return vocabulary.plain(first.name) in ("id", "name", "label") or (
        is_called_so and bool(others)
    )


def _names_each_row(table: Cells, first: Column, second: Column) -> bool:
    """Read as edges, such rows would be separate stars."""
    if not first.is_unique:
        return False
    if first.cells == second.cells:  # Gephi's table of nodes, where the label repeats the id
        return True
    if first.counts_up and second.is_numeric and table.is_short:
        return 2 * sum(number > len(first.cells) + 1 for number in second.numbers) > len(
            first.cells
        )
    # In the first rows of a large graph, no vertex need appear twice.
    is_unlike = first.is_numeric != second.is_numeric or 2 * len({*second.cells}) < len(first.cells)
    return not first.shared_with(second) and (table.is_short or is_unlike)


def _could_be_a_graph(table: Cells, heading: Heading, ends: Ends) -> bool:
    """Whether the two columns draw on the same vertices, with hardly a loop or a repeat."""
    first, second = heading.columns[ends.first], heading.columns[ends.second]
    pairs = {(a, b) for a, b in zip(first.cells, second.cells, strict=True) if a != b}
    is_grouped = first.numbers == sorted(first.numbers) and not first.is_unique
    return (
        not (first.is_fractional or second.is_fractional)
        and len(pairs) >= 0.98 * len(first.cells)
        and (first.shared_with(second) >= 0.5 or (is_grouped and not table.is_short))
    )
