"""Time or a gap against n, density or k/n: a row for each weight family, a column for methods."""

import math

import numpy as np
import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.limits import SHORTEST_TIME
from reports.analysis.trends import ROOT_GAP, TIME, Axis, Measure, on_curves
from reports.plots.canvas import CHARACTERS_PER_INCH, Plot, grid, set_ticks, wrapped
from reports.plots.scale import Scale
from reports.plots.style import BAND_GREY, look, panels
from reports.text import spanned

# Points at zero or in the band are set this share of the axis apart, so that all of them show.
DODGE = 0.022
# Gaps of fewer percent are drawn with zero, or they would squeeze the others into a corner.
LEAST_GAP = 0.1


def trend_plot(
    campaign: Campaign, points: pd.DataFrame, measure: Measure, axis: Axis
) -> list[Plot]:
    flat = ~on_curves(points)
    left_out, points = points.category[flat].unique(), points[~flat]
    if measure is TIME:
        points = points.assign(y=points.y.clip(lower=SHORTEST_TIME))
    columns = panels(campaign, set(points.solver))
    categories = list(points.category.unique())
    legends = [[(solver, look(campaign, solver)) for solver in c.solvers] for c in columns]
    figure, axes = grid(len(categories), [column.title for column in columns], legends)
    stopped = campaign.timed.time_limit[campaign.timed.status == "time_limit"]
    limits = sorted(set(stopped) - {math.inf}) if measure is TIME else []
    scale = Scale.of([*points.y, *limits], measure.lacking, 0 if measure is TIME else LEAST_GAP)
    # Sizes that span orders of magnitude would crowd the left end of an even axis.
    logarithmic = points.x.min() > 0 and points.x.max() > 20 * points.x.min()
    points = points.assign(x=np.log(points.x) if logarithmic else points.x).sort_values("x")
    low, span = points.x.min(), points.x.max() - points.x.min()
    inches = axes[0, 0].get_position().width * figure.get_figwidth()
    ticks = _ticks(points, span * 1.24 / (inches * CHARACTERS_PER_INCH))
    curves = dict(list(points.groupby(["category", "solver"])))

    for (row, column), panel in np.ndenumerate(axes):
        solvers = columns[column].solvers
        for place, solver in enumerate(solvers):
            if (curve := curves.get((categories[row], solver))) is None:
                continue
            dodge = DODGE * span * (place - (len(solvers) - 1) / 2)
            y, style = scale.place(curve.y), look(campaign, solver)
            x = curve.x.to_numpy() + dodge * (np.isinf(curve.y.to_numpy()) | (y < scale.first))
            whole = (curve.complete == curve.instances).to_numpy()
            panel.plot(x, y, color=style["color"], linestyle=":", linewidth=0.7)
            panel.plot(x, np.where(np.isfinite(curve.y), y, np.nan), color=style["color"])
            for chosen, face in ((whole, style["color"]), (~whole, "white")):
                if chosen.any():
                    panel.plot(x[chosen], y[chosen], linestyle="", mfc=face, zorder=3, **style)
        if scale.lacking:
            panel.axhspan(*scale.band, color=BAND_GREY, linewidth=0)
        for limit in limits:
            panel.axhline(math.log10(limit), color="grey", linestyle="--", linewidth=0.6)
        set_ticks(panel.xaxis, ticks)
        set_ticks(panel.yaxis, scale.ticks())
        panel.set(xlim=(low - 0.12 * span, low + 1.12 * span), ylim=scale.limits)
        if column == 0:
            panel.set_ylabel(
                f"{wrapped(categories[row], 24)}\n{measure.title.lower()} ({measure.unit})"
            )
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
        note += " A dashed line is a time limit."
    if len(left_out):
        note += (
            f" With a single value on this axis, and so only in the table: {'; '.join(left_out)}."
        )
    name = f"{measure.name}-by-{axis.name}"
    return [Plot(name, f"{measure.title} against {axis.title}", note, figure)]


def _ticks(points: pd.DataFrame, character: float) -> dict[float, str]:
    """The groups' own labels, less those that would run into the one before."""
    ticks, free = {}, -math.inf
    for x, label in points[["x", "x_label"]].drop_duplicates().itertuples(index=False):
        half = character * (len(label) + 1) / 2
        if x - half >= free:
            ticks[x], free = label, x + half
    return ticks
