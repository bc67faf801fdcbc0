"""Where, and with which versions, the runs were made."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.setups import machine_name
from reports.tables.table import Column, Table
from reports.text import count, printable

COLUMNS = (
    Column("runs", "Runs", count),
    Column("machine", "Machine", prose=True),
    Column("system", "System"),
    Column("versions", "Versions", prose=True),
)


def machines(campaign: Campaign) -> Table:
    tally = Counter(
        (
            ": ".join(filter(None, [str(dict(machine).get("host") or ""), machine_name(machine)])),
            str(dict(machine).get("system", "")),
            _versions(dict(versions)),
        )
        for machine, versions in zip(campaign.runs.machine, campaign.runs.versions, strict=True)
    )
    rows = [(runs, *map(printable, description)) for description, runs in tally.most_common()]
    data = pd.DataFrame(rows, columns=[column.key for column in COLUMNS])
    note = "As they were when each run was made."
    return Table("machines", "Machines and versions", note, COLUMNS, data)


def _versions(versions: Mapping[str, Any]) -> str:
    return ", ".join(
        _versions(version) if isinstance(version, Mapping) else f"{name} {_short(version)}"
        for name, version in versions.items()
        if version
    )


def _short(version: object) -> str:
    """A commit's first twelve digits name it, and fit a column."""
    return re.sub(r"^([0-9a-f]{12})[0-9a-f]{28}", r"\1", str(version))
