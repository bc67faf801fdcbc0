"""The performance profile of Dolan and Moré (2002)."""

import math

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.plots.canvas import Plot, decade_ticks, set_ticks
from reports.plots.steps import Steps, contestants, draw_steps, solved_runs

NOTE = (
    "The share of the ranking's instances that a method solves within a factor of the fastest run "
    "on each. The virtual best is that fastest run. Any grey curves are other panels' methods."
)


def profile_curves(runs: pd.DataFrame) -> tuple[dict[str, Steps], Steps]:
    """Percent of instances against time ratio, for each method and for the virtual best."""
    solved, percent = solved_runs(runs), 100 / runs.problem.nunique()
    curves = {}
    for solver in contestants(runs):
        own = solved[solved.solver == solver]
        curves[solver] = Steps.of(own.time / own.fastest, percent * own.weight)
    best = Steps.of(pd.Series([1.0]), pd.Series([percent * solved.problem.nunique()]))
    return curves, best


def profile(campaign: Campaign) -> list[Plot]:
    if not campaign.contests or not campaign.contests[0].solved.any():
        return []
    curves, best = profile_curves(campaign.contests[0])
    if len(curves) < 2:
        return []
    # The curves run on beyond their last step, so that it shows.
    end = max(1, math.log10(1.5 * max(steps.x.max(initial=1) for steps in curves.values())))
    figure, panels = draw_steps(campaign, curves, best, 0, end)
    for panel in panels:
        set_ticks(panel.xaxis, decade_ticks(0, math.floor(end), most=5))
        panel.set(xlabel="time over the fastest", ylim=(-3, 103), yticks=range(0, 101, 25))
    panels[0].set_ylabel("instances solved (%)")
    return [Plot("profile", "Performance profile", NOTE, figure)]
