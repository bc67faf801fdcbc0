"""What is known of each instance, and on whose word."""

from typing import Any

import numpy as np

from reports.analysis.campaign import Campaign
from reports.analysis.naming import variant
from reports.tables.table import Column, Table
from reports.text import count, exact, rounded

COLUMNS = (
    Column("instance", "Instance"),
    Column("n", "n", count),
    Column("k", "k", count),
    Column("density", "d (%)", rounded),
    Column("variant", "Variant"),
    Column("best", "Best value", exact),
    Column("best_bound", "Best bound", exact),
    Column("standing", "Optimum"),
    Column("proofs", "Methods that proved it", count),
    Column("fastest", "Fastest"),
    Column("reference", "Reference", exact),
    Column("reference_kind", "Reference is"),
)
NOTE = (
    "The best value and bound of all runs and references that stand. An optimum is verified if the "
    "proof checker accepted its proof, proved if the runs' bounds meet it, and known if only the "
    "reference says so. A reference within the tolerance of the best value is shown as that value."
)


def optima(campaign: Campaign) -> Table:
    runs = campaign.final
    # A `root=true` run is in no race, so it is the fastest only where no other proved anything.
    proofs = runs[runs.solved].sort_values(["root", "seconds"]).groupby("problem")
    rows = runs.drop_duplicates("problem").set_index("problem")
    verified = rows.index.isin(runs.problem[runs.solved & runs.verified])
    proved = rows.index.isin(runs.problem[runs.solved]) | (
        rows.best_proven & ~rows.reference_proven
    )
    rows = rows.assign(
        instance=rows.name,
        variant=[variant(question) for question in rows.question],
        reference=[_reference(row) for row in rows.itertuples()],
        standing=np.select(
            [verified, proved, rows.best_proven], ["verified", "proved", "known"], "open"
        ),
        proofs=proofs.solver.nunique().reindex(rows.index, fill_value=0),
        fastest=proofs.label.first().reindex(rows.index, fill_value=""),
        reference_kind=np.select(
            [rows.reference_proven, rows.reference.notna()], ["optimal", "best known"], ""
        ),
    )
    unused = set() if rows.reference.notna().any() else {"reference", "reference_kind"}
    if (rows.variant == "").all():
        unused.add("variant")
    credits = "; ".join(sorted(set(rows.reference_credit) - {""}))
    note = f"{NOTE} References: {credits}." if credits else NOTE
    columns = [column for column in COLUMNS if column.key not in unused]
    return Table("optima", "Optima and best known values", note, columns, rows)


def _reference(run: Any) -> float:
    """Some were published in single precision, and their last digits would seem to beat it."""
    agrees = abs(run.reference - run.best) <= run.tolerance.slack(run.best)
    return run.best if agrees else run.reference
