"""How all of each method's runs ended, under their own limits."""

import pandas as pd

from ksubgraph.core.statuses import STATUSES
from reports.analysis.campaign import Campaign
from reports.tables.table import METHOD, Column, Table
from reports.text import count, duration, listed, rounded

OUTCOMES = (*STATUSES, "contradicted")


def outcomes(campaign: Campaign) -> Table:
    runs = campaign.final
    rows = runs.groupby("label").agg(
        root=("root", "first"),
        place=("solver", lambda solvers: campaign.order[solvers.iloc[0]]),
        limit=("time_limit", lambda limits: listed(map(duration, sorted(set(limits))))),
        instances=("problem", "nunique"),
        runs=("problem", "size"),
        seconds=("seconds", "sum"),
    )
    tally = runs.groupby(["label", "outcome"]).size().unstack(fill_value=0)
    columns = (
        METHOD,
        Column("limit", "Limit"),
        Column("instances", "Instances", count),
        Column("runs", "Runs", count),
        *(
            Column(outcome, outcome.replace("_", " ").capitalize(), count)
            for outcome in OUTCOMES
            if outcome in tally or outcome == "optimal"
        ),
        Column("seconds", "Total time (s)", rounded),
    )
    rows = pd.concat([rows, tally.reindex(columns=OUTCOMES, fill_value=0)], axis=1)
    rows = rows.rename_axis("method").reset_index().sort_values(["root", "place", "method"])
    note = "Every run is counted once, as it ended. A contradicted run is counted only as such."
    return Table("outcomes", "Every method at its own limit", note, columns, rows)
