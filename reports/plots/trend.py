"""Time or a gap against n, density or k/n: a row for each weight family, a column for methods."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from reports.analysis.campaign import Campaign
from reports.analysis.limits import SHORTEST_TIME
from reports.analysis.trends import ROOT_GAP, TIME, Axis, Measure, on_curves
from reports.plots.canvas import Plot, remarks, set_ticks, spaced
from reports.plots.scale import Scale
from reports.plots.sheet import CHARACTERS_PER_INCH, Sheet, wrapped
from reports.plots.style import BAND_GREY, Look, line_of, look, markers_of, panels
from reports.text import spanned

# Points at zero or in the band are set this share of the axis apart, so that all of them show.
DODGE = 0.022
# Gaps of fewer percent are drawn with zero, or they would squeeze the others into a corner.
LEAST_GAP = 0.1


def trend_plot(
    campaign: Campaign, width: float | None, points: pd.DataFrame, measure: Measure, axis: Axis
) -> list[Plot]:
    flat = ~on_curves(points)
    left_out, points = points.category[flat].unique(), points[~flat]
    shown = np.isfinite(points.y).groupby([points.category, points.solver]).transform("any")
    remark, points = _absent(campaign, points, shown, measure), points[shown]
    if measure is TIME:
        points = points.assign(y=points.y.clip(lower=SHORTEST_TIME))
    sheet = Sheet(width)
    columns = panels(campaign, set(points.solver), sheet.most_columns)
    categories = list(points.category.unique())
    several = campaign.runs.category.nunique() > 1
    legends = [[(solver, look(campaign, solver)) for solver in c.solvers] for c in columns]
    figure, axes = sheet.grid(len(categories), [c.title for c in columns], legends, remark)
    stopped = campaign.timed.time_limit[campaign.timed.status == "time_limit"]
    limits = sorted(set(stopped) - {math.inf}) if measure is TIME else []
    scale = Scale.of([*points.y, *limits], measure.lacking, 0 if measure is TIME else LEAST_GAP)
    # Sizes that span orders of magnitude would crowd the left end of an even axis.
    logarithmic = points.x.min() > 0 and points.x.max() > 20 * points.x.min()
    points = points.assign(x=np.log(points.x) if logarithmic else points.x).sort_values("x")
    low, span = points.x.min(), points.x.max() - points.x.min() or 1
    character = span * 1.24 / (sheet.panel_width(len(columns)) * CHARACTERS_PER_INCH)
    ticks = spaced(dict(zip(points.x, points.x_label, strict=True)).items(), character)
    curves = dict(list(points.groupby(["category", "solver"])))

    for (row, column), panel in np.ndenumerate(axes):
        solvers = columns[column].solvers
        for place, solver in enumerate(solvers):
            if (curve := curves.get((categories[row], solver))) is not None:
                dodge = min(DODGE, 0.2 / len(solvers)) * span * (place - (len(solvers) - 1) / 2)
                _draw_curve(panel, curve, scale, dodge, look(campaign, solver))
        if scale.lacking:
            panel.axhspan(*scale.band, color=BAND_GREY, linewidth=0)
        for limit in limits:
            panel.axhline(math.log10(limit), color="grey", linewidth=0.6)
        set_ticks(panel.xaxis, ticks)
        set_ticks(panel.yaxis, scale.ticks())
        panel.set(xlim=(low - 0.12 * span, low + 1.12 * span), ylim=scale.limits)
        if column == 0:
            category = wrapped(categories[row], 24, most_lines=1) + "\n"
            panel.set_ylabel(f"{category * several}{measure.title.lower()} ({measure.unit})")
        if row == len(categories) - 1:
            panel.set_xlabel(axis.title)

    note = (
        f"Each point is the median {measure.meaning}, over the instances that the methods there "
        f"share: {spanned(points.instances)}. It is hollow if one of them is "
        f"{'without one' if measure is ROOT_GAP else 'unsolved'} or unsupported."
    )
    if scale.lacking:
        note += " It is in the grey band if half or more have none."
    if limits:
        note += " A grey line is a time limit."
    if len(left_out):
        note += (
            f" With a single value on this axis, and so only in the table: {'; '.join(left_out)}."
        )
    name = f"{measure.name}-by-{axis.name}"
    return [Plot(name, f"{measure.title} against {axis.title}", note, figure, remark)]


def _draw_curve(panel: Axes, curve: pd.DataFrame, scale: Scale, dodge: float, style: Look) -> None:
    y, lacking = scale.place(curve.y), np.isinf(curve.y.to_numpy())
    x = curve.x.to_numpy() + dodge * (lacking | (y < scale.first))
    whole = (curve.complete == curve.instances).to_numpy()
    if lacking.any():
        panel.plot(x, y, linewidth=0.5, alpha=0.4, **line_of(style))
    panel.plot(x, np.where(lacking, np.nan, y), **line_of(style))
    for chosen, face in ((whole, style["color"]), (~whole, "white")):
        if chosen.any():
            panel.plot(x[chosen], y[chosen], mfc=face, **markers_of(style))


def _absent(campaign: Campaign, points: pd.DataFrame, shown: pd.Series, measure: Measure) -> str:
    """Name the methods whose every point would be in the band: in all rows, or in one."""
    heading = f"Mostly {measure.lacking} at every point"
    nowhere = set(points.solver) - set(points.solver[shown])
    named = {heading: campaign.in_order(nowhere)}
    for category, hidden in points[~shown].groupby("category", sort=False):
        start = "Likewise" if nowhere else heading
        named[f"{start}, for {category}"] = campaign.in_order(set(hidden.solver) - nowhere)
    return remarks(named)
