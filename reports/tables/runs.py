"""Every run, as it was recorded."""

import numpy as np

from reports.analysis.campaign import Campaign
from reports.analysis.timing import suspect_timing
from reports.tables.table import METHOD, Column, Table
from reports.text import count, exact, rounded

COLUMNS = (
    Column("instance", "Instance"),
    METHOD,
    Column("status", "Status"),
    Column("value", "Value", exact),
    Column("bound", "Bound", exact),
    Column("gap_percent", "Gap (%)", rounded),
    Column("root_bound", "Root bound", exact),
    Column("seconds", "Time (s)", rounded),
    Column("cpu_seconds", "CPU (s)", rounded),
    Column("time_limit", "Limit (s)", exact),
    Column("nodes", "Nodes", count),
    Column("peak_memory_mib", "Worker (MiB)", rounded),
    Column("seed", "Seed", count),
    Column("n", "n", count),
    Column("k", "k", count),
    Column("density", "d (%)", rounded),
    Column("weights", "Weights"),
    Column("remarks", "Remarks", prose=True),
)
NOTE = (
    "Each run as it ended, under its own limit. The worker's peak memory includes Python and the "
    "libraries that earlier runs loaded, so it does not compare methods on small instances."
)


def all_runs(campaign: Campaign) -> Table:
    runs = campaign.runs
    remarks = zip(
        np.where(runs.contradicted, "recorded as " + runs.status, ""),
        np.where(runs.verified & ~runs.contradicted, "proof verified", ""),
        np.where(suspect_timing(runs), "CPU and wall time disagree", ""),
        runs.message,
        strict=True,
    )
    rows = runs.assign(
        instance=runs.name,
        method=runs.label,
        status=campaign.final.outcome,
        gap_percent=100 * campaign.final.gap.replace(np.inf, np.nan),
        peak_memory_mib=runs.peak_memory / 2**20,
        weights=runs.category,
        remarks=["; ".join(filter(None, parts)) for parts in remarks],
    )
    columns = (*COLUMNS, Column("folder", "Folder")) if runs.folder.nunique() > 1 else COLUMNS
    return Table("runs", "Runs", NOTE, columns, rows)
