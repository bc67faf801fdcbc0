"""The campaign that a results folder is set against, as the folder keeps it.

It keeps a copy, so that its report stays the same when the campaign moves or is published anew.
"""

import json
from pathlib import Path
from typing import NamedTuple

from harness.results.reading import PACKED_FILE, RUNS_FILE, read_records, read_side_file
from harness.results.records import Record, packed

CAMPAIGN_FILE = "against/campaign.json"
RECORDS_FILE = f"against/{PACKED_FILE}"
# A results folder of its own, with the runs that were made again to measure this machine.
REPEATS_FOLDER = "against/repeats"
FORMAT = 1


class Against(NamedTuple):
    """`folder` is where the records were read."""

    name: str
    records: list[Record]
    folder: Path

    def files(self) -> dict[str, bytes]:
        """By their paths within the folder. The one that readers look for comes last."""
        named = json.dumps({"format": FORMAT, "name": self.name})
        return {RECORDS_FILE: packed(self.records), CAMPAIGN_FILE: named.encode()}


def kept_against(folder: Path) -> Against | None:
    name = read_side_file(folder / CAMPAIGN_FILE, FORMAT, lambda stored: str(stored["name"]))
    file = folder / RECORDS_FILE
    return None if name is None else Against(name, read_records(file), file.parent)


def kept_repeats(folder: Path) -> list[Record]:
    repeats = folder / REPEATS_FOLDER
    is_there = any((repeats / name).exists() for name in (RUNS_FILE, PACKED_FILE))
    return read_records(repeats) if is_there else []
