"""The roles of the columns in a list of edges: its ends, its weight, and its modes."""

from typing import NamedTuple

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.layout import doubts, vocabulary
from ksubgraph.formats.layout.columns import find_column, find_columns
from ksubgraph.formats.layout.ends import Ends, find_ends
from ksubgraph.formats.layout.heading import Heading
from ksubgraph.formats.layout.weights import find_weight, other_meaning
from ksubgraph.formats.text.cells import Cells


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
        doubts.refuse_neighbours(table, heading)
        doubts.refuse_row_numbers(table, heading, ends)
    table.skip_titles(heading.titles)
    is_guess = not (source.options.columns or vocabulary.named_ends(heading.names))
    if is_guess and source.options.format not in ("edgelist", "bipartite"):
        doubts.refuse_rivals(table, heading, ends)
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
