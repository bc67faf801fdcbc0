"""The roles of the columns in a list of edges: its ends, its weight, and its modes."""

from typing import NamedTuple

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.layout import rival_ends, vocabulary
from ksubgraph.formats.layout.columns import find_column, find_columns, find_weight, other_meaning
from ksubgraph.formats.layout.ends import FEWEST_COUNTED, Ends, find_ends
from ksubgraph.formats.layout.heading import Heading
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.numerals import is_number


class EdgeLayout(NamedTuple):
    """A table with an edge in each row. If `ends` are one column, it holds `A (pp) B`."""

    heading: Heading
    ends: tuple[int, int]
    weight: int | None

    @property
    def width(self) -> int:
        return len(self.heading.columns)

    @property
    def is_joined(self) -> bool:
        return self.ends[0] == self.ends[1]

    def describe(self) -> str:
        first, second = map(self.heading.shown, self.ends)
        ends = f"both ends in {first}" if self.is_joined else f"ends {first} and {second}"
        weight = "no weight" if self.weight is None else f"weight {self.heading.shown(self.weight)}"
        return f"a list of edges with {ends}, and {weight}"


def choose_ends(table: Cells, heading: Heading) -> Ends | None:
    """The columns that the user named, or else the likeliest. None if there are no two such."""
    if (wanted := table.source.options.columns) is None:
        return find_ends(heading, _stated_weight(table, heading))
    found = find_columns(wanted, heading.names, table.at(heading.record))
    if len(found) == 1 and all(map(vocabulary.JOINED.fullmatch, heading.columns[found[0]].cells)):
        found *= 2
    return Ends(found[0], found[1], is_named=True) if len(found) == 2 else None


def edge_layout(table: Cells, heading: Heading, ends: Ends | None) -> EdgeLayout:
    source, where = table.source, table.at(heading.record)
    if ends is None:
        raise InputError(f"{where}: {_why_no_ends(table, heading)}")
    weight = _stated_weight(table, heading)
    if weight in ends[:2]:
        raise InputError(f"{where}: {heading.shown(weight or 0)} holds vertices, not weights")
    if heading.is_anonymous and not ends.is_named:
        _refuse_neighbours(table, heading)
        _refuse_row_numbers(table, heading, ends)
    table.skip_titles(heading.titles)
    is_guess = not (source.options.columns or vocabulary.named_ends(heading.names))
    if is_guess and source.options.format not in ("edgelist", "bipartite"):
        _refuse_rivals(table, heading, ends)
    if is_guess and table.has_header is None and any(heading.names):
        shown = " and ".join(dict.fromkeys(map(heading.shown, ends[:2])))
        line = source.place(table.line(heading.record))
        source.notes.append(f"{line} is a header, with the ends in {shown}")
    if source.options.weight is None:
        find = _weight_by_place if heading.is_anonymous else _weight_by_name
        weight = find(table, heading, ends)
    return EdgeLayout(heading, (ends.first, ends.second), weight)


def _why_no_ends(table: Cells, heading: Heading) -> str:
    options = table.source.options
    if options.columns:
        return f"{options.spell('columns')} takes the two columns that hold the ends of an edge"
    if heading.is_anonymous:
        found = " ".join(column.cells[0] for column in heading.columns)
        return f"expected two vertices and perhaps a weight, but found {quoted(found)}"
    return f"name the columns of the ends with {options.spell('columns', 'A,B')}"


def _stated_weight(table: Cells, heading: Heading) -> int | None:
    wanted = table.source.options.weight
    if wanted is None or (wanted == "none" and wanted not in heading.names):
        return None
    return find_column(wanted, heading.names, table.at(heading.record))


def _weight_by_name(table: Cells, heading: Heading, ends: Ends) -> int | None:
    source, start = table.source, min(ends[:2])
    others = [
        (i, column)
        for i, column in enumerate(heading.columns)
        if i not in ends[:2] and (column.name or i > start)
    ]
    # A table that R or pandas has read and saved again starts with its old row numbers.
    others = [
        (i, column)
        for i, column in others
        if not (i < start and column.counts_up)
        or vocabulary.has_word(column.name, vocabulary.WEIGHT)
    ]
    spell = source.options.spell
    advice = f"choose one with {spell('weight')}, or {spell('weight', 'none')}"
    if not ends.is_named:
        advice += f". If the rows are points, they need {spell('metric')}"
    samples = [(column.name, column.cells) for _, column in others]
    chosen = find_weight(samples, table.at(heading.record), advice, source.notes)
    if chosen is None:
        return None
    if table.is_short and table.has_header is None and not any(samples[chosen][1]):
        source.notes.append("the column of weights is empty, so every edge has weight 1")
        return None
    return others[chosen][0]


def _weight_by_place(table: Cells, heading: Heading, ends: Ends) -> int | None:
    """The first column after the ends that holds neither times nor, beside good ends, text."""
    notes, spell = table.source.notes, table.source.options.spell
    columns = heading.columns
    later = [i for i in range(max(ends[:2]) + 1, len(columns)) if any(columns[i].cells)]
    if ends.is_named and ends.second <= ends.first + 1:
        later = [i for i in range(min(ends[:2]) + 1, len(columns)) if i not in ends[:2]]
    for i in later:
        if columns[i].holds_times:
            advice = f"; {spell('weight', columns[i].name or str(i + 1))} takes it" * bool(
                columns[i].is_numeric
            )
            notes.append(f"{heading.shown(i)} looks like times, so it is not the weight{advice}")
        elif columns[i].is_numeric or not _is_remark(table, heading, ends, i):
            if rival := other_meaning(columns[i]):
                raise InputError(
                    f"{table.at(heading.record)}: {heading.shown(i)} could hold weights or "
                    f"{rival}: say which with {spell('weight', columns[i].name or str(i + 1))} "
                    f"or {spell('weight', 'none')}"
                )
            if sum(columns[j].is_numeric and not columns[j].holds_times for j in later) > 1:
                notes.append(f"without a header, {heading.shown(i)} was taken as the weight")
            return i
    return None


def _is_remark(table: Cells, heading: Heading, ends: Ends, index: int) -> bool:
    """Text may be passed over unless it may be a bad weight, an end, or half of a name."""
    first, second, column = (heading.columns[i] for i in (*ends[:2], index))
    if ends.is_named:
        return True
    return (
        table.separator is not None
        and not any(character.isdigit() for cell in column.cells for character in cell)
        and first.shared_with(second) > 0
        and not (column.shared_with(first) or column.shared_with(second))
    )


def _refuse_neighbours(table: Cells, heading: Heading) -> None:
    """A row for each vertex, in which every cell names a vertex, as Gephi saves neighbours."""
    options = table.source.options
    rows = [row.cells for row in table.sample if row.record >= heading.start]
    later = {cell for cells in rows for cell in cells[2:]}
    starts = {cells[0] for cells in rows}
    is_complete = table.is_short and len(starts) == len(rows) and later <= starts
    is_no_list = len(set(map(len, rows))) > 1 or not all(map(is_number, later))
    if is_complete and is_no_list and not (options.format or options.columns):
        raise InputError(
            f"{table.at(heading.start)}: the rows do not look like edges. If each lists a vertex "
            f"and its neighbours, pass {options.spell('format', 'adjlist')}"
        )


def _refuse_rivals(table: Cells, heading: Heading, ends: Ends) -> None:
    if rival := next(rival_ends.rivals(heading.columns, *ends[:2]), None):
        pairs = (ends[:2], rival)
        shown = (" and ".join(map(heading.shown, pair)) for pair in pairs)
        places = (",".join(heading.names[i] or str(i + 1) for i in pair) for pair in pairs)
        flags = [table.source.options.spell("columns", value) for value in places]
        if heading.is_anonymous and rival == (0, 2) and len(heading.columns) > 3:
            flags.append(table.source.options.spell("format", "sif"))
        raise InputError(
            f"{table.at(heading.record)}: the ends could be {', or '.join(shown)}: "
            f"say which with {' or '.join(flags)}"
        )


def _refuse_row_numbers(table: Cells, heading: Heading, ends: Ends) -> None:
    """A first column of 0, 1, 2 may be an index, or the vertices of a path or of a tree."""
    options, columns = table.source.options, heading.columns[ends.first :]
    has_other_weight = len(columns) > 3 and columns[3].is_numeric and not columns[3].holds_times
    fewest = 2 if has_other_weight else FEWEST_COUNTED
    if options.format or len(columns) < 3 or len(columns[0].cells) < fewest:
        return
    index, left, right = columns[:3]
    if not (index.counts_up and left.is_numeric and right.is_numeric) or right.is_fractional:
        return
    steps = [end - row for row, end in zip(index.numbers, left.numbers, strict=False)]
    is_path_or_tree = steps.count(1) >= len(steps) - 1 or max(steps) < 0
    has_loops = any(a == b for a, b in zip(left.cells, right.cells, strict=True))
    is_alike = left.shared_with(right) >= 0.5 or len(columns) > 3 or not table.is_short
    if is_alike and not (is_path_or_tree or has_loops):
        first = ends.first + 1
        raise InputError(
            f"{table.at(heading.record)}: column {first} could hold vertices or number the rows: "
            f"say which with {options.spell('format', 'edgelist')} or "
            + options.spell("columns", f"{first + 1},{first + 2}")
        )
