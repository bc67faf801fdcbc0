"""Which tables and plots a report holds, and in what order."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from reports.analysis.campaign import Campaign
from reports.analysis.trends import AXES, MEASURES, measured, on_curves, trend, varies
from reports.plots.cactus import cactus
from reports.plots.canvas import Plot
from reports.plots.heuristics import heuristics_plot
from reports.plots.profile import profile
from reports.plots.progress import progress
from reports.plots.trend import trend_plot
from reports.tables.best_method import best_method
from reports.tables.contradictions import contradictions
from reports.tables.failures import failures, unsupported
from reports.tables.heuristics import heuristics
from reports.tables.machines import machines
from reports.tables.optima import optima
from reports.tables.outcomes import outcomes
from reports.tables.papers import papers
from reports.tables.ranking import ranking_by_weights, rankings
from reports.tables.runs import all_runs
from reports.tables.table import Table
from reports.tables.timing import timing
from reports.tables.trend import trend_table

# Plots are drawn only on request, since they take far longer than the tables.
Drawing = Callable[[Campaign], list[Plot]]


class Section(NamedTuple):
    """`folded` tables are shown on request, after the others."""

    name: str
    title: str
    shown: list[Table | Plot | Drawing]
    folded: list[Table]


def contents(campaign: Campaign) -> list[Section]:
    """The sections that have something to show. Call it within `canvas.styled`."""
    sections = []
    for section in _outline(campaign):
        drawn = (item(campaign) if callable(item) else [item] for item in section.shown)
        shown = [x for items in drawn for x in items if isinstance(x, Plot) or len(x)]
        folded = [table for table in section.folded if len(table)]
        if shown or folded or section.name == "check":
            sections.append(section._replace(shown=[*shown], folded=folded))
    return sections


def all_tables(campaign: Campaign) -> list[Table]:
    """The report's tables, without drawing a figure."""
    items = (item for section in _outline(campaign) for item in (*section.shown, *section.folded))
    return [item for item in items if isinstance(item, Table) and len(item)]


def _outline(campaign: Campaign) -> list[Section]:
    return [
        Section("check", "Cross-check", [contradictions(campaign), failures(campaign)], []),
        Section(
            "ranking",
            "Ranking",
            [*rankings(campaign), outcomes(campaign)],
            ranking_by_weights(campaign),
        ),
        Section("speed", "Speed", [profile, cactus, progress], []),
        _scaling(campaign),
        Section("heuristics", "Heuristics", [*heuristics(campaign), heuristics_plot], []),
        Section(
            "tables",
            "Tables",
            [*best_method(campaign), optima(campaign)],
            [papers(campaign), unsupported(campaign), timing(campaign)],
        ),
        Section("runs", "Runs", [all_runs(campaign)], []),
        Section("origin", "Origin", [machines(campaign)], []),
    ]


def _scaling(campaign: Campaign) -> Section:
    section = Section("scaling", "Scaling", [], [])
    for measure in MEASURES:
        runs = measured(campaign, measure)
        if runs.empty:
            continue
        stood_in = False
        for axis in AXES:
            points = trend(runs, axis)
            table = trend_table(campaign, points, measure, axis)
            # Where every number is zero, as gaps are when all is solved, a plot shows nothing.
            if (points.y[on_curves(points)] != 0).any():
                section.shown.append(partial(trend_plot, points=points, measure=measure, axis=axis))
                section.folded.append(table)
            elif varies(runs, axis) or stood_in:
                section.folded.append(table)
            else:
                # The tables of two axes with one value each hold the same numbers.
                section.shown.append(table)
                stood_in = True
    return section
