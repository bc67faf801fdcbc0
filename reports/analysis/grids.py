"""Find the options that a campaign varied, as `tabu:tenure={5,10,20}` does, and their effect."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pandas as pd

from ksubgraph.core.phrases import counted
from reports.analysis.averages import SHIFT, unshifted
from reports.analysis.campaign import Campaign
from reports.analysis.contests import contests
from reports.analysis.scores import (
    DISTANCE,
    FINAL_GAP,
    TIME_TO_PROOF,
    TIME_TO_TARGET,
    Criterion,
    scores,
)
from reports.analysis.specs import Settings, in_order

DEFAULT = "default"


class Grid(NamedTuple):
    """`points` has a row for each `solver`, with its `value` of the option and its mean by each
    criterion. Rows that agree in all else share a `curve`."""

    method: str
    option: str
    criteria: tuple[Criterion, Criterion]
    instances: int
    points: pd.DataFrame

    @property
    def title(self) -> str:
        return f"{self.method} against its option {self.option}"

    @property
    def note(self) -> str:
        return (
            f"Means over the {counted(self.instances, 'instance')} that all of these ran, at the "
            f"ranking's limit. Times are geometric means shifted by {SHIFT:g} s, in which a run "
            "that did not get there counts as the limit. A gap is left out if a run has none."
        )


def grids(campaign: Campaign) -> list[Grid]:
    """One for each option of which two values were stated, with all else the same."""
    found: dict[tuple[str, str], list[tuple[str, str, str]]] = defaultdict(list)
    methods = _methods(campaign.levelled)
    varied = {(s.name, option) for s, _ in methods.values() for option in s.options}
    for name, option in sorted(varied):
        for solver, (settings, ending) in methods.items():
            if settings.name == name:
                others = (f"{k}={v}" for k, v in sorted(settings.options.items()) if k != option)
                curve = ":".join([name, *others]) + ending
                found[name, option].append((solver, curve, settings.options.get(option, DEFAULT)))
    made = (_grid(campaign, name, option, rows) for (name, option), rows in found.items())
    return [grid for grid in made if grid]


def _methods(runs: pd.DataFrame) -> dict[str, tuple[Settings, str]]:
    """Each one's options and its set-up. Only the SPEC as typed shows a default's value."""
    methods: dict[str, tuple[Settings, str]] = {}
    for run in runs.drop_duplicates(["solver", "method"]).to_dict("records"):
        ending = run["unrenamed"].removeprefix(run["spec"])
        settings, _ = methods.setdefault(run["solver"], (Settings.of(run["spec"]), ending))
        for option, value in Settings.of(run["method"]).options.items():
            settings.options.setdefault(option, value)
    return methods


def _grid(
    campaign: Campaign, name: str, option: str, rows: list[tuple[str, str, str]]
) -> Grid | None:
    points = _on_curves(pd.DataFrame(rows, columns=["solver", "curve", "value"]))
    runs = campaign.levelled[campaign.levelled.solver.isin(points.solver)]
    if points.empty or not (shared := contests(runs)):
        return None
    runs = shared[-1]
    points = _on_curves(points[points.solver.isin(runs.solver)])
    if points.empty:
        return None
    is_heuristic = (runs.kind == "heuristic").all()
    criteria = (DISTANCE, TIME_TO_TARGET) if is_heuristic else (TIME_TO_PROOF, FINAL_GAP)
    for criterion in criteria:
        table = scores(runs, criterion)
        means = table.replace(np.inf, np.nan).mean(skipna=False)
        means = points.solver.map(means)
        points = points.assign(**{criterion.name: unshifted(means) if criterion.is_time else means})
    order = sorted(points.index, key=lambda row: in_order(points.value[row]))
    return Grid(name, option, criteria, runs.problem.nunique(), points.loc[order])


def _on_curves(points: pd.DataFrame) -> pd.DataFrame:
    stated = (points.value != DEFAULT).groupby(points.curve).transform("sum")
    return points[stated > 1]
