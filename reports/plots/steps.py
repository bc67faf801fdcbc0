"""What the performance profile and the cactus plot share: rising steps, by family of methods."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ksubgraph.core.arrays import Floats
from reports.analysis.campaign import Campaign
from reports.analysis.limits import SHORTEST_TIME
from reports.plots.canvas import grid
from reports.plots.style import CONTEXT_GREY, look, panels

VIRTUAL_BEST: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 1.0}
MARKERS_ON_A_CURVE = 5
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


def solved_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """With `fastest`, the least time of any run on the instance: the virtual best's."""
    solved = runs[runs.solved]
    time = solved.time.clip(lower=SHORTEST_TIME)
    return solved.assign(time=time, fastest=time.groupby(solved.problem).transform("min"))


def draw_steps(
    campaign: Campaign, curves: Mapping[str, Steps], best: Steps, start: float, end: float
) -> tuple[Figure, Any]:
    """Draw against log10(x), from 10^start to 10^end. Each panel shows the others in grey."""
    columns = panels(campaign, curves)
    legends = [[(solver, look(campaign, solver)) for solver in c.solvers] for c in columns]
    legends[-1].append(("virtual best", VIRTUAL_BEST))
    figure, axes = grid(1, [column.title for column in columns], legends, left=0.8, height=2.3)

    def path(steps: Steps) -> tuple[Floats, Floats]:
        x = np.log10(steps.x)
        places = np.floor(MOST_STEPS * (x - start) / (end - start))
        kept = np.diff(places, append=np.inf) > 0
        heights = np.r_[0, steps.y[kept]]
        return np.r_[start, x[kept], end], np.r_[heights, heights[-1]]

    for column, panel in zip(columns, axes[0], strict=True):
        for solver in curves:
            if solver not in column.solvers:
                panel.step(*path(curves[solver]), where="post", color=CONTEXT_GREY, linewidth=0.6)
        panel.step(*path(best), where="post", zorder=4, **VIRTUAL_BEST)
        for place, solver in enumerate(column.solvers):
            x, y = path(curves[solver])
            style = look(campaign, solver)
            panel.step(x, y, where="post", color=style["color"])
            # Markers are staggered along the axis, so that curves which coincide all show.
            shares = np.arange(MARKERS_ON_A_CURVE) + (place + 0.5) / len(column.solvers)
            at = start + (end - start) * shares / MARKERS_ON_A_CURVE
            panel.plot(at, y[np.searchsorted(x, at, "right") - 1], linestyle="", zorder=3, **style)
        panel.set_xlim(start - 0.03 * (end - start), end + 0.03 * (end - start))
    return figure, axes[0]


def contestants(runs: pd.DataFrame) -> list[str]:
    """The methods that get a curve: a heuristic does only if it has proved something."""
    return list(runs.solver[(runs.kind != "heuristic") | runs.solved].unique())
