"""Each heuristic's distance from the best known value, and its time to reach it, by instance."""

import numpy as np
from matplotlib.axes import Axes

from reports.analysis.campaign import Campaign
from reports.analysis.limits import SHORTEST_TIME
from reports.analysis.seeds import heuristic_runs, over_seeds
from reports.plots.canvas import Plot, set_ticks, spaced
from reports.plots.scale import Scale
from reports.plots.sheet import CHARACTERS_PER_INCH, FULL_WIDTH, Sheet, shortened
from reports.plots.style import BAND_GREY, look, markers_of

# Each instance is a line with its name, and this many fill a page.
MOST_INSTANCES = 45
# The share of the width that the names may take.
NAMES_SHARE = 0.45
# In inches. In a narrower panel, too few labels fit side by side to show that the scale is uneven.
NARROW = 1.6
DISTANCES = ["best_seed_percent", "mean_percent", "worst_seed_percent"]
TIMES = ["fastest_seed_seconds", "median_seconds", "slowest_seed_seconds"]


def heuristics_plot(campaign: Campaign, width: float | None = None) -> list[Plot]:
    runs = heuristic_runs(campaign)
    rows = over_seeds(runs[runs.status != "unsupported"])
    if rows.empty:
        return []
    note = (
        "At the ranking's limit. Markers are the mean distance and the median time over seeds, and "
        "bars run from the best seed to the worst."
    )
    difficulty = rows.groupby("problem").mean_percent.mean()
    problems = sorted(difficulty.nlargest(MOST_INSTANCES).index)
    if len(problems) < len(difficulty):
        note += (
            f" Of {len(difficulty):,} instances, these are where the heuristics are farthest off."
        )
    rows = rows[rows.problem.isin(problems)].copy()
    rows[TIMES] = rows[TIMES].clip(lower=SHORTEST_TIME)
    names = dict(zip(rows.problem, rows.name, strict=True))
    longest = int(NAMES_SHARE * (width or FULL_WIDTH) * CHARACTERS_PER_INCH)
    labels = shortened([names[problem] for problem in problems], longest)
    solvers = campaign.in_order(rows.solver.unique())
    sheet = Sheet(
        width,
        left=0.15 + max(map(len, labels)) / CHARACTERS_PER_INCH,
        height=max(0.8, len(problems) * (0.1 + 0.03 * min(len(solvers), 6))),
    )
    legend = [(solver, markers_of(look(campaign, solver))) for solver in solvers]
    figure, axes = sheet.grid(1, ["from best known (%)", "time to reach it (s)"], [legend])
    for panel, keys in zip(axes[0], (DISTANCES, TIMES), strict=True):
        scale = Scale.of(rows[keys], "never")
        for place, solver in enumerate(solvers):
            own, style = rows[rows.solver == solver], look(campaign, solver)
            y = np.searchsorted(problems, own.problem) + 0.7 * ((place + 0.5) / len(solvers) - 0.5)
            low, middle, high = scale.place(own[keys]).T
            panel.hlines(y, low, high, color=style["color"], linewidth=0.9, gid=style["gid"])
            panel.plot(middle, y, markersize=4, **markers_of(style))
        if scale.lacking:
            panel.axvspan(*scale.band, color=BAND_GREY, linewidth=0, zorder=0)
        _label_scale(panel, scale, sheet.panel_width(2))
        set_ticks(panel.yaxis, dict(enumerate(labels)))
        panel.set(xlim=scale.limits, ylim=(len(problems) - 0.5, -0.5))
    return [Plot("heuristics", "Heuristics on each instance", note, figure)]


def _label_scale(panel: Axes, scale: Scale, inches: float) -> None:
    if inches < NARROW:
        panel.tick_params(axis="x", labelrotation=90)
        set_ticks(panel.xaxis, scale.ticks(most=4))
        return
    character = np.ptp(scale.limits) / (inches * CHARACTERS_PER_INCH)
    # The ends come first, so that 0 and "never" are kept.
    *others, last = sorted(scale.ticks().items())
    set_ticks(panel.xaxis, spaced([last, *others], character))
