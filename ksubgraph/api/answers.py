"""What `ks.solve` returns for several sizes: a list of answers that shows itself as a table."""

from __future__ import annotations

import html
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness.campaign import saving
from harness.display.sizes import HEADERS, size_notes, size_rows
from harness.display.terminal import printable
from harness.results.reading import Folder
from ksubgraph.api import arguments
from ksubgraph.api.answer import Answer, drawn
from ksubgraph.own_packages import own_packages

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


class Answers(list[Answer]):
    """In the order of the sizes given. After Ctrl-C, the sizes that were not begun are missing."""

    @own_packages()
    def table(self) -> DataFrame:
        """As `Answer.table`, for every size, with a column `k`."""
        return saving.table([answer._chosen for answer in self], several=True)

    @own_packages()
    def save(self, path: Folder) -> list[Path]:
        """One `.csv` of the `table`, or a `.graphml` for each size. Returns the files written."""
        runs = [answer._chosen for answer in self._distinct()]
        inputs = self[0]._inputs if self else {}
        return saving.save(runs, Path(arguments.path(path)), inputs, several=True)

    @own_packages()
    def plot(self, path: Folder | None = None) -> Figure:
        """Draw the value against k: into a file if there is a `path`, else with pyplot."""
        from reports.plots.sizes import draw_sizes

        runs = [(one.k, one.value, one.bound, one.status == "optimal") for one in self]
        return drawn(lambda *where: draw_sizes(runs, *where), path)

    def __str__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([*lines, *self._notes()])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        rows = (
            "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
            for place, row in enumerate(self._rows())
            for tag in ["td" if place else "th"]
        )
        table = "".join(f"<tr>{row}</tr>" for row in rows)
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self._notes())
        return f'<div class="tex2jax_ignore mathjax_ignore"><table>{table}</table>{notes}</div>'

    def _distinct(self) -> list[Answer]:
        return list({answer.k: answer for answer in self}.values())

    def _rows(self) -> list[list[str]]:
        rows = size_rows([answer._record for answer in self])
        return [list(HEADERS), *(list(map(printable, row)) for row in rows)]

    def _notes(self) -> list[str]:
        return list(map(printable, size_notes([answer._record for answer in self])))
