"""Write tables for LaTeX, with booktabs, in a form that pdflatex takes whatever they hold."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from reports.tables.table import Table
from reports.text import NOTHING, printable

# A table with more rows than fit on a page is a longtable.
MOST_ROWS_ON_A_PAGE = 32
# The share of the line that a table's columns of prose have between them.
PROSE_WIDTH = 0.4

REPLACEMENTS = {
    **{character: "\\" + character for character in "#$%&_{}"},
    # Braces keep these from being read as an argument of the `\\` that ends the row before.
    **{character: "{" + character + "}" for character in "[]*"},
    **{
        character: rf"\text{name}{{}}"
        for character, name in {
            "\\": "backslash", "~": "asciitilde", "^": "asciicircum", "<": "less", ">": "greater",
            "|": "bar", '"': "quotedbl", "`": "asciigrave",
        }.items()
    },
    NOTHING: "--",
    # Each of these is matched only before another, with which it would form a ligature.
    "-": "-{}",
    ",": ",{}",
    "'": "'{}",
}  # fmt: skip
SPECIAL = re.compile(r"""[#$%&_{}\[\]*\\~^<>|"`]|([-,'])(?=\1)|[^ -~]""")
# Combining marks, and the commands that set them.
ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
                   "`'^~=u.\"rHvc", strict=True))  # fmt: skip
LETTERS = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "ł": "l", "Ł": "L"}


def as_latex(table: Table) -> str:
    """A `tabular`, or a `longtable`, to `\\input`. The title and the note are comments."""
    environment = "longtable" if _is_long(table) else "tabular"
    prose = sum(column.prose for column in table.columns)
    layout = "".join(
        rf"p{{{PROSE_WIDTH / prose:.2f}\linewidth}}" if c.prose else "r" if c.show else "l"
        for c in table.columns
    )
    lines = [
        f"% {escaped(table.title)}. {escaped(table.note)}",
        rf"\begin{{{environment}}}{{{layout}}}",
        r"\toprule",
        _row([column.header for column in table.columns]),
        r"\midrule" + (r"\endhead" if _is_long(table) else ""),
        *(_row(row) for row in table.cells),
        r"\bottomrule",
        rf"\end{{{environment}}}",
    ]
    return "\n".join(lines) + "\n"


def document(tables: Iterable[Table]) -> str:
    """A document that shows the tables, from their files beside it."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{lmodern,booktabs,longtable}",
        r"\usepackage[a4paper,landscape,margin=12mm]{geometry}",
        r"\setlength{\parindent}{0pt}\setlength{\tabcolsep}{4pt}\pagestyle{empty}",
        r"\begin{document}\footnotesize",
    ]
    for table in tables:
        lines += [
            rf"\section*{{{escaped(table.title)}}}",
            escaped(table.note) + r"\par\nopagebreak\medskip",
            rf"\input{{{table.name}.tex}}",
        ]
    return "\n".join([*lines, r"\end{document}"]) + "\n"


def escaped(text: str) -> str:
    return SPECIAL.sub(lambda match: _replacement(match[0]), printable(text))


def _replacement(character: str) -> str:
    if character in REPLACEMENTS:
        return REPLACEMENTS[character]
    if character in LETTERS:
        return rf"\{LETTERS[character]}{{}}"
    parts = unicodedata.normalize("NFD", character)
    letter, mark = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and mark in ACCENTS:
        return rf"\{ACCENTS[mark]}{{{letter}}}"
    # pdflatex stops at a character that its fonts lack.
    return f"(U+{ord(character):04X})"


def _is_long(table: Table) -> bool:
    return len(table) > MOST_ROWS_ON_A_PAGE


def _row(cells: Sequence[str]) -> str:
    return " & ".join(map(escaped, cells)) + r" \\"
