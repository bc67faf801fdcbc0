"""What the cross-check found."""

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.crosscheck import Contradiction
from reports.tables.table import Column, Table

COLUMNS = (
    Column("instance", "Instance"),
    Column("kind", "Kind"),
    Column("contradicted", "Contradicted", prose=True),
    Column("witness", "By", prose=True),
    Column("detail", "Evidence", prose=True),
)


def contradictions(campaign: Campaign) -> Table:
    rows = pd.DataFrame(campaign.check.contradictions, columns=Contradiction._fields)
    note = "A contradicted run is never counted as solved, and gets no credit for value or bound."
    return Table("contradictions", "Contradictions", note, COLUMNS, rows)
