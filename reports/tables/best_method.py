"""The method to choose for each density and k, after Table 2 of Billionnet (2005)."""

from itertools import groupby

import pandas as pd

from reports.analysis.averages import shifted_log, unshifted
from reports.analysis.campaign import Campaign
from reports.analysis.contests import solved_instances
from reports.tables.table import Column, Table
from reports.text import count, listed, rounded

# A method within this factor of the best time is named too: a few instances cannot part them.
CLOSE_FACTOR = 2
CELL = ["category", "d", "share"]


def best_method(campaign: Campaign) -> list[Table]:
    if not campaign.contests or campaign.contests[0].label.nunique() < 2:
        return []
    runs = campaign.contests[0]
    one_size = runs.n.nunique() == 1
    runs = runs.assign(
        size=runs.k.astype(str) if one_size else runs.share_label,
        place=pd.factorize(runs.category)[0],
        merit=runs.weight * runs.solved,
        log=runs.weight * shifted_log(runs.time),
    )
    keys = ["place", *CELL, "d_label", "size", "label"]
    scores = runs.groupby(keys)[["weight", "merit", "log"]].sum()
    scores = scores.assign(
        merit=scores.merit.round(9),
        solved=solved_instances(runs, keys),
        seconds=unshifted(scores.log / scores.weight),
    ).reset_index()
    rows = []
    for _, group in groupby(scores.itertuples(), key=lambda s: (s.category, s.d, s.share)):
        best, *others = sorted(group, key=lambda score: (-score.merit, score.seconds))
        close = [
            f"{other.label} ({rounded(other.seconds)} s)"
            for other in others
            if other.merit == best.merit and other.seconds <= CLOSE_FACTOR * best.seconds
        ]
        winner = (best.label, best.seconds, listed(close)) if best.merit else ("", None, "")
        rows.append(
            (best.category, best.d_label, best.size, round(best.weight), best.solved, *winner)
        )
    columns = (
        Column("weights", "Weights"),
        Column("density", "d (%)"),
        Column("k", "k") if one_size else Column("k_percent", "k/n (%)"),
        Column("instances", "Instances", count),
        Column("solved", "Solved", count),
        Column("method", "Best method"),
        Column("seconds", "Time (s)", rounded),
        Column("close", "Close behind", prose=True),
    )
    note = (
        "From the runs of the ranking: most solved, then least time. A method is close behind if "
        f"it solved as many in at most {CLOSE_FACTOR} times as long. None is named if none solved."
    )
    data = pd.DataFrame(rows, columns=[column.key for column in columns]).astype({"seconds": float})
    return [Table("best-method", "The best method for each density and k", note, columns, data)]
