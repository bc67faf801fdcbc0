"""Which tables and plots a report holds, and in what order."""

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


class Section(NamedTuple):
    """`folded` tables are shown on request, after the others."""

    name: str
    title: str
    shown: list[Table | Plot]
    folded: list[Table]


def contents(campaign: Campaign) -> list[Section]:
    """The sections that have something to show. Call it within `canvas.styled`."""
    sections = [
        Section("check", "Cross-check", [contradictions(campaign), failures(campaign)], []),
        Section(
            "ranking",
            "Ranking",
            [*rankings(campaign), outcomes(campaign)],
            ranking_by_weights(campaign),
        ),
        Section("speed", "Speed", [*profile(campaign), *cactus(campaign), *progress(campaign)], []),
        _scaling(campaign),
        Section(
            "heuristics", "Heuristics", [*heuristics(campaign), *heuristics_plot(campaign)], []
        ),
        Section(
            "tables",
            "Tables",
            [*best_method(campaign), optima(campaign)],
            [papers(campaign), unsupported(campaign), timing(campaign)],
        ),
        Section("runs", "Runs", [all_runs(campaign)], []),
        Section("origin", "Origin", [machines(campaign)], []),
    ]
    filled = (
        section._replace(
            shown=[item for item in section.shown if isinstance(item, Plot) or len(item)],
            folded=[table for table in section.folded if len(table)],
        )
        for section in sections
    )
    return [s for s in filled if s.shown or s.folded or s.name == "check"]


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
                section.shown.append(trend_plot(campaign, points, measure, axis))
                section.folded.append(table)
            elif varies(runs, axis) or stood_in:
                section.folded.append(table)
            else:
                # The tables of two axes with one value each hold the same numbers.
                section.shown.append(table)
                stood_in = True
    return section
