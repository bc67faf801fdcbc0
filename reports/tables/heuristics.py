"""How near the heuristics come to the best known value, how soon, and how much the seed matters."""

import numpy as np
import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.contests import contests
from reports.tables.table import Column, Table
from reports.text import count, rounded

COLUMNS = (
    Column("method", "Method"),
    Column("instances", "Instances", count),
    Column("reached", "Reached best", count, of="runs"),
    Column("mean_percent", "From best (%)", rounded),
    Column("best_seed_percent", "best seed", rounded),
    Column("worst_seed_percent", "worst seed", rounded),
    Column("median_seconds", "Time to best (s)", rounded),
    Column("fastest_seed_seconds", "fastest seed", rounded),
    Column("slowest_seed_seconds", "slowest seed", rounded),
)


def heuristic_runs(campaign: Campaign) -> pd.DataFrame:
    return campaign.levelled[campaign.levelled.kind == "heuristic"]


def over_seeds(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each method and instance."""
    runs = runs.assign(percent=100 * runs.distance.clip(upper=1), hit=np.isfinite(runs.reached))
    rows = runs.groupby(["solver", "problem", "name"]).agg(
        runs=("hit", "size"),
        reached=("hit", "sum"),
        proven=("best_proven", "all"),
        best_seed_percent=("percent", "min"),
        mean_percent=("percent", "mean"),
        worst_seed_percent=("percent", "max"),
        fastest_seed_seconds=("reached", "min"),
        median_seconds=("reached", "median"),
        slowest_seed_seconds=("reached", "max"),
    )
    return rows.reset_index()


def heuristics(campaign: Campaign) -> list[Table]:
    """One table, and a second where some heuristics ran on only a few of its instances."""
    names = [("heuristics", "Heuristics"), ("heuristics-of-all", "With the other heuristics")]
    return [
        _table(name, title, over_seeds(runs))
        for (name, title), runs in zip(names, contests(heuristic_runs(campaign)), strict=False)
    ]


def _table(name: str, title: str, instances: pd.DataFrame) -> Table:
    rows = instances.groupby(instances.solver.rename("method")).agg(
        instances=("problem", "size"),
        runs=("runs", "sum"),
        reached=("reached", "sum"),
        **{key: (key, "mean") for key in instances if key.endswith("_percent")},
        **{key: (key, "median") for key in instances if key.endswith("_seconds")},
    )
    total, proven = instances.problem.nunique(), instances.problem[instances.proven].nunique()
    note = (
        "At the ranking's limit. Distances are means over instances and times are medians, which "
        "are none unless most runs reached the best known value. That value is a proven optimum on "
        f"{proven:,} of {total:,} instances."
    )
    if proven < total:
        note += " Elsewhere it may be no more than a heuristic's own."
    rows = rows.reset_index().sort_values(["mean_percent", "median_seconds"])
    return Table(name, f"{title} against the best known value", note, COLUMNS, rows)
