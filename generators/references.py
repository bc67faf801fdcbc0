"""Published optima and best known values, keyed by the graph's hash, k and the variant."""

import csv
from dataclasses import dataclass
from functools import cache

from generators.basics.sizes import pair_count
from generators.recipes.catalogue import parse_recipe
from generators.shipped import REFERENCES
from ksubgraph.core.errors import InputError

Key = tuple[str, int, bool, bool]
_FLAGS = {"true": True, "false": False}


@dataclass(frozen=True)
class Reference:
    """Some subset has this value. If it is `proven`, none is better."""

    value: float
    proven: bool
    credit: str


def find_reference(
    graph_hash: str, k: int, at_most: bool = False, minimize: bool = False, *, source: str = ""
) -> Reference | None:
    """What is known about an instance: a proven optimum if there is one, else the best value.

    With the graph's `source`, the value of any planted subgraph is known too.
    """
    known = shipped_references().get((graph_hash, k, at_most, minimize), [])
    if not minimize:
        known = [*known, *_planted(source, k, at_most)]
    sense = -1 if minimize else 1
    return max(known, key=lambda one: (one.proven, sense * one.value), default=None)


def _planted(source: str, k: int, at_most: bool) -> list[Reference]:
    try:
        planted = parse_recipe(source).planted if source.startswith("planted ") else None
    except InputError:  # a record of another version
        return []
    if planted is None:
        return []
    size, edges = planted
    if edges == pair_count(size) and k <= size:
        return [Reference(pair_count(k), True, "planted clique")]
    fits = size == k or (at_most and size < k)
    return [Reference(edges, False, "planted subgraph")] if fits else []


@cache
def shipped_references() -> dict[Key, list[Reference]]:
    references: dict[Key, list[Reference]] = {}
    for path in sorted(REFERENCES.glob("*.csv")):
        with path.open(encoding="utf-8-sig", newline="") as file:
            for row in csv.DictReader(file):
                at_most, minimize, proven = (
                    _FLAGS[row[column].lower()] for column in ("at_most", "minimize", "proven")
                )
                value = float(row["value"])
                references.setdefault((row["graph"], int(row["k"]), at_most, minimize), []).append(
                    Reference(int(value) if value.is_integer() else value, proven, row["credit"])
                )
    return references
