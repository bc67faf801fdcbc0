"""A measure against an axis: the numbers of a plot, or its stand-in if the axis has one value."""

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.trends import ROOT_GAP, Axis, Measure
from reports.tables.table import METHOD, Column, Table
from reports.text import count, rounded


def trend_table(campaign: Campaign, points: pd.DataFrame, measure: Measure, axis: Axis) -> Table:
    rows = points.assign(
        weights=points.category,
        method=points.solver,
        median=points.y,
        category=pd.factorize(points.category)[0],
        solver=points.solver.map(campaign.order),
        **{f"{axis.name}_group": points.x_label},
    ).sort_values(["category", "x", "solver"])
    columns = (
        Column("weights", "Weights"),
        Column(f"{axis.name}_group", axis.title),
        METHOD,
        Column(
            "complete", "With a bound" if measure is ROOT_GAP else "Solved", count, of="instances"
        ),
        Column("median", f"{measure.title} ({measure.unit})", rounded),
    )
    note = (
        f"The median {measure.meaning}, over the instances that the methods in a group share. It "
        "is none unless most of the runs have one."
    )
    title = f"{measure.title} by {axis.title}"
    return Table(f"{measure.name}-by-{axis.name}", title, note, columns, rows)
