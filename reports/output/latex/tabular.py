"""Tables for LaTeX: plain booktabs, of `l` and `r` columns, that fit the width of a page.

Nothing is scaled. Long headings and text go on over several rows, the columns move closer if they
must, and a table that is still too wide is cut into parts that repeat its leading columns.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from reports.output.latex.characters import broken, escaped, width
from reports.tables.table import Column, Table

# In points, at a size of 10: the text and the column of the standard article class on A4 paper.
TEXT_WIDTH, COLUMN_WIDTH = 450, 220
# Between columns: LaTeX's own, the least in a table that is cut anyway, and the least of all.
WIDE_GAP, FAIR_GAP, TIGHT_GAP = 12, 8, 5
# Text is broken at the first of these widths at which the table fits. Names get the first.
PROSE_WIDTHS = (160, 130, 100, 80)
# What fits on a page under a long caption. A table of more lines also comes as a longtable.
MOST_LINES = 36
KEYS = ("instance", "method", "seed")


class _Stack(NamedTuple):
    """A column as it is set: the lines of its heading, and of each cell."""

    column: Column
    heading: list[str]
    cells: list[list[str]]
    width: float


class Part(NamedTuple):
    """A table, or some of its columns. `needs` is the float that it fits."""

    name: str
    title: str
    needs: str
    is_long: bool
    layout: str
    head: list[str]
    body: list[str]

    def tabular(self) -> list[str]:
        return self._within("tabular", [])

    def longtable(self) -> list[str]:
        return self._within("longtable", [r"\endhead"])

    def _within(self, environment: str, after_head: list[str]) -> list[str]:
        return [
            rf"\begin{{{environment}}}{{{self.layout}}}",
            *(r"\toprule", *self.head, r"\midrule", *after_head, *self.body, r"\bottomrule"),
            rf"\end{{{environment}}}",
        ]


def parts(table: Table) -> list[Part]:
    rows = [*table.cells, *filter(None, [table.footer])]
    texts = list(zip(table.columns, zip(*rows, strict=True), strict=True))
    names = [_stack(*text, PROSE_WIDTHS[0]) for text in texts]
    for room in PROSE_WIDTHS:
        stacks = [
            _stack(*text, room) if name.column.prose else name
            for text, name in zip(texts, names, strict=True)
        ]
        if _width(stacks, TIGHT_GAP) <= TEXT_WIDTH:
            return [_part(table, stacks, 1, 1)]
    cuts = list(_cut(names))
    return [_part(table, stacks, place, len(cuts)) for place, stacks in enumerate(cuts, 1)]


def latex_files(table: Table, pieces: Sequence[Part]) -> dict[str, str]:
    """A `tabular` for each part, and a `longtable` form if one is long. Captions are comments."""
    note = f"% {escaped(table.note)}"
    files = {
        f"{part.name}.tex": [f"% {escaped(part.title)}. For a {part.needs}.", note, *part.tabular()]
        for part in pieces
    }
    if any(part.is_long for part in pieces):
        heading = f"% {escaped(table.title)}. For a page of one column, outside any float."
        tables = (line for part in pieces for line in part.longtable())
        files[f"{table.name}-long.tex"] = [heading, note, *tables]
    return {name: "\n".join(lines) + "\n" for name, lines in files.items()}


def _stack(column: Column, texts: Sequence[str], room: float) -> _Stack:
    lines = {text: [text] if column.show else broken(text, room) for text in set(texts)}
    widest = max(width(line) for cell in lines.values() for line in cell)
    # A heading makes its column wider only by a word that does not fit.
    word = min(room, max(map(width, column.header.split() or [""])))
    heading = broken(column.header, max(widest, word, width(column.header) / 2.4))
    return _Stack(
        column, heading, [lines[text] for text in texts], max(widest, *map(width, heading))
    )


def _groups(stacks: Sequence[_Stack]) -> list[list[_Stack]]:
    """Columns under one upper heading; any other column is alone."""
    found = groupby(stacks, key=lambda stack: stack.column.group or id(stack))
    return [list(members) for _, members in found]


def _upper_heading(group: Sequence[_Stack]) -> list[str]:
    name = group[0].column.group
    span = sum(stack.width + TIGHT_GAP for stack in group) - TIGHT_GAP
    return broken(name, max(span, PROSE_WIDTHS[-1])) if name else []


def _width(stacks: Sequence[_Stack], gap: float) -> float:
    return -gap + sum(
        max([sum(s.width + gap for s in group), *(width(x) + gap for x in _upper_heading(group))])
        for group in _groups(stacks)
    )


def _cut(stacks: list[_Stack]) -> Iterator[list[_Stack]]:
    """A group of columns is parted only if it does not fit alone."""
    count = max([1, *(i + 1 for i, s in enumerate(stacks[:5]) if s.column.key in KEYS)])
    keys, held = stacks[:count], list[_Stack]()
    for group in _groups(stacks[count:]):
        fits = _width(keys + group, FAIR_GAP) <= TEXT_WIDTH
        for piece in [group] if fits else [[stack] for stack in group]:
            if held and _width(keys + held + piece, FAIR_GAP) > TEXT_WIDTH:
                yield keys + held
                held = []
            held += piece
    yield keys + held


def _part(table: Table, stacks: list[_Stack], place: int, total: int) -> Part:
    room = COLUMN_WIDTH if _width(stacks, TIGHT_GAP) <= COLUMN_WIDTH else TEXT_WIDTH
    fitting = (gap for gap in range(WIDE_GAP, TIGHT_GAP, -1) if _width(stacks, gap) <= room)
    points = next(fitting, TIGHT_GAP)
    gap = "" if points == WIDE_GAP else rf"@{{\kern{points}pt}}"
    layout = "@{}" + gap.join("r" if stack.column.show else "l" for stack in stacks) + "@{}"
    head = [*_upper_rows(stacks, gap), *_rows([s.heading[::-1] for s in stacks])[::-1]]
    numeric = [bool(stack.column.show) for stack in stacks]
    rows = [_rows(cells, numeric) for cells in zip(*(s.cells for s in stacks), strict=True)]
    if table.footer:
        rows[-1].insert(0, r"\midrule")
    body = [line for row in rows for line in row]
    return Part(
        table.name + f"-part{place}" * (place > 1),
        table.title + f" (part {place} of {total})" * (total > 1),
        "table" if room == COLUMN_WIDTH else "table*",
        len(head) + len(body) > MOST_LINES,
        layout,
        head,
        body,
    )


def _upper_rows(stacks: list[_Stack], gap: str) -> list[str]:
    groups = _groups(stacks)
    headings = [_upper_heading(group)[::-1] for group in groups]
    if not any(headings):
        return []
    # A \multicolumn replaces the space after its columns, and before the first of the table.
    layouts = [f"c{gap}"] * (len(groups) - 1) + ["c@{}"]
    rows = [
        " & ".join(
            rf"\multicolumn{{{len(group)}}}{{{layout}}}{{{escaped(text)}}}" if heading else ""
            for group, heading, layout, text in zip(groups, headings, layouts, texts, strict=True)
        )
        + r" \\"
        for texts in zip_longest(*headings, fillvalue="")
    ]
    rules, first = [], 1
    for group, heading in zip(groups, headings, strict=True):
        if heading:
            trim = "(r)" if gap else "(lr)"
            trim = trim.replace("r", "") if group is groups[-1] else trim
            rules.append(rf"\cmidrule{trim.replace('()', '')}{{{first}-{first + len(group) - 1}}}")
        first += len(group)
    return [*rows[::-1], "".join(rules)]


def _rows(cells: Sequence[list[str]], numeric: Sequence[bool] = ()) -> list[str]:
    """The rows of LaTeX that one row of cells takes."""
    return [
        " & ".join(
            "$-$" + escaped(text[1:]) if is_number and text.startswith("-") else escaped(text)
            for text, is_number in zip_longest(texts, numeric)
        )
        + r" \\"
        for texts in zip_longest(*cells, fillvalue="")
    ]
