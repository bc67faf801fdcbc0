"""Value and bound over time, on the hardest instances."""

import math
from typing import Any

import numpy as np
import pandas as pd

from ksubgraph.core.arrays import Floats
from reports.analysis.campaign import Campaign
from reports.analysis.limits import SHORTEST_TIME
from reports.plots.canvas import Plot, decade_ticks, decades, remarks, set_ticks
from reports.plots.sheet import CHARACTERS_PER_INCH, Sheet, wrapped
from reports.plots.style import look, panels

# Each instance is a row of panels, and more than a few rows are not read.
MOST_INSTANCES = 3
# The least share of a panel's height between two labels.
TICK_SPACING = 0.13
NOTE = (
    "Each method's value and bound against the best known value, on the hardest instances, for its "
    "first seed. A marker shows where each ended, and is hollow for the bound. The scale is even "
    "near zero, and logarithmic beyond 1%."
)


def hardest(campaign: Campaign) -> list[int]:
    """Of the ranking's problems, those that fewest of its runs solved, then the slowest to prove.

    Where nothing was proved, the least gap decides, and then how far off the subsets are.
    """
    # That a method does not apply to an instance does not make it hard.
    runs = campaign.contests[0].query("status != 'unsupported'")
    ended = campaign.timed.loc[runs.index]
    solved = runs.groupby(["problem", "label"]).solved.mean()
    scores = pd.DataFrame(
        {
            "unsolved": 1 - solved.groupby("problem").mean().round(9),
            "proof": ended.seconds.where(ended.solved, math.inf).groupby(runs.problem).min(),
            "gap": ended.gap.groupby(runs.problem).min(),
            "distance": runs.distance.clip(upper=1).groupby(runs.problem).mean(),
            "integral": runs.integral.groupby(runs.problem).mean(),
        }
    )
    scores = scores[scores.index.isin(_drawable(ended).problem)]
    return sorted(scores.sort_values(list(scores), ascending=False).index[:MOST_INSTANCES])


def _drawable(runs: pd.DataFrame) -> pd.DataFrame:
    runs = runs[runs.best.notna() & ~runs.outcome.isin(["contradicted", "invalid"])]
    return runs[runs.trace.map(len) > 0]


def progress(campaign: Campaign, width: float | None = None) -> list[Plot]:
    if not campaign.contests or not (problems := hardest(campaign)):
        return []
    runs = _drawable(campaign.timed)
    runs = runs[runs.problem.isin(problems)].drop_duplicates(["problem", "solver"])
    sheet = Sheet(width, left=0.75, height=1.5, above=0.18)
    columns = panels(campaign, set(runs.solver), sheet.most_columns)
    shown = campaign.timed[campaign.timed.problem.isin(problems)]
    absent = set(shown.solver[shown.status != "unsupported"]) - set(runs.solver)
    remark = remarks({"No value or bound to draw": campaign.in_order(absent)})
    legends = [[(solver, look(campaign, solver)) for solver in c.solvers] for c in columns]
    titles = [column.title for column in columns]
    figure, axes = sheet.grid(len(problems), titles, legends, remark)
    paths = {(run.problem, run.solver): _path(run) for run in runs.itertuples()}
    times = np.concatenate([path[0] for path in paths.values()])
    first, last = decades(10 ** times.min(), 10 ** times.max())

    for row, problem in enumerate(problems):
        heights = np.concatenate(
            [[0.0], *(p[1:].ravel() for (q, _), p in paths.items() if q == problem)]
        )
        low, high = min(np.nanmin(heights), _height(-1)), max(np.nanmax(heights), _height(1))
        for column, panel in zip(columns, axes[row], strict=True):
            for solver in column.solvers:
                if (problem, solver) in paths:
                    x, value, bound = paths[problem, solver]
                    style = {"where": "post", "markevery": [-1], **look(campaign, solver)}
                    panel.step(x, bound, linewidth=0.9, mfc="white", **style)
                    panel.step(x, value, **style)
            set_ticks(panel.xaxis, decade_ticks(first, last, sheet.most_ticks(len(columns))))
            set_ticks(panel.yaxis, _ticks(low, high))
            margin, edge = 0.07 * (high - low), 0.04 * (last - first)
            panel.set(xlim=(first - edge, last + edge), ylim=(low - margin, high + margin))
        room = int((figure.get_figwidth() - sheet.left - 0.1) * CHARACTERS_PER_INCH)
        name = wrapped(runs.name[runs.problem == problem].iloc[0], room, most_lines=1)
        axes[row, 0].text(0, 1.03, name, transform=axes[row, 0].transAxes)
        axes[row, 0].set_ylabel("from best (%)")
    for panel in axes[-1]:
        panel.set_xlabel("time (s)")
    return [Plot("progress", "Value and bound over time", NOTE, figure, remark)]


def _path(run: Any) -> Floats:
    """Rows of log time, and the heights of value and bound, carried on to the run's end."""
    points = np.array([*run.trace, (run.seconds, *run.trace[-1][1:])], dtype=float).T
    percent = 100 * (points[1:] - run.best) / run.tolerance.scale(run.best)
    seconds = np.maximum.accumulate(np.maximum(points[0], SHORTEST_TIME))
    return np.vstack([np.log10(seconds), _height(percent)])


def _height(percent: Any) -> Any:
    return np.arcsinh(2 * percent)


def _ticks(low: float, high: float) -> dict[float, str]:
    largest = math.ceil(math.log10(math.sinh(max(-low, high))))
    ticks = {0.0: "0"}
    for exponent in range(largest + 1):
        for sign, mark in ((1, "+"), (-1, "\N{MINUS SIGN}")):
            height = _height(sign * 10.0**exponent)
            is_clear = all(abs(height - other) > TICK_SPACING * (high - low) for other in ticks)
            if low <= height <= high and is_clear:
                ticks[height] = mark + (f"{10**exponent}" if exponent < 5 else f"1e{exponent}")
    return ticks
