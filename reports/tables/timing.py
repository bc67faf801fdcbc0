"""The runs whose CPU time and wall time disagree."""

from reports.analysis.campaign import Campaign
from reports.analysis.timing import suspect_timing
from reports.tables.table import METHOD, Column, Table
from reports.text import count, rounded

COLUMNS = (
    METHOD,
    Column("instance", "Instance"),
    Column("seed", "Seed", count),
    Column("threads", "Threads", count),
    Column("seconds", "Wall (s)", rounded),
    Column("cpu_seconds", "CPU (s)", rounded),
    Column("cause", "Likely cause"),
)


def timing(campaign: Campaign) -> Table:
    runs = campaign.runs[suspect_timing(campaign.runs)]
    causes = {True: "it waited, or the machine was busy", False: "it used more threads than given"}
    rows = runs.assign(
        method=runs.label, instance=runs.name, cause=(runs.cpu_seconds < runs.seconds).map(causes)
    )
    note = "These runs are still counted in every table, at their wall time."
    return Table("timing", "Runs whose CPU time and wall time disagree", note, COLUMNS, rows)
