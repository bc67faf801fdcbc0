"""The opening figure: instances proved against time, continued by the final gap."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from reports.analysis.campaign import Campaign
from reports.notices import scope
from reports.plots.canvas import Plot, remarks, set_ticks
from reports.plots.sheet import Sheet
from reports.plots.steps import (
    VIRTUAL_BEST,
    Steps,
    draw_steps,
    log_axis,
    log_start,
    risen,
    solved_runs,
)
from reports.plots.style import look

# Smaller gaps, in percent, are drawn at this one, and larger ones are beyond the axis.
LEAST_GAP, GREATEST_GAP = 0.01, 1e4
TIME_NOTE = "By time: how many instances a method proves within it."
GAP_NOTE = "By gap: how many it has proved at the limit, or left with no larger a gap."
ADVICE = "Higher and further left is better. An instance's seeds share its weight of 1."


def cactus_curves(runs: pd.DataFrame) -> tuple[dict[str, Steps], Steps]:
    """Instances against seconds, for each method that proved one and for the virtual best."""
    solved = solved_runs(runs)
    curves = {str(name): Steps.of(own.time, own.weight) for name, own in solved.groupby("solver")}
    fastest = solved.drop_duplicates("problem").fastest
    return curves, Steps.of(fastest, pd.Series(1.0, index=fastest.index))


def gap_curves(runs: pd.DataFrame) -> dict[str, Steps]:
    """Unproved instances against the gap in percent, for each method that left one with a gap."""
    runs = runs[~runs.solved & np.isfinite(runs.gap)]
    return {
        str(name): Steps.of((100 * own.gap).clip(lower=LEAST_GAP), own.weight)
        for name, own in runs.groupby("solver")
    }


def cactus(campaign: Campaign, width: float | None = None) -> list[Plot]:
    """One for each ranking in which a method has a bound to show."""
    names = ("cactus", "cactus-of-all")
    return [
        _plot(campaign, name, runs, list(rows.method), width)
        for name, runs, rows in zip(names, campaign.contests, campaign.standings, strict=False)
        if np.isfinite(runs.gap).any()
    ]


def _plot(
    campaign: Campaign, name: str, runs: pd.DataFrame, ranked: list[str], width: float | None
) -> Plot:
    (times, best), gaps = cactus_curves(runs), gap_curves(runs)
    drawn = [solver for solver in ranked if solver in times or solver in gaps]
    legend = [(solver, look(campaign, solver)) for solver in drawn]
    legend += [("virtual best", VIRTUAL_BEST)] * (len(times) > 1)
    remark = remarks(
        {
            "No proof": [solver for solver in drawn if solver not in times],
            "No gap to draw": [solver for solver in ranked if solver not in drawn],
        }
    )
    sheet, columns = Sheet(width, left=0.6, height=2.4, between=0.2), bool(times) + bool(gaps)
    figure, (panels,) = sheet.grid(1, [""] * columns, [legend], remark)
    if times:
        _draw_times(panels[0], campaign, runs, times, best, sheet.most_ticks(columns))
    if gaps:
        _draw_gaps(panels[-1], campaign, runs, times, gaps, sheet.most_ticks(columns))
    instances = runs.problem.nunique()
    counts = MaxNLocator(5, steps=[1, 2, 5, 10], integer=True).tick_values(0, instances)
    for panel in panels:
        set_ticks(panel.yaxis, {y: f"{y:,.0f}" for y in counts if 0 <= y <= instances})
        panel.set_ylim(-0.03 * instances, 1.03 * instances)
    panels[0].set_ylabel(f"instances, of {instances:,}")
    notes = [TIME_NOTE] * bool(times) + [GAP_NOTE] * bool(gaps) + [ADVICE]
    notes += ["The virtual best takes the fastest run on each instance."] * (len(times) > 1)
    what = ", then ".join(["proofs against time"] * bool(times) + ["final gaps"] * bool(gaps))
    title = f"{what.capitalize()}, {scope(runs, campaign)}"
    return Plot(name, title, " ".join(notes), figure, remark)


def _draw_times(
    panel: Axes,
    campaign: Campaign,
    runs: pd.DataFrame,
    curves: dict[str, Steps],
    best: Steps,
    most_ticks: int,
) -> None:
    longest = max(best.x.max(), runs.time.max(), campaign.limit if campaign.limit < math.inf else 0)
    end = math.log10(longest)
    start = log_start(best.x.min(), end)
    if len(curves) > 1:
        panel.step(*risen(*best.path(start, end)), where="post", zorder=1, **VIRTUAL_BEST)
    paths = {solver: steps.path(start, end) for solver, steps in curves.items()}
    draw_steps(panel, campaign, paths, runs.problem.nunique())
    log_axis(panel, start, end, most_ticks)
    panel.set_xlabel("time to a proof (s)")


def _draw_gaps(
    panel: Axes,
    campaign: Campaign,
    runs: pd.DataFrame,
    times: dict[str, Steps],
    gaps: dict[str, Steps],
    most_ticks: int,
) -> None:
    """Each curve goes on from where its proofs ended."""
    every = np.concatenate([steps.x for steps in gaps.values()]).clip(max=GREATEST_GAP)
    end = math.log10(1.3 * every.max())
    start = log_start(every.min(), end)
    paths = {
        solver: gaps.get(solver, Steps(np.empty(0), np.empty(0))).path(
            start, end, times[solver].y[-1] if solver in times else 0
        )
        for solver in campaign.in_order({*times, *gaps})
    }
    draw_steps(panel, campaign, paths, runs.problem.nunique())
    log_axis(panel, start, end, most_ticks)
    panel.set_xlabel("final gap (%)")
