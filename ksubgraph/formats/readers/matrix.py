"""Square matrices of weights, with labels above, at the side, in both places or in neither."""

import re
from collections.abc import Callable, Hashable, Sequence
from itertools import islice

import numpy as np

from ksubgraph.core.arrays import Flags, Floats
from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building import labels
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.layout.matrices import Layout, find_layout
from ksubgraph.formats.text.cells import Cells, trimmed
from ksubgraph.formats.text.numerals import doubtful_points, is_missing, is_number, parse_numbers
from ksubgraph.formats.text.source import Source

# The margins of a pivot table, as spreadsheets, pandas and R name them.
_TOTAL = re.compile(r"(?:grand )?totals?|sum|all|summe|gesamt(?:ergebnis)?", re.IGNORECASE)


def dense_listing(
    matrix: Floats,
    names: Sequence[Hashable],
    place: Callable[[int, int], str],
    given: Flags | None = None,
) -> Listing:
    """The entries of the pairs that are not 0 both ways. Those not `given` are left out."""
    wanted = matrix != 0
    wanted |= wanted.T
    tails, heads = np.nonzero(wanted if given is None else wanted & given)
    return Listing(
        names,
        tails.astype(np.int32),
        heads.astype(np.int32),
        matrix[tails, heads],
        lambda entry: place(int(tails[entry]), int(heads[entry])),
        two_sided=True,
    )


def read_matrix(source: Source) -> Listing:
    table = Cells(source)
    layout = find_layout(table)
    if layout is None:
        raise source.error(source.last_line, "expected the rows of a square matrix of numbers")
    n = layout.size
    check_size(n, n * (n - 1) // 2, where=table.at(layout.body[0].record))
    table.skip_titles(layout.titles)
    records, side, given, text = _cells(table, layout, n)
    semicolons = table.separator == ";"
    values = parse_numbers(
        text, lambda i: table.at(records[i // n]), cells=True, semicolons=semicolons
    )
    source.notes += doubtful_points(text) if semicolons else ()
    matrix = values.reshape(n, n)
    if empty := np.count_nonzero(np.triu(~given & ~given.T, 1)):
        source.notes.append(f"{counted(empty, 'pair')} with two empty cells counted as 0")

    names = side or layout.names
    seen = set()
    for record, name in zip(records, names, strict=False):
        if not name or name in seen:
            cause = f"a second row is called {quoted(name)}" if name else "a label is missing"
            raise InputError(f"{table.at(record)}: {cause}")
        seen.add(name)
    if side and layout.names and side != layout.names:
        order = _column_order(table, records, side, layout.names)
        matrix, given = matrix[:, order], given[:, order]
    if names and _TOTAL.fullmatch(names[-1]):
        if np.allclose(matrix[:-1, :-1].sum(axis=1), matrix[:-1, -1]):
            source.notes.append(f"the row and column {quoted(names[-1])} were dropped as totals")
            matrix, given, names = matrix[:-1, :-1], given[:-1, :-1], names[:-1]
        else:
            source.notes.append(f"{quoted(names[-1])} is a vertex; if it holds totals, remove it")
    listing = dense_listing(
        matrix,
        labels.typed(names, source.notes) if names else range(1, n + 1),
        lambda row, _: f"line {table.line(records[row])}",
        given,
    )
    return labels.renumbered(listing, labels.numeric_order(listing.labels))


def _column_order(table: Cells, records: list[int], side: list[str], top: list[str]) -> list[int]:
    """The column of each row's label. Letter case counts only where it tells labels apart."""
    key = str.casefold if len(set(map(str.casefold, side))) == len(side) else str
    columns = {key(name): column for column, name in enumerate(top)}
    for record, name in zip(records, side, strict=True):
        if key(name) not in columns:
            raise InputError(f"{table.at(record)}: no column is called {quoted(name)}")
    return [columns[key(name)] for name in side]


def _cells(table: Cells, layout: Layout, n: int) -> tuple[list[int], list[str], Flags, str]:
    """Each row's record and label, which cells are filled, and the cells, one a line."""
    records: list[int] = []
    side: list[str] = []
    given, texts = [], []
    start = layout.body[0].record
    # The rows of a lower triangle may end at the diagonal, or just before it.
    lengths = [len(row.cells) - layout.margin - i for i, row in enumerate(layout.body)]
    overhang = lengths[0] if set(lengths) in ({0}, {1}) and len(lengths) > 2 else n
    # The columns may be in another order than the rows, so labels say where the diagonal is.
    columns = {name.casefold(): column for column, name in enumerate(layout.names)}
    columns |= {name: column for column, name in enumerate(layout.names)}
    for record, raw in enumerate(islice(table.records(), start, None), start):
        if not (cells := trimmed(raw)):
            continue
        if len(records) == n:
            cause = f"the matrix has {counted(n, 'column')} but more rows, so it is not square"
            raise InputError(f"{table.at(record)}: {cause}")
        if (
            len(cells) > n + layout.margin
            or len(raw) < min(n, len(records) + overhang) + layout.margin
        ):
            found = len(cells) - layout.margin
            raise InputError(f"{table.at(record)}: expected {n} weights, but found {found}")
        diagonal = len(records)
        if layout.margin:
            side.append(label := cells[0])
            diagonal = columns.get(label, columns.get(label.casefold(), diagonal))
        cells = cells[layout.margin :] + [""] * (n + layout.margin - len(cells))
        if is_missing(cells[diagonal]):
            cells[diagonal] = "0"
        records.append(record)
        given.append(np.fromiter(map(bool, cells), bool, n))
        text = "\0".join(cells if all(cells) else [cell or "0" for cell in cells])
        texts.append(text.replace("\n", " ").replace("\0", "\n"))
    if len(records) < n:
        raise table.source.error(
            table.source.last_line,
            f"the matrix has {n} columns but only {counted(len(records), 'row')}. "
            + _why_not_square(layout, side),
        )
    return records, side, np.array(given), "\n".join(texts)


def _why_not_square(layout: Layout, side: list[str]) -> str:
    """More columns than rows: either rows are missing, or some column holds no weights."""
    for column in range(layout.margin, layout.margin + layout.size):
        cells = [row.cells[column] for row in layout.body if column < len(row.cells)]
        if cells and not any(is_number(cell) or is_missing(cell) for cell in cells):
            advice = "remove it" if side else "if these are labels, move them to the first column"
            return f"Column {column + 1} holds text such as {quoted(cells[0])}: {advice}"
    rows = set(map(str.casefold, side))
    if side and (extra := [name for name in layout.names if name.casefold() not in rows]):
        return (
            f"No row is called {quoted(extra[0])}: remove that column if it is no vertex. "
            "Otherwise, is the file cut short?"
        )
    return "Is the file cut short, or does a column hold something other than weights?"
