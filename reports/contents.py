"""Which tables and plots a report holds, and in what order."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from reports.analysis.campaign import Campaign
from reports.analysis.grids import grids
from reports.analysis.trends import AXES, MEASURES, measured, on_curves, trend, varies
from reports.notices import pace
from reports.plots.cactus import cactus
from reports.plots.canvas import Plot
from reports.plots.grid import grid_plot
from reports.plots.heuristics import heuristics_plot
from reports.plots.profile import profile
from reports.plots.progress import progress
from reports.plots.target import time_to_target
from reports.plots.trend import trend_plot
from reports.tables.baseline import baseline_tables
from reports.tables.best_method import best_method
from reports.tables.by_instance import by_instance, heuristics_by_instance
from reports.tables.contradictions import contradictions
from reports.tables.failures import failures, unsupported
from reports.tables.grid import grid_table
from reports.tables.heuristics import heuristics
from reports.tables.machines import machines
from reports.tables.optima import optima
from reports.tables.outcomes import outcomes
from reports.tables.papers import papers
from reports.tables.ranking import ranking_by_weights, rankings
from reports.tables.ranks import ranks
from reports.tables.runs import all_runs
from reports.tables.table import Table
from reports.tables.timing import timing
from reports.tables.trend import trend_table

# Plots are drawn only on request, since they take far longer than the tables.
Drawing = Callable[[Campaign, float | None], list[Plot]]
# These have text of their own on the page.
ALWAYS = ("verdict", "origin")
TIMELESS = ("contradictions", "failures", "unsupported", "root")


class Section(NamedTuple):
    """`folded` tables are shown on request, after the others."""

    name: str
    title: str
    shown: list[Table | Plot | Drawing]
    folded: list[Table]


def contents(campaign: Campaign, figure_width: float | None = None) -> list[Section]:
    """The sections that have something to show. Call it within `canvas.styled`."""
    sections, remark = [], pace(campaign, brief=True)
    for section in _outline(campaign):
        drawn = (x(campaign, figure_width) if callable(x) else [x] for x in section.shown)
        shown = [
            _with(remark, x) for items in drawn for x in items if isinstance(x, Plot) or len(x)
        ]
        folded = [_with(remark, table) for table in section.folded if len(table)]
        if shown or folded or section.name in ALWAYS:
            sections.append(section._replace(shown=[*shown], folded=folded))
    return sections


def _with(remark: str, item: Any) -> Any:
    """Whatever a time limit or a time enters says how the machines compare."""
    if not remark or item.name.startswith(TIMELESS):
        return item
    note = f"{item.note} {remark}".strip()
    return item._replace(note=note) if isinstance(item, Plot) else replace(item, note=note)


def all_tables(campaign: Campaign) -> list[Table]:
    """The report's tables, without drawing a figure."""
    items = (item for section in _outline(campaign) for item in (*section.shown, *section.folded))
    remark = pace(campaign, brief=True)
    return [_with(remark, item) for item in items if isinstance(item, Table) and len(item)]


def _outline(campaign: Campaign) -> list[Section]:
    # Where nothing has a bound, the heuristics' figure is the one that answers.
    bounded = any(np.isfinite(runs.gap).any() for runs in campaign.contests)
    opening, later = (cactus, [time_to_target]) if bounded else (time_to_target, [])
    return [
        Section("verdict", "Verdict", [opening, contradictions(campaign), failures(campaign)], []),
        Section(
            "ranking",
            "Ranking",
            [*rankings(campaign)],
            [*ranking_by_weights(campaign), outcomes(campaign)],
        ),
        Section("tests", "Tests", [*baseline_tables(campaign), *ranks(campaign)], []),
        Section("instances", "Instances", [by_instance(campaign)], [optima(campaign)]),
        Section(
            "heuristics",
            "Heuristics",
            [*heuristics(campaign), *later, heuristics_plot],
            heuristics_by_instance(campaign),
        ),
        _options(campaign),
        Section("speed", "Speed", [profile, progress], []),
        _scaling(campaign),
        Section("classes", "Classes", [*best_method(campaign)], [papers(campaign)]),
        Section("runs", "Runs", [all_runs(campaign)], [unsupported(campaign), timing(campaign)]),
        Section("origin", "Origin", [machines(campaign)], []),
    ]


def _options(campaign: Campaign) -> Section:
    section, names = Section("options", "Options", [], []), set[str]()
    for grid in grids(campaign):
        words = re.findall(r"[a-z0-9]+", f"{grid.method} {grid.option}".lower())
        name = "-".join(["option", *words])[:80]
        name += f"-{len(names)}" * (name in names)
        names.add(name)
        section.shown.append(partial(grid_plot, grid=grid, name=name))
        section.folded.append(grid_table(grid, name))
    return section


def _scaling(campaign: Campaign) -> Section:
    section = Section("scaling", "Scaling", [], [])
    for measure in MEASURES:
        runs = measured(campaign, measure)
        if runs.empty:
            continue
        drawn, single = len(section.shown), list[Table]()
        for axis in AXES:
            points = trend(runs, axis)
            table = trend_table(campaign, points, measure, axis)
            # A plot shows nothing where all is zero, as gaps are once solved, or all is lacking.
            heights = points.y[on_curves(points)]
            if ((heights != 0) & np.isfinite(heights)).any():
                section.shown.append(partial(trend_plot, points=points, measure=measure, axis=axis))
            (section.folded if varies(runs, axis) else single).append(table)
        # A table stands in where nothing is drawn. Those of axes with one value are all alike.
        if single and len(section.shown) == drawn:
            section.shown.append(single.pop(0))
        section.folded.extend(single)
    return section
