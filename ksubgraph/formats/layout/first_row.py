"""Whether a first row that has the shape of an edge is a header all the same."""

import re
from collections import Counter

from ksubgraph.core.phrases import quoted
from ksubgraph.formats.layout import vocabulary
from ksubgraph.formats.layout.columns import counts_up
from ksubgraph.formats.text.cells import Cells, Row
from ksubgraph.formats.text.numerals import is_number, rough_value

# Fewer rows than these show nothing by their order, or by how they hang together.
FEWEST_CONNECTED, FEWEST_SHUFFLED = 4, 8

Body = list[list[str]]


def is_header(table: Cells, rows: list[Row]) -> bool:
    """Where the row could as well be an edge, it asks. A stated format makes it an edge."""
    top, *body = (row.cells for row in rows)
    if not body or len(top) < 2:
        return False
    margin = next(i for i, cell in enumerate(top) if cell)
    if margin and all(any(cells[:margin]) for cells in body) and table.separator:
        return True  # pandas leaves the cells above an index empty
    if table.separator and top[0] == "0" and counts_up(top):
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
    if not all(map(is_number, ends)):
        return not ({"0", "1"} & set(ends)) or None
    if all(len(cells) > 1 for cells in body):
        if len(top) > 2 and all(re.search(r"[.,]0$", cells[-1]) for cells in body):
            return True  # whoever writes 3.0 would have written 2.0
        if _stands_apart(top, body) or (len(top) > 2 and {"0", "1"}.isdisjoint(ends)):
            return None
        tails = [rough_value(cells[0]) for cells in body]
        if len(top) > 2 and len(body) >= FEWEST_SHUFFLED and tails != sorted(tails):
            return None
    if len(top) > 2:
        advice = table.source.options.spell("columns", "0,1")
        table.source.notes.append(f"the first row was read as an edge; {advice} makes it a header")
    return False


def _names_the_columns(table: Cells, top: list[str], body: Body) -> bool | None:
    """Text above text, or two names and the 0 that pandas writes above a stacked matrix."""
    if any(map(is_number, top[:2])) or any(is_number(cell) and cell != "0" for cell in top[2:]):
        return False
    if any(cell in top[:2] for cells in body for cell in cells):
        return False
    if vocabulary.named_ends(top) or all(map(vocabulary.names_an_entity, top[:2])):
        return True
    if top[2:] == ["0"] and table.separator and _stands_apart(top, body):
        return True
    # Further down a long file, the names may yet turn up as vertices.
    if not table.is_short and any(
        len(re.findall(rf"{re.escape(name)}(?!\w)", table.text)) > 1 for name in top[:2]
    ):
        return False
    if not any(map(is_number, top)):
        if re.fullmatch(r"\D+", top[0] + top[1]) and _stands_apart(top, body):
            return None
        advice = table.source.options.spell("columns", ",".join(top[:2]))
        table.source.notes.append(f"the first row was read as an edge; {advice} makes it a header")
    return False


def _stands_apart(top: list[str], body: Body) -> bool:
    """Whether the first row would be the only edge that touches no other."""
    degrees = Counter(cell for cells in body for cell in cells[:2])
    return (
        len(body) >= FEWEST_CONNECTED
        and not any(degrees[cell] for cell in top[:2])
        and all(any(degrees[cell] > 1 for cell in cells[:2]) for cells in body)
    )
