"""Write a table as CSV, Markdown or aligned text. Whatever a cell holds stays text."""

import csv
import io
import math
import re
from collections.abc import Sequence

from reports.tables.table import Column, Table
from reports.text import printable

# A spreadsheet runs a cell that starts with one of these as a formula.
FORMULA_STARTS = ("=", "+", "-", "@")
# Besides punctuation, the marks by which GitHub knows a bare address and makes it a link.
MARKDOWN_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#!@]|:(?=//)|(?<=www)\.", re.IGNORECASE)


def as_csv(table: Table) -> str:
    """Numbers are written in full. One that is missing, or was never reached, is left empty."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    numeric = {column.key: bool(column.show) for column in table.columns}
    numeric |= {column.of: True for column in table.columns if column.of}
    numeric |= dict.fromkeys(table.unshown, True)
    writer.writerow(map(_csv_text, numeric))
    columns = (
        map(_csv_number if is_number else _csv_text, table.data[key].tolist())
        for key, is_number in numeric.items()
    )
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue()


def as_markdown(table: Table) -> str:
    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(cells)} |"

    lines = [
        f"**{_markdown(printable(table.title))}**",
        "",
        line([_markdown(_heading(column)) for column in table.columns]),
        line(["--:" if column.show else ":--" for column in table.columns]),
        *(line([_markdown(cell) for cell in row]) for row in (*table.cells, table.footer) if row),
        "",
        _markdown(printable(table.note)),
    ]
    return "\n".join(lines) + "\n"


def as_text(table: Table) -> str:
    """For a terminal. No cell is cut or wrapped, so the lines can be searched."""
    rows = [tuple(column.header for column in table.columns), *table.cells]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            cell.rjust(width) if column.show else cell.ljust(width)
            for cell, width, column in zip(row, widths, table.columns, strict=True)
        ).rstrip()
        for row in rows
    )
    return "\n".join([printable(table.title), *lines])


def _heading(column: Column) -> str:
    return printable(f"{column.group}: {column.header}" if column.group else column.header)


def _csv_number(number: float) -> str:
    return repr(number).removesuffix(".0") if math.isfinite(number) else ""


def _csv_text(text: str) -> str:
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(FORMULA_STARTS) else text


def _markdown(text: str) -> str:
    return MARKDOWN_SPECIAL.sub(lambda match: "\\" + match[0], text)
