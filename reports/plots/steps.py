"""Rising steps against a logarithmic axis, which several plots share."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ksubgraph.core.arrays import Floats
from reports.analysis.campaign import Campaign
from reports.analysis.contests import provers
from reports.analysis.limits import SHORTEST_TIME
from reports.plots.canvas import decade_ticks, set_ticks
from reports.plots.style import line_of, look, markers_of

VIRTUAL_BEST: dict[str, Any] = {"color": "#999999", "linewidth": 2.6, "alpha": 0.5}
# The length of curve between two markers, where a panel's side is 1.
MARKER_SPACING = 0.3
# Steps closer than the eye can part are drawn as one, which keeps large campaigns' files small.
MOST_STEPS = 400


class Steps(NamedTuple):
    """At each `x`, in rising order, the total has reached `y`."""

    x: Floats
    y: Floats

    @classmethod
    def of(cls, x: pd.Series, weights: pd.Series) -> "Steps":
        order = np.argsort(x.to_numpy(), kind="stable")
        return cls(x.to_numpy()[order], np.cumsum(weights.to_numpy()[order]))

    def path(self, start: float, end: float, base: float = 0) -> tuple[Floats, Floats]:
        """The corners against log10(x), from 10^start to 10^end, on top of `base`."""
        x = np.log10(np.clip(self.x, 10.0**start, None))
        places = np.floor(MOST_STEPS * (x - start) / (end - start))
        kept = (np.diff(places, append=np.inf) > 0) & (x <= end + 1e-9)
        heights = base + np.r_[0, self.y[kept]]
        return np.r_[start, x[kept], end], np.r_[heights, heights[-1]]


def solved_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """With `fastest`, the least time of any run on the instance: the virtual best's."""
    solved = runs[runs.solved]
    time = solved.time.clip(lower=SHORTEST_TIME)
    return solved.assign(time=time, fastest=time.groupby(solved.problem).transform("min"))


def draw_steps(
    panel: Axes, campaign: Campaign, paths: Mapping[str, tuple[Floats, Floats]], top: float
) -> None:
    """No curve runs along an edge: it starts at its first step, and ends if it reaches `top`."""
    for place, (solver, path) in enumerate(paths.items()):
        (x, y), style = risen(*path), look(campaign, solver)
        if len(x) > 2 and y[-2] > y[0] and np.isclose(y[-1], top):
            x, y = x[:-1], y[:-1]
        panel.step(x, y, where="post", **line_of(style))
        # Markers are evenly spaced along the curve, and staggered so that curves which coincide
        # all show.
        x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
        along = np.r_[0, np.cumsum(np.diff(x) / np.ptp(path[0]) + np.diff(y) / top)]
        markers = max(1, round(along[-1] / MARKER_SPACING))
        at = along[-1] * (np.arange(markers) + (place + 0.5) / len(paths)) / markers
        panel.plot(np.interp(at, along, x), np.interp(at, along, y), **markers_of(style))


def risen(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A path without its stretch at zero."""
    return (np.r_[x[1], x[1:]] if y[0] == 0 else x), y


def log_start(least: float, end: float) -> float:
    """Where an axis of logarithms begins: a little before `least`, and a decade before its end."""
    return min(math.log10(least / 1.5), end - 1)


def log_axis(panel: Axes, start: float, end: float, most_ticks: int) -> None:
    first, last = math.ceil(start), math.floor(end)
    if 2 * (last - first + 2) <= most_ticks + 2:  # there is room for threes, at the ends too
        first, last, most_ticks = first - 1, last + 1, 2 * most_ticks
    ticks = decade_ticks(first, last, most_ticks)
    set_ticks(panel.xaxis, {x: label for x, label in ticks.items() if start <= x <= end})
    panel.set_xlim(start - 0.03 * (end - start), end + 0.03 * (end - start))


def unproving(campaign: Campaign, runs: pd.DataFrame, drawn: Iterable[str]) -> list[str]:
    """The methods that could have proved something, and have no curve."""
    return campaign.in_order(set(provers(runs)) - set(drawn))
