"""Runs whose wall time cannot be trusted, because their CPU time tells another story."""

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.tables.table import Column, Table
from reports.text import count, rounded

# The two clocks may differ by this share, and by these seconds besides. Less would flag the
# coarse ticks of the CPU clock, and the start of a solver's own process.
ALLOWED_SHARE = 0.2
ALLOWED_SECONDS = 0.25

COLUMNS = (
    Column("method", "Method"),
    Column("instance", "Instance"),
    Column("seed", "Seed", count),
    Column("threads", "Threads", count),
    Column("seconds", "Wall (s)", rounded),
    Column("cpu_seconds", "CPU (s)", rounded),
    Column("cause", "Likely cause"),
)


def suspect_timing(runs: pd.DataFrame) -> pd.Series:
    """Whether each run used less than one core, or more cores than it had threads."""
    least = (1 - ALLOWED_SHARE) * runs.seconds - ALLOWED_SECONDS
    most = (1 + ALLOWED_SHARE) * runs.seconds * runs.threads + ALLOWED_SECONDS
    return (runs.cpu_seconds < least) | (runs.cpu_seconds > most)


def timing(campaign: Campaign) -> Table:
    runs = campaign.runs[suspect_timing(campaign.runs)]
    causes = {True: "it waited, or the machine was busy", False: "it used more threads than given"}
    rows = runs.assign(
        method=runs.label, instance=runs.name, cause=(runs.cpu_seconds < runs.seconds).map(causes)
    )
    note = "These runs are still counted in every table, at their wall time."
    return Table("timing", "Runs whose CPU time and wall time disagree", note, COLUMNS, rows)
