"""The layout of the papers: n, k and d against nodes, time and root gap."""

import numpy as np
import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.contests import on_shared_instances, solved_instances
from reports.tables.table import METHOD, Column, Table
from reports.text import count, rounded

GROUP = ["category", "n", "k", "d", "d_label"]
CELL = [*GROUP, "solver"]
COLUMNS = (
    Column("weights", "Weights"),
    Column("n", "n", count),
    Column("k", "k", count),
    Column("density", "d (%)"),
    METHOD,
    Column("solved", "Solved", count, of="instances"),
    Column("nodes", "Nodes", rounded),
    Column("seconds", "Time (s)", rounded),
    Column("unsolved_gap_percent", "Gap if unsolved (%)", rounded),
    Column("root_gap_percent", "Root gap (%)", rounded),
    Column("roots", "Roots", count, of="root_instances"),
)
NOTE = (
    "On the instances that a group's methods share, with each run under its own limit. "
    "Nodes and time are means over the solved runs alone, so "
    "compare them only where the same instances were solved. The gap is the mean over the unsolved "
    "runs, and none if one of them lacks a value or a bound. The root gap is a mean over the "
    "instances counted under Roots, from root=true runs, against the best known value."
)


def papers(campaign: Campaign) -> Table:
    timed = campaign.timed
    timed = timed[(timed.kind != "heuristic") | timed.solver.isin(timed.solver[timed.solved])]
    timed = on_shared_instances(timed, GROUP)
    roots = on_shared_instances(campaign.roots.assign(label=campaign.roots.solver), GROUP)
    root_gaps = 100 * roots.root_gap.replace(np.inf, np.nan)
    gaps = 100 * timed.gap.where(~timed.solved)
    rows = pd.concat(
        {
            "instances": timed.groupby(CELL).problem.nunique(),
            "solved": solved_instances(timed, CELL),
            "nodes": _mean(timed, timed.nodes.where(timed.solved)),
            "seconds": _mean(timed, timed.time.where(timed.solved)),
            "unsolved_gap_percent": _mean(timed, gaps.replace(np.inf, 0)).mask(
                _sum(timed, np.isinf(gaps)) > 0, np.inf
            ),
            "root_gap_percent": _mean(roots, root_gaps),
            "roots": solved_instances(roots.assign(solved=root_gaps.notna()), CELL),
            "root_instances": roots.groupby(CELL).problem.nunique(),
        },
        axis=1,
    ).reset_index()
    categories = {name: place for place, name in enumerate(campaign.runs.category.unique())}
    rows = rows.assign(
        weights=rows.category,
        density=rows.d_label,
        method=rows.solver,
        category=rows.category.map(categories),
        solver=rows.solver.map(campaign.order),
    )
    return Table("papers", "By n, k and density", NOTE, COLUMNS, rows.sort_values(CELL))


def _sum(runs: pd.DataFrame, terms: pd.Series) -> pd.Series:
    return runs[CELL].assign(term=terms * runs.weight).groupby(CELL).term.sum()


def _mean(runs: pd.DataFrame, terms: pd.Series) -> pd.Series:
    """Weighted, over the terms that are not NaN."""
    return _sum(runs, terms) / _sum(runs, terms.notna())
