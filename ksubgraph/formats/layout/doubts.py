"""Where the guessed ends of a list are not the only plausible ones, the user is asked."""

from ksubgraph.core.errors import InputError
from ksubgraph.formats.layout import rival_ends
from ksubgraph.formats.layout.ends import FEWEST_COUNTED, Ends
from ksubgraph.formats.layout.heading import Heading
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.numerals import is_number


def refuse_neighbours(table: Cells, heading: Heading) -> None:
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


def refuse_rivals(table: Cells, heading: Heading, ends: Ends) -> None:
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


def refuse_row_numbers(table: Cells, heading: Heading, ends: Ends) -> None:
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
