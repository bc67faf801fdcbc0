"""How time and gaps vary with n, density and k/n: the numbers behind those plots and tables."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.contests import on_shared_instances, provers


class Measure(NamedTuple):
    """`lacking` says what is true of a run that has no such number."""

    name: str
    title: str
    unit: str
    lacking: str
    meaning: str


class Axis(NamedTuple):
    name: str
    title: str
    column: str
    label_column: str


TIME = Measure("time", "Time", "s", "unsolved", "time to a proof, under each run's own limit")
GAP = Measure(
    "gap", "Final gap", "%", "undefined", "gap between a run's value and bound, at its own limit"
)
ROOT_GAP = Measure(
    "root-gap", "Root gap", "%", "no bound", "gap between the root bound and the best known value"
)
MEASURES = (TIME, GAP, ROOT_GAP)
AXES = (
    Axis("n", "n", "n", "n"),
    Axis("density", "density (%)", "d", "d_label"),
    Axis("k", "k/n (%)", "share", "share_label"),
)


def measured(campaign: Campaign, measure: Measure) -> pd.DataFrame:
    """The runs that a measure applies to, with it as `y`: infinite for a run that lacks it.

    A run is `complete` if it did what it was for: it proved the optimum, or gave its root bound.
    """
    runs = campaign.roots if measure is ROOT_GAP else campaign.timed
    runs = runs[runs.solver.isin(runs.solver[runs.status != "unsupported"])]
    runs = runs.assign(label=runs.solver)
    if measure is ROOT_GAP:
        return runs.assign(y=100 * runs.root_gap, complete=np.isfinite(runs.root_gap))
    runs = runs[runs.solver.isin(provers(runs))]
    y = runs.time.where(runs.solved, np.inf) if measure is TIME else 100 * runs.gap
    return runs.assign(y=y, complete=runs.solved)


def varies(runs: pd.DataFrame, axis: Axis) -> bool:
    """Whether there is a curve to draw, for any one weight family."""
    return runs.groupby("category")[axis.column].nunique().max() > 1


def on_curves(points: pd.DataFrame) -> pd.Series:
    """Which points of a `trend` can be drawn: those of a category with more than one `x`."""
    return points.groupby("category").x.transform("nunique") > 1


def trend(runs: pd.DataFrame, axis: Axis) -> pd.DataFrame:
    """For each category, method and `x`, the median over instances of the median over seeds.

    The methods at one point have the same `instances`, and `complete` counts those on which every
    run is so. A run that lacks the measure is the worst of all, so a median is infinite unless most
    have it.
    """
    runs = on_shared_instances(runs, ["category", axis.column])
    runs = runs[["category", "solver", "problem", "y", "complete"]].assign(
        x=runs[axis.column], x_label=runs[axis.label_column].astype(str)
    )
    point = ["category", "x", "x_label"]
    instances = runs.groupby([*point, "solver", "problem"], sort=False).agg(
        y=("y", "median"), complete=("complete", "all")
    )
    points = instances.groupby([*point, "solver"], sort=False).agg(
        y=("y", "median"), instances=("y", "size"), complete=("complete", "sum")
    )
    return points.reset_index()
