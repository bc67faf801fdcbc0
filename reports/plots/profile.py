"""The performance profile of Dolan and Moré (2002)."""

import math

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.notices import scope
from reports.plots.canvas import Plot, remarks
from reports.plots.sheet import Sheet
from reports.plots.steps import VIRTUAL_BEST, Steps, draw_steps, log_axis, solved_runs, unproving
from reports.plots.style import look, panels

NOTE = (
    "The share of the instances that a method solves within a factor of the fastest run on each. "
    "The virtual best is that fastest run."
)


def profile_curves(runs: pd.DataFrame) -> tuple[dict[str, Steps], Steps]:
    """Percent of instances against time ratio, for each method that solved one, and the best."""
    solved, percent = solved_runs(runs), 100 / runs.problem.nunique()
    curves = {
        str(solver): Steps.of(own.time / own.fastest, percent * own.weight)
        for solver, own in solved.groupby("solver")
    }
    best = Steps.of(pd.Series([1.0]), pd.Series([percent * solved.problem.nunique()]))
    return curves, best


def profile(campaign: Campaign, width: float | None = None) -> list[Plot]:
    if not campaign.contests:
        return []
    runs = campaign.contests[0]
    curves, best = profile_curves(runs)
    if len(curves) < 2:
        return []
    # The curves run on beyond their last step, so that it shows.
    end = max(1, math.log10(1.5 * max(steps.x.max() for steps in curves.values())))
    sheet = Sheet(width, left=0.6, height=2.1)
    columns = panels(campaign, curves, sheet.most_columns)
    legends = [[(solver, look(campaign, solver)) for solver in c.solvers] for c in columns]
    legends[-1].append(("virtual best", VIRTUAL_BEST))
    remark = remarks({"No proof": unproving(campaign, runs, curves)})
    figure, (axes,) = sheet.grid(1, [column.title for column in columns], legends, remark)
    for column, panel in zip(columns, axes, strict=True):
        panel.plot([0, end], [best.y[0]] * 2, zorder=1, **VIRTUAL_BEST)
        paths = {solver: curves[solver].path(0, end) for solver in column.solvers}
        draw_steps(panel, campaign, paths, 100)
        log_axis(panel, 0, end, sheet.most_ticks(len(axes)))
        panel.set(xlabel="time over the fastest", ylim=(-3, 103), yticks=range(0, 101, 25))
    axes[0].set_ylabel("instances solved (%)")
    return [Plot("profile", f"Performance profile {scope(runs, campaign)}", NOTE, figure, remark)]
