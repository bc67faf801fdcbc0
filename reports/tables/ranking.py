"""The ranking: every method on the same instances, at the same limit."""

import math

import numpy as np
import pandas as pd

from ksubgraph.core.phrases import counted
from reports.analysis.averages import CONFIDENCE, SHIFT, ratio_intervals, shifted_log, unshifted
from reports.analysis.campaign import Campaign
from reports.analysis.contests import contests, solved_instances
from reports.notices import beyond_the_ranking
from reports.tables.table import Column, Table
from reports.text import count, duration, listed, rounded

# Every stopped run ends a little after its limit. Past this multiple of it, readers are told.
LATE = 1.1
LEADERS = 3

COLUMNS = (
    Column("method", "Method"),
    Column("solved", "Solved", count, of="instances"),
    Column("runs_solved", "Runs solved", count, of="runs"),
    Column("seconds", "Time (s)", rounded),
    Column("ratio", "Time ratio", rounded),
    Column("ratio_low", f"{CONFIDENCE:.0%} from", rounded),
    Column("ratio_high", "to", rounded),
    Column("gap_percent", "Gap (%)", rounded),
    Column("no_gap", "No gap", count, of="runs"),
    Column("distance_percent", "From best (%)", rounded),
    Column("primal_integral_percent", "Primal integral (%)", rounded),
    Column("unsupported", "Unsupported", count, of="runs"),
)


def standings(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each method of a contest, the best first."""
    terms = pd.DataFrame(
        {
            "solved": runs.solved,
            "log": shifted_log(runs.time),
            "gap_percent": 100 * runs.gap.clip(upper=1).where(np.isfinite(runs.gap)),
            "gapless": np.isinf(runs.gap),
            "distance_percent": 100 * runs.distance.clip(upper=1),
            "primal_integral_percent": 100 * runs.integral,
        },
        dtype=float,
    )
    instances = terms.groupby([runs.label.rename("method"), runs.problem]).mean()
    # Rounding lets equal sums of different fractions tie.
    rows = instances.groupby("method").mean().round(12)
    order = ["solved", "log", "gapless", "gap_percent", "distance_percent"]
    rows = rows.sort_values([*order, "primal_integral_percent"], ascending=[False] + [True] * 5)
    rows = rows.assign(
        solved=solved_instances(runs, ["label"]),
        instances=runs.problem.nunique(),
        runs=runs.groupby("label").size(),
        runs_solved=runs.solved.groupby(runs.label).sum(),
        no_gap=np.isinf(runs.gap).groupby(runs.label).sum(),
        unsupported=(runs.status == "unsupported").groupby(runs.label).sum(),
    )
    rows["seconds"] = unshifted(instances.log.groupby("method").mean())
    rows["ratio"] = rows.seconds / rows.seconds.iloc[0]
    logs = instances.log.unstack("method")[rows.index].to_numpy()
    rows["ratio_low"], rows["ratio_high"] = ratio_intervals(logs, base=0)
    # With nothing solved, a time would only repeat the limit.
    rows.loc[rows.runs_solved == 0, ["seconds", "ratio", "ratio_low", "ratio_high"]] = np.nan
    rows.loc[rows.index[0], ["ratio_low", "ratio_high"]] = np.nan
    return rows.reset_index()


def rankings(campaign: Campaign) -> list[Table]:
    """The ranking, and a second one where some methods ran on only a few of its instances."""
    return [
        _table(name, f"{title} {_scope(runs, campaign)}", _note(runs, campaign), standings(runs))
        for (name, title), runs in zip(
            [("ranking", "Ranking"), ("ranking-of-all", "Ranking with the other methods")],
            campaign.contests,
            strict=False,
        )
    ]


def leaders(campaign: Campaign) -> str | None:
    """The head of the ranking in one line, where there is more than one method to rank."""
    if not campaign.contests or campaign.contests[0].label.nunique() < 2:
        return None
    runs = campaign.contests[0]
    rows = standings(runs).head(LEADERS)
    names = (
        f"{row.method} ({count(row.solved)} solved)" if row.solved else str(row.method)
        for row in rows.itertuples()
    )
    return f"Top of the ranking {_scope(runs, campaign)}: {', '.join(names)}."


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
    """Without the counts that would say nothing."""
    idle = {key for key in ("no_gap", "unsupported") if not rows[key].any()}
    if (rows.runs == rows.instances).all():
        idle.add("runs_solved")
    return Table(name, title, note, [*leading, *(c for c in COLUMNS if c.key not in idle)], rows)


def _scope(runs: pd.DataFrame, campaign: Campaign) -> str:
    limit = f"at {duration(campaign.limit)}" if campaign.limit < math.inf else "with no limit"
    return f"on {counted(runs.problem.nunique(), 'instance')}, {limit}"


def _note(runs: pd.DataFrame, campaign: Campaign) -> str:
    charge = "the limit" if campaign.limit < math.inf else "the longest time of any run"
    note = (
        "Solved means proved optimal, by every run on the instance. "
        f"Time is a geometric mean shifted by {SHIFT:g} s, in which an unsolved run counts as "
        f"{charge}, and so as less than it needs. The ratio is to the first row, with a bootstrap "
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
