"""Whether a first row that has the shape of an edge is a header all the same."""

import re
from collections import Counter

from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.labels import whole_number
from ksubgraph.formats.layout import vocabulary
from ksubgraph.formats.layout.columns import counts_up
from ksubgraph.formats.text.cells import Cells, Row
from ksubgraph.formats.text.numerals import is_number, rough_value

# Fewer rows than these show nothing by their order, or by how they hang together.
FEWEST_CONNECTED, FEWEST_SHUFFLED = 4, 8

Body = list[list[str]]


def is_above_index(table: Cells) -> bool:
    """Whether the table starts as pandas' do, with empty cells above the columns of an index."""
    top, *body = (row.cells for row in table.sample)
    margin = next(i for i, cell in enumerate(top) if cell)
    fits = len(table.widths) == 1 and len(top) >= max(map(len, body), default=len(top) + 1)
    return margin > 0 and fits and all(all(cells[:margin]) for cells in body)


def lacks_only_its_weight(table: Cells) -> bool:
    """Whether the table starts with the loop of a stacked triangle, whose weight is left empty."""
    top = table.sample[0].cells
    return len(table.widths) == 1 and min(table.widths) == 3 and top == top[:1] * 2


def is_header(table: Cells, rows: list[Row]) -> bool:
    """Where the row could as well be an edge, it asks. A stated format makes it an edge."""
    top, *body = (row.cells for row in rows)
    if not body or len(top) < 2:
        return False
    for name, cell in zip(top, body[0], strict=False):
        if name in ("name", "shared name") and vocabulary.JOINED.fullmatch(cell):
            return True
    if top[0] == "0" and counts_up(top):
        verdict = _numbers_the_columns(table, top, body)
    else:
        verdict = _names_the_columns(table, top, body)
    if verdict is False:
        return False
    options, line = table.source.options, table.line(rows[0].record)
    if verdict is None and not (options.format or options.columns):
        raise table.source.error(
            line,
            f"{quoted((table.separator or ' ').join(top))} could be an edge or a header: say "
            f"which with {options.spell('format', 'edgelist')} or "
            + options.spell("columns", ",".join(top[:2])),
        )
    return bool(verdict)


def _numbers_the_columns(table: Cells, top: list[str], body: Body) -> bool | None:
    """pandas heads unnamed columns 0,1,2, which is also an edge among numbered vertices."""
    ends = [cell for cells in body for cell in cells[:2]]
    if not all(map(whole_number, ends)):
        return not ({"0", "1"} & set(ends)) or None
    if any(len(cells) < len(top) for cells in body):
        return False
    if len(top) > 2 and all(re.search(r"[.,]0$", cells[2]) for cells in body):
        return True  # whoever writes 3.0 would have written 2.0
    if len(top) == 2 or not (table.separator or "\t" in table.text):
        if _stands_apart(top, body):
            return None
        return bool(table.separator) and "0" not in ends and _noted_as_edge(table, top)
    tails, weights = ([rough_value(cells[i]) for cells in body] for i in (0, 2))
    if any(cells[:2] == top[:2] and cells[2] != top[2] for cells in body):
        return True
    is_odd = tails != sorted(tails) or not min(weights) <= 2 <= max(weights) or "0" not in ends
    if (
        {"0", "1"}.isdisjoint(ends)
        or (len(body) >= FEWEST_SHUFFLED and is_odd)
        or (len(body) >= FEWEST_CONNECTED and not any(cells[2].isdecimal() for cells in body))
    ):
        return None
    return _noted_as_edge(table, top)


def _noted_as_edge(table: Cells, top: list[str]) -> bool:
    advice = table.source.options.spell("columns", ",".join(top[:2]))
    table.source.notes.append(f"the first row was read as an edge; {advice} makes it a header")
    return False


def _names_the_columns(table: Cells, top: list[str], body: Body) -> bool | None:
    """Text above text, or two names and the 0 that pandas writes above a stacked matrix."""
    if any(map(is_number, top[:2])) or any(is_number(cell) and cell != "0" for cell in top[2:]):
        return False
    if any(cell in top[:2] for cells in body for cell in cells):
        return False
    if len(top) > 2 and vocabulary.are_paired(top[0], top[2]) and not re.search(r"\d", body[0][0]):
        return True
    if vocabulary.named_ends(top) or all(map(_names_a_column, top[:2])):
        return True
    if "".join(top[:2]).lower() in ("ab", "xy") and all(len(c) > 1 for r in body for c in r[:2]):
        return True
    is_stacked = table.separator and _stands_apart(top, body)
    if top[2:] == ["0"] and (is_stacked or vocabulary.likely_ends(top)):
        return True
    # Further down a long file, the names may yet turn up as vertices.
    if not table.is_short and any(
        len(re.findall(rf"{name}(?<!\w{name})(?!\w)", table.text)) > 1
        for name in map(re.escape, top[:2])
    ):
        return False
    if any(map(is_number, top)):
        return False
    if re.fullmatch(r"\D+", top[0] + top[1]) and _stands_apart(top, body):
        return None
    return _noted_as_edge(table, top)


def _names_a_column(cell: str) -> bool:
    return vocabulary.names_an_entity(cell) or cell.lower() in ("id", "name")


def _stands_apart(top: list[str], body: Body) -> bool:
    """Whether the first row would be the only edge that touches no other."""
    degrees = Counter(cell for cells in body for cell in cells[:2])
    return (
        len(body) >= FEWEST_CONNECTED
        and not any(degrees[cell] for cell in top[:2])
        and all(any(degrees[cell] > 1 for cell in cells[:2]) for cells in body)
    )
