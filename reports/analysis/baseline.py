"""Every method against the baseline, by each criterion that has something to say."""

import pandas as pd

from reports.analysis.scores import CRITERIA, DISTANCE, Criterion, scores, tells_apart
from reports.analysis.significance import duels


def against(runs: pd.DataFrame, baseline: str) -> dict[Criterion, pd.DataFrame]:
    """The `duels`, each on the instances that both of its methods ran and support."""
    runs = runs[runs.status != "unsupported"]
    tables = {criterion: scores(runs, criterion) for criterion in CRITERIA}
    tables = {c: table for c, table in tables.items() if baseline in table and table.shape[1] > 1}
    telling = [criterion for criterion, table in tables.items() if tells_apart(table)]
    # Where nothing differs, one table of ties says so.
    chosen = telling or [criterion for criterion in tables if criterion is DISTANCE]
    return {criterion: duels(tables[criterion], baseline, criterion) for criterion in chosen}
