"""The best value against k, with the bound where a gap is left, and below it the gain."""

import io
import os
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ksubgraph import InputError
from reports.plots.marks import CHOSEN, OTHER
from reports.plots.subgraph import check_picture_path


def draw_sizes(
    runs: Iterable[tuple[int, float | None, float | None, bool]],
    path: str | os.PathLike[str] | None,
    new_figure: Callable[..., Figure] = Figure,
) -> Figure:
    """Each run is its k, value, bound, and whether it is optimal. Saves it if there is a `path`."""
    kind = None if path is None else check_picture_path(path)
    rows = sorted({run[0]: run for run in runs if run[1] is not None}.values())
    if not rows:
        raise InputError("there is nothing to draw: no size has a subset")
    k, value, bound, optimal = np.array(rows, dtype=float).T
    figure = new_figure(figsize=(7.5, 6), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=[2, 1])
    above.plot(k, value, color=CHOSEN)
    for shown, label, face in ((optimal == 1, "optimal", CHOSEN), (optimal == 0, "found", "white")):
        if shown.any():
            above.plot(k[shown], value[shown], "o", color=CHOSEN, mfc=face, label=label)
    if (open_ := (optimal == 0) & ~np.isnan(bound)).any():
        above.vlines(k[open_], value[open_], bound[open_], color=OTHER, zorder=1)
        above.plot(k[open_], bound[open_], "_", color="black", label="bound")
    above.set_ylabel("value")
    above.legend(frameon=False)
    below.plot(k[1:], np.diff(value) / np.diff(k), ".-", color=CHOSEN)
    below.set(xlabel="k", ylabel="gain per vertex added")
    below.xaxis.set_major_locator(MaxNLocator(integer=True))
    for axes in (above, below):
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
    if path is not None:
        figure.savefig(picture := io.BytesIO(), format=kind, dpi=130, facecolor="white")
        try:
            Path(path).write_bytes(picture.getvalue())
        except OSError as error:
            raise InputError(f"{path}: it cannot be written: {error.strerror}") from None
    return figure
