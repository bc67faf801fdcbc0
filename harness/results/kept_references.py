"""The user's own best known values, as a results folder keeps them for `report` and `check`."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

import msgspec

from generators.references import ProblemKey, Reference
from harness.results.reading import read_side_file
from ksubgraph.core.question import Question

# Not a name that the user's own file is likely to have, which may lie in the same folder.
REFERENCES_FILE = "own-references.json"
FORMAT = 1

Kept = dict[ProblemKey, Reference]


def encode_references(values: Mapping[ProblemKey, Reference]) -> bytes:
    rows = [
        {"graph": graph, **question.fields(), **asdict(reference)}
        for (graph, question), reference in values.items()
    ]
    return json.dumps({"format": FORMAT, "references": rows}, indent=1).encode()


def kept_references(folder: Path) -> Kept:
    def parse(stored: dict) -> Kept:
        return {
            (row["graph"], Question.from_fields(row)): msgspec.convert(row, Reference)
            for row in stored["references"]
        }

    return read_side_file(folder / REFERENCES_FILE, FORMAT, parse) or {}
