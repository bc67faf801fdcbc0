"""Lay out a figure of a given width: its panels, a legend under each column, and a remark.

Sizes are worked out here in inches. matplotlib's layout engines would draw each figure once more
for each format, and a report is written at the end of every campaign. Text is never scaled: a
narrower figure has fewer columns.
"""

import math
import os
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from reports.text import printable

# The two columns of a journal's page, and the height that leaves room for a caption.
FULL_WIDTH, TALLEST = 6.9, 6.9
NARROWEST_PANEL, WIDEST_PANEL, LOWEST_PANEL = 1.7, 4.2, 0.9
RIGHT, TOP, UNDER, EDGE = 0.18, 0.1, 0.48, 0.08
LINE, LEGEND_LINE = 0.135, 0.16
# Of 8-point text, allowing for names in wide letters.
CHARACTERS_PER_INCH = 14.5
# What a legend's line and the space after its name take.
LEGEND_KEY = 0.55
REMARK_GREY = "#555555"

Legend = Sequence[tuple[str, dict[str, Any]]]


@dataclass(frozen=True)
class Sheet:
    """`width` is the figure's, or None to take what it needs of `FULL_WIDTH`.

    `left` is the margin for the vertical axis, `height` is a panel's, and `above` is kept free
    over each panel.
    """

    width: float | None
    left: float = 0.95
    height: float = 1.7
    between: float = 0.25
    above: float = 0

    @property
    def most_columns(self) -> int:
        room = (self.width or FULL_WIDTH) - self.left - RIGHT + self.between
        return max(1, int(room / (NARROWEST_PANEL + self.between)))

    def panel_width(self, columns: int) -> float:
        room = (self.width or FULL_WIDTH) - self.left - RIGHT - (columns - 1) * self.between
        return room / columns if self.width else min(room / columns, WIDEST_PANEL)

    def most_ticks(self, columns: int) -> int:
        """How many short labels fit side by side under a panel."""
        return min(6, max(2, int(self.panel_width(columns) / 0.36)))

    def grid(
        self, rows: int, titles: Sequence[str], legends: Sequence[Legend], remark: str = ""
    ) -> tuple[Figure, Any]:
        """A figure and its array of panels, a column for each title.

        There is a legend for each column, or one for all. The remark stands under them.
        """
        columns, width = len(titles), self.panel_width(len(titles))
        across = self.left + columns * width + (columns - 1) * self.between + RIGHT
        starts = [self.left + column * (width + self.between) for column in range(columns)]
        titles = [wrapped(title, int((width + 0.15) * CHARACTERS_PER_INCH)) for title in titles]
        if len(legends) == 1:
            boxes = [_LegendBox(legends[0], EDGE, across - 2 * EDGE)]
        else:
            room = width + self.between - EDGE
            boxes = [_LegendBox(*pair, room) for pair in zip(legends, starts, strict=True)]
        room_for_remark = int((across - 2 * EDGE) * CHARACTERS_PER_INCH)
        remark = "\n".join(wrapped(line, room_for_remark, 8) for line in remark.splitlines())

        under_legends = EDGE + LINE * len(remark.splitlines()) + 0.04 * bool(remark)
        below = under_legends + max(box.height for box in boxes)
        top = TOP + self.above + 0.15 * max(len(title.splitlines()) for title in titles)
        between_rows = 0.2 + self.above
        fixed = top + (rows - 1) * between_rows + UNDER + below
        height = min(self.height, max(LOWEST_PANEL, (TALLEST - fixed) / rows))
        down = fixed + rows * height

        figure = Figure(figsize=(across, down))
        panels = np.empty((rows, columns), dtype=object)
        for row, column in np.ndindex(rows, columns):
            y = down - top - height - row * (height + between_rows)
            place = (starts[column] / across, y / down, width / across, height / down)
            panel = panels[row, column] = figure.add_axes(place)
            # Fixed places save matplotlib from measuring every tick label to find them.
            panel.xaxis.set_label_coords(0.5, -0.24 / height)
            panel.yaxis.set_label_coords(-min(0.58, self.left - 0.2) / width, 0.5)
            panel.tick_params(labelleft=column == 0, labelbottom=row == rows - 1, length=0)
            if row == 0:
                panel.set_title(titles[column], y=1 + self.above / height, pad=4)
        for box in boxes:
            box.draw(figure, below)
        if remark:
            figure.text(EDGE / across, EDGE / down, remark, va="bottom", color=REMARK_GREY)
        return figure, panels


class _LegendBox:
    """A legend in as many columns as fit its room."""

    def __init__(self, legend: Legend, start: float, room: float) -> None:
        characters = int((room - LEGEND_KEY + 0.15) * CHARACTERS_PER_INCH)
        self.labels = [wrapped(label, characters) for label, _ in legend]
        self.styles, self.start = [style for _, style in legend], start
        lines = [line for label in self.labels for line in label.splitlines()]
        widest = LEGEND_KEY + max(map(len, lines), default=0) / CHARACTERS_PER_INCH
        self.columns = max(1, int((room + 0.1) / widest)) if len(lines) == len(legend) else 1
        self.height = LEGEND_LINE * math.ceil(len(lines) / self.columns)

    def draw(self, figure: Figure, top: float) -> None:
        if not self.labels:
            return
        legend = figure.legend(
            [Line2D([], [], **style) for style in self.styles],
            # matplotlib takes a leading underscore to mean "leave this out".
            [f" {label}" if label.startswith("_") else label for label in self.labels],
            loc="upper left",
            bbox_to_anchor=(self.start / figure.get_figwidth(), top / figure.get_figheight()),
            ncols=self.columns,
        )
        for handle, text, style in zip(
            legend.get_lines(), legend.get_texts(), self.styles, strict=True
        ):
            handle.set_gid(style.get("gid", ""))
            text.set_gid(style.get("gid", ""))


def wrapped(text: str, room: int, most_lines: int = 3) -> str:
    """Lines of at most `room` characters. A very long name loses its middle."""
    text = printable(text)
    if len(text) > room * most_lines:
        half = (room * most_lines - 3) // 2
        text = f"{text[:half]}...{text[-half:]}"
    return "\n".join(textwrap.wrap(text, room, break_on_hyphens=False))


def shortened(names: Sequence[str], room: int) -> list[str]:
    """One line for each name, and no two alike unless the names are."""
    shared = len(os.path.commonprefix(list(names)))  # noqa: RUF071 (they are no paths)
    endings = [f"...{name[shared:]}" if len(name) > room and shared > 3 else name for name in names]
    for texts in (names, endings):
        lines = [wrapped(text, room, most_lines=1) for text in texts]
        if len(set(lines)) == len(set(names)):
            return lines
    return [f"{place}: {wrapped(text, room - 4, 1)}" for place, text in enumerate(endings, 1)]
