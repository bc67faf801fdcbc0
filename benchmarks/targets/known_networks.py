"""The public networks of the folder of public data, and what a prototype reached on them."""

import csv
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ksubgraph import Graph, Instance
from ksubgraph.formats import read_graph

# The file's figures have six decimals, and a proved bound may be a tolerance above its value.
_DECIMALS, _TOLERANCE = 1e-6, 1e-6


class Known(NamedTuple):
    name: str
    instance: Instance
    value: float
    bound: float

    def is_missed_by(self, value: float) -> bool:
        return value < self.value - _DECIMALS

    def is_tighter_than(self, bound: float) -> bool:
        return bound > self.bound * (1 + _TOLERANCE) + _DECIMALS


def known_cases(data: Path, parts: list[str]) -> Iterator[Known]:
    """Those whose name, such as `DBLP_k10`, has one of `parts` in it; without any, all."""
    folder = data / "networks"
    for row in csv.DictReader((folder / "known.csv").read_text().splitlines()):
        name = f"{Path(row['file']).name.partition('.')[0]}_k{row['k']}"
        if not parts or any(part in name for part in parts):
            instance = Instance(_graph(folder / row["file"]), int(row["k"]))
            yield Known(name, instance, float(row["value"]), float(row["bound"]))


@cache
def _graph(path: Path) -> Graph:
    return read_graph(path).graph
