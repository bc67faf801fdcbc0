"""How near the heuristics come to the best known value, how soon, and how much the seed matters."""

import numpy as np
import pandas as pd

from reports.analysis.campaign import Campaign
from reports.tables.table import Column, Table
from reports.text import count, rounded

COLUMNS = (
    Column("method", "Method"),
    Column("instances", "Instances", count),
    Column("runs", "Runs", count),
    Column("reached", "Reached best", count),
    Column("mean_percent", "From best (%)", rounded),
    Column("best_seed_percent", "best seed", rounded),
    Column("worst_seed_percent", "worst seed", rounded),
    Column("median_seconds", "Time to best (s)", rounded),
    Column("fastest_seed_seconds", "fastest seed", rounded),
    Column("slowest_seed_seconds", "slowest seed", rounded),
)


def over_seeds(campaign: Campaign) -> pd.DataFrame:
    """A row for each heuristic and instance, at the ranking's limit."""
    runs = campaign.levelled
    runs = runs[(runs.kind == "heuristic") & (runs.status != "unsupported")]
    runs = runs.assign(percent=100 * runs.distance.clip(upper=1), hit=np.isfinite(runs.reached))
    rows = runs.groupby(["solver", "problem", "name"]).agg(
        runs=("hit", "size"),
        reached=("hit", "mean"),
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
    instances = over_seeds(campaign)
    if instances.empty:
        return []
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
    if (rows.instances < total).any():
        note += " The rows cover different instances, so they are not directly comparable."
    rows = rows.reset_index().sort_values(["mean_percent", "median_seconds"])
    return [Table("heuristics", "Heuristics against the best known value", note, COLUMNS, rows)]
