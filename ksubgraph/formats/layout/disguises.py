"""Matrices that do not look like one: of truth values, or behind a column of row numbers."""

from ksubgraph.formats.layout.columns import counts_up
from ksubgraph.formats.layout.matrix_labels import in_step
from ksubgraph.formats.text.cells import Cells

_TRUTHS = {"true": "1", "false": "0"}


def undisguised(table: Cells) -> Cells:
    """The table as a plain matrix, if it is one of these, and otherwise as it is."""
    rows = [row.cells for row in table.sample]
    if table.has_header is not None or table.source.options.columns or len(rows) < 3:
        return table
    if _is_behind_row_numbers(rows):
        table.source.notes.append("the first column only numbers the rows, and was left out")
        return Cells.of_rows(table.source, [cells[1:] for cells in table.records()])
    if all(len(cells) > 2 and {*map(str.lower, cells[1:])} <= {*_TRUTHS} for cells in rows[1:]):
        table.source.notes.append("true was read as 1, and false as 0")
        digits = [[_TRUTHS.get(c.strip().lower(), c) for c in cells] for cells in table.records()]
        return Cells.of_rows(table.source, digits)
    return table


def _is_behind_row_numbers(rows: list[list[str]]) -> bool:
    """As pandas and R leave a labelled matrix that they have read and saved again."""
    top, *body = rows
    return (
        len(top) > 4
        and not top[0]
        and all(len(cells) > 1 for cells in body)
        and counts_up([cells[0] for cells in body])
        and in_step([cells[1] for cells in body], top[2:])
    )
