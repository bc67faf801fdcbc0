"""A method's result against one of its options, with a curve for each setting of the others."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from reports.analysis.campaign import Campaign
from reports.analysis.grids import Grid
from reports.plots.canvas import Plot, set_ticks, spaced
from reports.plots.sheet import CHARACTERS_PER_INCH, Sheet, wrapped
from reports.plots.style import nth_look

LONGEST_VALUE = 12


def grid_plot(campaign: Campaign, width: float | None, grid: Grid, name: str) -> list[Plot]:
    points = grid.points
    values, curves = list(points.value.unique()), list(points.curve.unique())
    criteria = [c for c in grid.criteria if (points[c.name].dropna() != 0).any()] or grid.criteria
    legend = [(curve, nth_look(place)) for place, curve in enumerate(curves)]
    sheet = Sheet(width, height=1.5)
    figure, axes = sheet.grid(len(criteria), [""], [legend * (curves != [grid.method])])
    labels = {x: wrapped(value, LONGEST_VALUE, most_lines=1) for x, value in enumerate(values)}
    character = len(values) / (sheet.panel_width(1) * CHARACTERS_PER_INCH)
    for criterion, panel in zip(criteria, axes[:, 0], strict=True):
        for curve, style in legend:
            own = points[points.curve == curve]
            panel.plot([values.index(value) for value in own.value], own[criterion.name], **style)
        top = 1.1 * np.nan_to_num(points[criterion.name].max()) or 1
        marks = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, top)
        set_ticks(panel.yaxis, {y: f"{y:.3g}" for y in marks if 0 <= y <= top})
        set_ticks(panel.xaxis, spaced(labels.items(), character))
        panel.set(xlim=(-0.5, len(values) - 0.5), ylim=(-0.04 * top, top))
        panel.set_ylabel(wrapped(f"{criterion.title} ({criterion.unit})", 22))
    axes[-1, 0].set_xlabel(wrapped(grid.option, 30, most_lines=1))
    return [Plot(name, grid.title, grid.note, figure)]
