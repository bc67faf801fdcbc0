"""Groups and their quota, from a file, a column of points, or whatever Python holds them in."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Set
from numbers import Integral
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.core.question import Quota
from ksubgraph.formats.constraints.names import Names
from ksubgraph.formats.constraints.side_files import Surroundings, column_named, labelled_rows
from ksubgraph.formats.memory.values import is_a, is_absent

_QUOTA = re.compile(r"\s*([0-9]{0,9})\s*(?:(\.\.)\s*([0-9]{0,9}))?\s*")


def groups_of(given: Any, names: Names, around: Surroundings) -> dict[str, list[int]]:
    """The members of each group, by its name. A vertex whose group is empty or missing has none."""
    members: dict[str, list[int]] = {}
    group_of: dict[int, str] = {}
    for vertex, group in _memberships(given, names, around):
        if vertex is None:  # a group that is named, but has no members
            members.setdefault(_name(group), [])
        elif not (is_absent(group) or group == ""):
            if group_of.setdefault(vertex, name := _name(group)) != name:
                both = f"{quoted(group_of[vertex])} and {quoted(name)}"
                label = quoted(names.labels[vertex])
                raise InputError(f"{label} is in both {both}, but a vertex has one group at most")
            members.setdefault(name, []).append(vertex)
    if not members:
        raise InputError("no vertex has a group")
    spellings: dict[str, str] = {}
    for name in members:
        if (other := spellings.setdefault(name.casefold().strip(), name)) != name:
            around.note(f"{quoted(other)} and {quoted(name)} look alike, but are two groups")
    return members


def quota_of(given: Any, largest: int) -> Quota:
    """From `2`, `1..3`, `1..`, `..3`, a pair or a range. An open end is the `largest` group."""
    low: Any = given
    high: Any = given
    if isinstance(given, str) and (match := _QUOTA.fullmatch(given)) and (match[1] or match[3]):
        low = int(match[1] or 0)
        high = int(match[3]) if match[3] else None if match[2] else low
    elif isinstance(given, range) and given.step == 1:
        low, high = given.start, given.stop - 1
    elif isinstance(given, list | tuple) and len(given) == 2:
        low, high = 0 if given[0] is None else given[0], given[1]
    if not (_is_count(low) and (high is None or (_is_count(high) and low <= high))):
        raise InputError(f"expected LOW..HIGH, such as 1..3, 2, 1.. or ..3, not {quoted(given)}")
    return int(low), int(max(low, largest) if high is None else high)


def _memberships(given: Any, names: Names, around: Surroundings) -> Iterator[tuple[Any, Any]]:
    """Vertices with their groups."""
    if isinstance(given, str | os.PathLike):
        yield from _from_table(given, names, around)
    elif is_a(given, "pandas", "DataFrame"):
        if given.shape[1] != 2:
            raise InputError("a frame of groups has two columns: a label and its group")
        yield from ((names.find(label), group) for label, group in given.itertuples(index=False))
    elif isinstance(given, Mapping) or is_a(given, "pandas", "Series"):
        for key, value in given.items():
            if _is_several(value):
                yield from _named(key, value, names)
            else:
                yield names.find(key), value
    elif not isinstance(given, Iterable):
        raise InputError(f"expected a file, a column's name, a dict or a list, not {quoted(given)}")
    elif all(map(_is_several, listed := list(given))):
        for number, group in enumerate(listed, 1):
            yield from _named(number, group, names)
    elif len(listed) == len(names.labels) and not any(map(_is_several, listed)):
        yield from enumerate(listed)
    else:
        each = counted(len(names.labels), "vertex", "vertices")
        raise InputError(f"a list holds lists of labels, or a group for each of the {each}")


def _from_table(given: Any, names: Names, around: Surroundings) -> Iterator[tuple[int, Any]]:
    if around.column and (name := column_named(given, around.folder)):
        yield from enumerate(around.column(name))
        return
    for row in labelled_rows(around.path(given), names, around, pairs=False):
        with prefixed(row.place):
            vertex = names.find(row.cells[0])
        yield vertex, row.cells[1]


def _named(name: object, labels: Iterable[object], names: Names) -> list[tuple[int | None, Any]]:
    return [(None, name), *((names.find(label), _name(name)) for label in labels)]


def _name(group: object) -> str:
    """A column of whole numbers turns into floats where a cell is missing."""
    is_whole = isinstance(group, float | np.floating) and float(group).is_integer()
    return str(int(group) if is_whole else group)  # type: ignore[call-overload]


def _is_several(value: object) -> bool:
    return isinstance(value, list | tuple | Set | range | np.ndarray) or is_a(
        value, "pandas", "Index"
    )


def _is_count(number: Any) -> bool:
    return isinstance(number, Integral) and not isinstance(number, bool) and int(number) >= 0
