"""Every run that failed or did not apply, with its reason."""

import pandas as pd

from ksubgraph.core.statuses import FAILED
from reports.analysis.campaign import Campaign
from reports.tables.table import METHOD, Column, Table
from reports.text import count

# A reason is cut to this many characters. The record and the run's log hold the rest.
LONGEST_REASON = 400


def failures(campaign: Campaign) -> Table:
    columns = (*_RUN, Column("status", "Status"), _REASON, Column("log", "Log"))
    note = "Runs that ended in error, were invalid, or were killed at the memory limit."
    rows = _with_reasons(campaign.checked.runs, [*FAILED, "memory_limit"])
    return Table("failures", "Failed runs", note, columns, rows)


def unsupported(campaign: Campaign) -> Table:
    note = "Runs of methods that do not apply to their instance, or are not installed."
    rows = _with_reasons(campaign.runs, ["unsupported"])
    return Table("unsupported", "Unsupported runs", note, (*_RUN, _REASON), rows)


_RUN = (METHOD, Column("instance", "Instance"), Column("seed", "Seed", count))
_REASON = Column("reason", "Reason", prose=True)


def _with_reasons(runs: pd.DataFrame, statuses: list[str]) -> pd.DataFrame:
    runs = runs[runs.status.isin(statuses)].sort_values(["status", "label"], kind="stable")
    reasons = [
        text if len(text) <= LONGEST_REASON else text[:LONGEST_REASON] + "..."
        for text in runs.message
    ]
    return runs.assign(method=runs.label, instance=runs.name, reason=reasons)
