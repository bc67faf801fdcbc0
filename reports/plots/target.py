"""The distribution of the heuristics' time to the best known value."""

import math

import numpy as np
import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.limits import SHORTEST_TIME
from reports.analysis.seeds import heuristic_contests
from reports.notices import scope
from reports.plots.canvas import Plot, remarks
from reports.plots.sheet import Sheet
from reports.plots.steps import Steps, draw_steps, log_axis, log_start
from reports.plots.style import look

NOTE = (
    "The share of a heuristic's runs that have reached the best known value by each time. Every "
    "instance weighs the same, and a curve ends at its success rate."
)


def target_curves(runs: pd.DataFrame) -> dict[str, Steps]:
    """Percent of runs against seconds, for each method that ever reached the target."""
    percent = 100 / runs.problem.nunique()
    return {
        str(solver): Steps.of(own.reached.clip(lower=SHORTEST_TIME), percent * own.weight)
        for solver, own in runs[np.isfinite(runs.reached)].groupby("solver")
    }


def time_to_target(campaign: Campaign, width: float | None = None) -> list[Plot]:
    contests = heuristic_contests(campaign)
    if not contests or not (curves := target_curves(runs := contests[0])):
        return []
    if len(runs) == runs.label.nunique():  # one run each makes no distribution
        return []
    times = np.concatenate([steps.x for steps in curves.values()])
    end = math.log10(2 * times.max())
    start = log_start(times.min(), end)
    solvers, sheet = campaign.in_order(curves), Sheet(width, left=0.6, height=2.1)
    legend = [(solver, look(campaign, solver)) for solver in solvers]
    remark = remarks({"Never reached it": campaign.in_order(set(runs.solver) - set(curves))})
    figure, ((panel,),) = sheet.grid(1, [""], [legend], remark)
    draw_steps(
        panel, campaign, {solver: curves[solver].path(start, end) for solver in solvers}, 100
    )
    log_axis(panel, start, end, sheet.most_ticks(1))
    panel.set(xlabel="time to the best known value (s)", ylabel="runs (%)")
    panel.set(ylim=(-3, 103), yticks=range(0, 101, 25))
    return [Plot("time-to-target", f"Time to target {scope(runs, campaign)}", NOTE, figure, remark)]
