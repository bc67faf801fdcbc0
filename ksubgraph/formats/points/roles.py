"""Which columns of a table of points are coordinates, and which could name or weigh the points."""

import re
from typing import NamedTuple

from ksubgraph.core.column_names import names_a_class, names_an_id, words_of
from ksubgraph.core.coordinates import geographic_columns
from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.formats.layout import vocabulary
from ksubgraph.formats.layout.columns import Column, find_column, find_columns
from ksubgraph.formats.layout.heading import Heading
from ksubgraph.formats.text.numerals import is_missing
from ksubgraph.formats.text.source import Source

# Fewer rows than these may count up, or repeat a few values, by chance.
FEWEST_COUNTED = 8
# A column of more different numbers than this does not look like classes.
MOST_CLASSES = 20
MOST_COLUMNS_SHOWN = 6
FLAGS = {"false": 0, "true": 1, "no": 0, "yes": 1}

_BITS = re.compile("[01]{4,}")
_TYPED = re.compile(r"np\.\w+\(([^()]*)\)")
_VECTOR = re.compile(r"[\[({]\s*[-+.\d]+(?:[eE][-+]?\d+)?[\s,;][-+.\deE\s,;]+[])}]")
_AXIS = re.compile(r"[xyzuv]|[a-z]*\d+|lat.*|lon.*|lng")


class Roles(NamedTuple):
    """Places of columns, from 0. `labels` are those that could name the points, the best first.

    `counter` is one that was taken for an id only because its first cells count up.
    """

    coordinates: list[int]
    labels: list[int]
    weight: int | None
    counter: int | None = None
    group: int | None = None


def find_roles(
    heading: Heading, source: Source, *, is_array: bool, has_counter: bool = True
) -> Roles:
    """An array without names is all coordinates, unless the options say otherwise."""
    options, columns = source.options, heading.columns
    label, weight = (_stated(n, heading, source) for n in (options.label, options.vertex_weight))
    group = _group_column(heading, source)
    free = [i for i in range(len(columns)) if i not in (label, weight, group)]
    ids = [] if is_array else [i for i in free if _is_id(columns, i)]
    may_count = has_counter and not is_array and not options.columns and 0 in free and 0 not in ids
    counter = 0 if may_count and _starts_with_counter(columns) else None
    ids = ids if counter is None else [counter, *ids]
    if options.columns:
        coordinates = find_columns(options.columns, heading.names, source.name)
    elif options.metric == "haversine" and (globe := geographic_columns(heading.names)):
        coordinates = globe
    else:
        metric = options.metric or "euclidean"
        coordinates = [i for i in free if i not in ids and _is_coordinate(columns, i, metric)]
        # Beside embeddings, other numbers describe the items, and are on another scale.
        coordinates = [i for i in coordinates if holds_vectors(columns[i])][:1] or coordinates
        if not coordinates:
            advice = f"name them with {options.spell('columns')}"
            raise InputError(f"{source.name}: no column looks like a coordinate: {advice}")
        _note_doubts(heading, coordinates, source)
    if options.label is not None:
        return Roles(coordinates, [] if label is None else [label], weight, counter, group)
    names = [i for i in free if i not in coordinates and (i in ids or _holds_names(columns[i]))]
    names.sort(key=lambda i: "name" not in words_of(columns[i].name))
    names.sort(key=lambda i: columns[i].holds_dates)
    return Roles(coordinates, names, weight, counter, group)


def _stated(name: str | None, heading: Heading, source: Source) -> int | None:
    if name is None or (name == "none" and name not in heading.names):
        return None
    return find_column(name, heading.names, source.name)


def _group_column(heading: Heading, source: Source) -> int | None:
    if (name := source.options.group_column) is None:
        return None
    with prefixed(f"{source.options.spell('groups', name)} is neither a file nor a column"):
        return find_column(name, heading.names, source.name)


def holds_flags(column: Column) -> bool:
    filled = {cell.lower() for cell in column.cells if not is_missing(cell)}
    return bool(filled) and filled <= FLAGS.keys()


def holds_bits(column: Column) -> bool:
    """Whether each cell is a whole fingerprint, such as 01101000."""
    return 2 * sum(bool(_BITS.fullmatch(cell)) for cell in column.cells) > len(column.cells)


def holds_vectors(column: Column) -> bool:
    """Whether each cell is a list of numbers, such as [0.1, 0.2]."""
    found = sum(bool(_VECTOR.fullmatch(without_types(cell))) for cell in column.cells)
    return 2 * found > len(column.cells)


def without_types(cell: str) -> str:
    """In a list, numpy prints 0.5 as np.float32(0.5)."""
    return _TYPED.sub(r"\1", cell) if "np." in cell else cell


def _holds_names(column: Column) -> bool:
    is_varied = 10 * len(set(column.cells)) > 9 * len(column.cells)
    return is_varied and not column.is_numeric and any(column.cells)


def _is_whole(column: Column) -> bool:
    return not any(number % 1 > 0 for number in column.numbers)


def _is_id(columns: list[Column], place: int) -> bool:
    column = columns[place]
    if not _is_whole(column):
        return False
    if names_an_id(column.name, is_unique=column.is_unique):
        return True
    if place or len(columns) < 2 or not column.is_unique:
        return False
    if not column.name and columns[1].name:  # the index of a frame
        return True
    if vocabulary.names_an_entity(column.name) or not column.is_numeric:
        return not (holds_flags(column) or holds_vectors(column) or len(column.cells) < 3)
    return False


def _starts_with_counter(columns: list[Column]) -> bool:
    column, name = columns[0], vocabulary.plain(columns[0].name)
    if len(columns) < 3 or _AXIS.fullmatch(name) or vocabulary.has_word(name, vocabulary.MEASURE):
        return False
    is_telling = len(column.cells) >= FEWEST_COUNTED or not all(map(_is_whole, columns))
    return column.counts_up and is_telling


def _is_coordinate(columns: list[Column], place: int, metric: str) -> bool:
    column = columns[place]
    if _is_whole(column) and names_a_class(column.name, metric):
        return False
    if column.is_numeric or holds_flags(column) or holds_vectors(column):
        return True
    is_name = "name" in words_of(column.name) or (
        _holds_names(column) and len(column.cells) >= FEWEST_COUNTED
    )
    return metric == "hamming" and any(column.cells) and not is_name


def _note_doubts(heading: Heading, coordinates: list[int], source: Source) -> None:
    """Say so if a column at either end is a coordinate only for want of a telling name."""
    spell, columns = source.options.spell, heading.columns
    first, last = columns[coordinates[0]], columns[coordinates[-1]]
    doubts = {}
    if len(coordinates) > 1 and not _AXIS.fullmatch(vocabulary.plain(first.name)):
        stands_out = _is_whole(first) and not _is_whole(columns[coordinates[1]])
        if first.is_unique and len(first.cells) > 3 and (first.counts_up or stands_out):
            doubts[coordinates[0]] = (
                f"an id: {spell('label', str(coordinates[0] + 1))} makes it one"
            )
    if len(coordinates) > 2 and len(last.cells) >= FEWEST_COUNTED:
        for place in (coordinates[0], coordinates[-1]):
            column, others = columns[place], (columns[i] for i in coordinates if i != place)
            is_few = 1 < len(set(column.cells)) <= min(MOST_CLASSES, len(column.cells) // 2)
            is_odd = column.name == "y" and "x" not in heading.names
            if is_few and _is_whole(column) and (is_odd or not all(map(_is_whole, others))):
                doubts[place] = f"a class: {spell('columns')} names the coordinates"
    for place in coordinates:
        if vocabulary.plain(columns[place].name) == "weight" and not source.options.vertex_weight:
            advice = spell("vertex_weight", columns[place].name)
            doubts[place] = f"the points' weights: {advice} makes it so"
    for place, doubt in doubts.items():
        source.notes.append(f"{heading.shown(place)} is a coordinate, but could be {doubt}")


def listed(heading: Heading, places: list[int]) -> str:
    """Some columns, for a message."""
    shown = list(map(heading.shown, places))
    if len(places) <= MOST_COLUMNS_SHOWN:
        return ", ".join(shown)
    if places == list(range(places[0], places[-1] + 1)):
        return f"{shown[0]} to {shown[-1]}"
    return f"{', '.join(shown[:MOST_COLUMNS_SHOWN])} and {len(shown) - MOST_COLUMNS_SHOWN:,} more"
