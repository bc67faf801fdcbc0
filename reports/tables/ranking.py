"""The ranking: every method on the same instances, at the same limit."""

import math

import pandas as pd

from ksubgraph.core.phrases import counted
from reports.analysis.averages import CONFIDENCE, SHIFT
from reports.analysis.campaign import Campaign
from reports.analysis.contests import contests
from reports.analysis.standings import standings
from reports.notices import beyond_the_ranking, scope
from reports.tables.table import METHOD, Column, Table
from reports.text import count, listed, rounded

# Every stopped run ends a little after its limit. Past this multiple of it, readers are told.
LATE = 1.1
LEADERS = 3

COLUMNS = (
    METHOD,
    Column("solved", "Solved", count, of="instances"),
    Column("runs_solved", "Runs solved", count, of="runs"),
    Column("seconds", "Time (s)", rounded),
    Column("ratio", "Time ratio", rounded),
    Column("ratio_low", f"{CONFIDENCE:.0%} from", rounded),
    Column("ratio_high", "to", rounded),
    Column("gap_percent", "Gap (%)", rounded),
    Column("no_gap", "Gap unknown", count, of="runs"),
    Column("found", "Best found", count, of="instances"),
    Column("distance_percent", "From best (%)", rounded),
    Column("primal_integral_percent", "Primal integral (%)", rounded),
    Column("unsupported", "Unsupported", count, of="runs"),
)


def rankings(campaign: Campaign) -> list[Table]:
    """The ranking, and a second one where some methods ran on only a few of its instances."""
    names = [("ranking", "Ranking"), ("ranking-of-all", "Ranking with the other methods")]
    ranked = zip(names, campaign.contests, campaign.standings, strict=False)
    return [
        _table(name, f"{title} {scope(runs, campaign)}", _note(runs, campaign), rows)
        for (name, title), runs, rows in ranked
    ]


def leaders(campaign: Campaign) -> str | None:
    """The head of the ranking in one line, where there is more than one method to rank."""
    if not campaign.contests or campaign.contests[0].label.nunique() < 2:
        return None
    runs = campaign.contests[0]
    rows = campaign.standings[0].head(LEADERS)
    names = (
        f"{row.method} ({count(row.solved)} solved)" if row.solved else str(row.method)
        for row in rows.itertuples()
    )
    return f"Top of the ranking {scope(runs, campaign)}: {', '.join(names)}."


def ranking_by_weights(campaign: Campaign) -> list[Table]:
    if not campaign.contests or campaign.contests[0].category.nunique() < 2:
        return []
    ranked = [
        (category, contest)
        for category, runs in campaign.contests[0].groupby("category", sort=False)
        for contest in contests(runs)
    ]
    parts = [standings(contest).assign(weights=category) for category, contest in ranked]
    note = _note(pd.concat(contest for _, contest in ranked), campaign)
    title = "Ranking within each weight family"
    return [
        _table("ranking-by-weights", title, note, pd.concat(parts), Column("weights", "Weights"))
    ]


def _table(name: str, title: str, note: str, rows: pd.DataFrame, *leading: Column) -> Table:
    """Columns that would be mostly blank, or say nothing, are only in the CSV file."""
    idle = [key for key in ("no_gap", "unsupported") if not rows[key].any()]
    idle += [key for key in ("seconds", "gap_percent") if rows[key].isna().all()]
    if (rows.runs == rows.instances).all():
        idle.append("runs_solved")
    if 2 * rows.ratio.notna().sum() <= len(rows) or len(rows) == 1:
        idle.append("ratio")
    if "ratio" in idle or rows.ratio_low.isna().all():
        idle += ["ratio_low", "ratio_high"]
    columns = [*leading, *(column for column in COLUMNS if column.key not in idle)]
    return Table(name, title, note, columns, rows, unshown=idle)


def _note(runs: pd.DataFrame, campaign: Campaign) -> str:
    charge = "the limit" if campaign.limit < math.inf else "the longest time of any run"
    note = (
        "Solved counts the instances that every run proved optimal, and Best found those on which "
        "every run has the best known value. "
        f"Time is a geometric mean shifted by {SHIFT:g} s, in which an unsolved run counts as "
        f"{charge}, and so as less than it needs. A ratio is to the first row, with a bootstrap "
        "interval over instances. Gap, distance from the best known value and primal integral are "
        "means of terms capped at 100%. A run that lacks a bound or a subset has no gap: it is "
        "counted apart, and ranks behind those that have one. Seeds share their instance's weight."
    )
    return " ".join([note, *_refusals(runs), *_overruns(campaign), *beyond_the_ranking(campaign)])


def _refusals(runs: pd.DataFrame) -> list[str]:
    """Such a method looks slow and far from the best, where it only does not apply."""
    if not (names := sorted(set(runs.label[runs.status == "unsupported"]))):
        return []
    return [
        "An unsupported run counts as one that found nothing, which worsens every figure of "
        f"{listed(names)}."
    ]


def _overruns(campaign: Campaign) -> list[str]:
    """A result that came in the grace after the limit had more time than the title says."""
    runs = campaign.levelled
    late = runs[(runs.time_limit == campaign.limit) & (runs.seconds > LATE * campaign.limit)]
    late = late[late.value.notna() | late.bound.notna()]
    if late.empty:
        return []
    return [
        f"Results handed in after the limit count: {counted(len(late), 'run')} of "
        f"{listed(sorted(set(late.label)))} took up to {rounded(late.seconds.max())} s."
    ]
