"""A two-column article that holds the whole report, as a proof sheet and to copy from."""

from collections.abc import Iterable, Sequence

from reports.output.latex.characters import running_text
from reports.output.latex.tabular import Part
from reports.plots.canvas import Plot
from reports.tables.table import Table

# In inches: the article's column and text. A figure may shrink to fit, down to text of 7 points.
COLUMN, TEXT, MOST_SHRINKING = 3.05, 6.25, 7 / 8
OPENING = r"""\documentclass[twocolumn,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,booktabs,longtable,graphicx}
\extrafloats{200}
\renewcommand{\dblfloatpagefraction}{0.85}
\renewcommand{\dbltopfraction}{0.9}
\begin{document}"""


def article(
    verdict: Iterable[str], plots: Iterable[Plot], tables: Sequence[tuple[Table, Sequence[Part]]]
) -> str:
    """It is compiled in the folder of the tables."""
    lines = [OPENING, r"\section*{Set-up}", r"\input{../text/setup.tex}", r"\section*{Verdict}"]
    lines += [rf"\begin{{sloppypar}}{running_text(text)}\end{{sloppypar}}" for text in verdict]
    lines += [r"{\sloppy", r"\bibliographystyle{plain}", r"\bibliography{../text/references}}"]
    for plot in plots:
        width = plot.figure.get_figwidth()
        kind, room = ("figure", COLUMN) if MOST_SHRINKING * width <= COLUMN else ("figure*", TEXT)
        size = rf"width={min(width, room):.2f}in,height=0.88\textheight,keepaspectratio"
        picture = rf"\includegraphics[{size}]{{../figures/{plot.name}.pdf}}"
        lines += _float(kind, picture, f"{plot.title}. {plot.note}")
    long = [table for table, parts in tables if any(part.is_long for part in parts)]
    for table, parts in tables:
        for part in [] if any(table is other for other in long) else parts:
            lines += _float(
                part.needs, rf"\input{{{part.name}.tex}}", f"{part.title}. {table.note}"
            )
    lines += [r"\onecolumn"] * bool(long)
    for table in long:
        lines += [
            rf"\begin{{sloppypar}}\noindent\textbf{{{running_text(table.title)}.}}",
            running_text(table.note) + r"\end{sloppypar}",
            rf"\input{{{table.name}-long.tex}}",
        ]
    return "\n".join([*lines, r"\end{document}"]) + "\n"


def _float(kind: str, content: str, caption: str) -> list[str]:
    return [
        rf"\begin{{{kind}}}[tp]\centering",
        content,
        rf"\caption{{{running_text(caption)}}}",
        rf"\end{{{kind}}}",
    ]
