"""Put percentages that were meant to be the same into one group.

Random graphs of density 25% measure 23.5% or 27.9% once they are read from files, and a quarter of
30 vertices is 26.7% of them.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

# Neighbours are grouped when they are within this many points, and within this share of the larger
# (so that 0.1% and 2% stay apart). Wider steps would join classes that were meant to differ.
WIDEST_STEP = 5.0
WIDEST_RELATIVE_STEP = 0.25
# An even spread of values is cut into groups no wider than this many points.
WIDEST_GROUP = 10.0


class Group(NamedTuple):
    centre: float
    label: str


def group_percentages(tagged: Iterable[tuple[float, Hashable]]) -> dict[float, Group]:
    """The group of each value. Different values that share a tag, other than None, stay apart."""
    tags: dict[float, set[Hashable]] = defaultdict(set)
    for value, tag in tagged:
        tags[value] |= {tag} - {None}
    groups, pending = {}, [sorted(tags)] if tags else []
    while pending:
        values = pending.pop()
        if _belong_together(values, tags):
            groups.update(dict.fromkeys(values, _group(values)))
        else:
            cut = max(range(1, len(values)), key=lambda i: _cut_merit(values, i))
            pending += [values[:cut], values[cut:]]
    return groups


def _step(low: float, high: float) -> float:
    """The distance between neighbours, where 1 is the most that a group may hold."""
    return (high - low) / min(WIDEST_STEP, WIDEST_RELATIVE_STEP * high)


def _belong_together(values: list[float], tags: Mapping[float, set[Hashable]]) -> bool:
    all_tags = [tag for value in values for tag in tags[value]]
    return (
        values[-1] - values[0] <= WIDEST_GROUP
        and len(all_tags) == len(set(all_tags))
        and all(_step(low, high) <= 1 for low, high in pairwise(values))
    )


def _cut_merit(values: list[float], i: int) -> tuple[float, float]:
    """Cut at the widest step, and of equal steps at the most central."""
    return round(_step(values[i - 1], values[i]), 6), -abs(i - len(values) / 2)


def _group(values: list[float]) -> Group:
    low, high = f"{values[0]:.3g}", f"{values[-1]:.3g}"
    return Group(sum(values) / len(values), low if low == high else f"{low}\N{EN DASH}{high}")
