"""The cactus plot: how many instances each method solves within a time."""

import math

import pandas as pd
from matplotlib.ticker import MaxNLocator

from reports.analysis.campaign import Campaign
from reports.plots.canvas import Plot, decade_ticks, decades, set_ticks
from reports.plots.steps import Steps, contestants, draw_steps, solved_runs

NOTE = (
    "How many of the ranking's instances a method solves if each run gets this time. Curves end at "
    "the limit. The virtual best takes the fastest run on each instance."
)


def cactus_curves(runs: pd.DataFrame) -> tuple[dict[str, Steps], Steps]:
    """Instances against seconds, for each method and for the virtual best."""
    solved = solved_runs(runs)
    curves = {}
    for solver in contestants(runs):
        own = solved[solved.solver == solver]
        curves[solver] = Steps.of(own.time, own.weight)
    fastest = solved.drop_duplicates("problem").fastest
    return curves, Steps.of(fastest, pd.Series(1.0, index=fastest.index))


def cactus(campaign: Campaign) -> list[Plot]:
    if not campaign.contests or not campaign.contests[0].solved.any():
        return []
    runs = campaign.contests[0]
    curves, best = cactus_curves(runs)
    longest = max(best.x.max(), runs.time.max(), campaign.limit if campaign.limit < math.inf else 0)
    first, _ = decades(min(best.x.min(), longest / 10), longest)
    end = math.log10(longest)
    figure, panels = draw_steps(campaign, curves, best, first, end)
    instances = runs.problem.nunique()
    counts = MaxNLocator(5, steps=[1, 2, 5, 10], integer=True).tick_values(0, instances)
    for panel in panels:
        set_ticks(panel.xaxis, decade_ticks(first, math.floor(end), most=5))
        set_ticks(panel.yaxis, {y: f"{y:,.0f}" for y in counts if 0 <= y <= instances})
        panel.set(xlabel="time (s)", ylim=(-0.03 * instances, 1.03 * instances))
    panels[0].set_ylabel(f"instances solved, of {instances:,}")
    return [Plot("cactus", "Instances solved against time", NOTE, figure)]
