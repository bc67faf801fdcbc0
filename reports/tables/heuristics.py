"""How near the heuristics come to the best known value, how soon, and how much the seed matters."""

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.seeds import heuristic_contests, over_instances, over_seeds
from reports.notices import scope
from reports.tables.table import METHOD, Column, Table
from reports.text import count, rounded

DISTANCE, TIME = "From best known (%)", "Time to target (s)"
COLUMNS = (
    METHOD,
    Column("reached", "Runs", count, of="runs", group="Success"),
    Column("success_percent", "%", rounded, group="Success"),
    Column("best_seed_percent", "Best", rounded, group=DISTANCE),
    Column("mean_percent", "Mean", rounded, group=DISTANCE),
    Column("worst_seed_percent", "Worst", rounded, group=DISTANCE),
    Column("deviation_percent", "SD", rounded, group=DISTANCE),
    Column("fastest_seed_seconds", "Fastest", rounded, group=TIME),
    Column("median_seconds", "Median", rounded, group=TIME),
    Column("slowest_seed_seconds", "Slowest", rounded, group=TIME),
    Column("primal_integral_percent", "Primal integral (%)", rounded),
)


def heuristics(campaign: Campaign) -> list[Table]:
    """One table, and a second where some heuristics ran on only a few of its instances."""
    names = [("heuristics", "Heuristics"), ("heuristics-of-all", "With the other heuristics")]
    return [
        _table(name, f"{title} {scope(runs, campaign)}", over_seeds(runs))
        for (name, title), runs in zip(names, heuristic_contests(campaign), strict=False)
    ]


def _table(name: str, title: str, instances: pd.DataFrame) -> Table:
    total, proven = instances.problem.nunique(), instances.problem[instances.proven].nunique()
    note = (
        "A run succeeds if it reaches the target, which is the best known value. Each figure is "
        "taken over an instance's seeds first. Percentages are then means over the instances, and "
        "times are medians, which are none unless most runs succeeded. The target is a proven "
        f"optimum on {proven:,} of {total:,} instances."
    )
    if proven < total:
        note += " Elsewhere it may be no more than a heuristic's own."
    seeded = (instances.runs > 1).any()
    columns = [c for c in COLUMNS if seeded or not ("seed" in c.key or "deviation" in c.key)]
    unshown = ["instances", *(column.key for column in COLUMNS if column not in columns)]
    return Table(name, title, note, columns, over_instances(instances), unshown=unshown)
