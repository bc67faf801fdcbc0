"""From constraints by label to those of a `Question`."""

import csv
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.core.phrases import quoted
from ksubgraph.core.points import Points
from ksubgraph.core.question import Question
from ksubgraph.core.weights import Weights
from ksubgraph.formats.constraints.groups import groups_of, quota_of
from ksubgraph.formats.constraints.names import Names
from ksubgraph.formats.constraints.side_files import (
    Row,
    Surroundings,
    labelled_rows,
    listed_labels,
)
from ksubgraph.formats.memory.values import is_a


def constrained(
    question: Question, given: Mapping[str, Any], weights: Weights, around: Surroundings
) -> Question:
    """The question, with each constraint that is `given` and not None in place of its own."""
    names, changes = Names(weights.labels), dict[str, Any]()
    if isinstance(weights, Points):
        around = replace(around, column=weights.table_column)
    readers = {"require": _vertices, "forbid": _vertices, "apart": _pairs}
    for key, read in readers.items():
        if given.get(key) is not None:
            with prefixed(_spelt(key, around)):
                changes[key] = tuple(read(given[key], names, around))
    changes |= _groups(question, given.get("groups"), given.get("per_group"), names, around)
    return replace(question, **changes)


def _spelt(key: str, around: Surroundings) -> str:
    return around.options.spell(key).removesuffix("=")


def _groups(
    question: Question, groups: Any, quota: Any, names: Names, around: Surroundings
) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    flag, quota_flag = _spelt("groups", around), _spelt("per_group", around)
    if groups is not None:
        if quota is None:
            raise InputError(f"{flag} needs {quota_flag}: how many to take from each, such as 1..3")
        with prefixed(flag):
            members = groups_of(groups, names, around)
        changes = {"groups": list(members.values()), "group_names": tuple(members)}
    if quota is not None:
        if not (groups := changes.get("groups", question.groups)):
            raise InputError(f"{quota_flag} needs {flag}, which says who is in which")
        with prefixed(quota_flag):
            changes["per_group"] = quota_of(quota, max(map(len, groups)))
    return changes


def _vertices(given: Any, names: Names, around: Surroundings) -> Iterator[int]:
    """A label, a text with commas, `@FILE`, or any collection of those. A label comes first."""
    if (vertex := names.get(given)) is not None:
        yield vertex
    elif isinstance(given, os.PathLike) or (isinstance(given, str) and given.startswith("@")):
        path = around.path(given[1:] if isinstance(given, str) else given)
        if isinstance(given, str) and not os.path.lexists(path):
            yield from _handles(given, names, around)
            return
        for row in listed_labels(path, names, around):
            yield from _found(row, names)
    elif isinstance(given, str):
        yield from _with_commas(given, names, around)
    elif isinstance(given, Iterable) and not isinstance(given, bytes):
        for one in given:
            is_text = isinstance(one, str | os.PathLike)
            yield from _vertices(one, names, around) if is_text else [names.find(one)]
    else:
        yield names.find(given)


def _handles(text: str, names: Names, around: Surroundings) -> Iterable[int]:
    """No file has this name, but labels may start with @ too."""
    if any(str(label).startswith("@") for label in names.labels):
        return _with_commas(text, names, around)
    raise InputError(f"{around.path(text[1:])}: there is no such file")


def _with_commas(text: str, names: Names, around: Surroundings) -> Iterator[int]:
    cells = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    parts = [cell.strip() for cell in cells if cell.strip()]
    if not parts:
        raise InputError("it names no vertex")
    if all(names.get(part) is None for part in parts) and any("," in str(x) for x in names.labels):
        parts = [text]  # the nearest labels are those of the whole, as with `Smith, Jon`
    for part in parts:
        is_file = len(parts) > 1 and part.startswith("@")
        yield from _vertices(part, names, around) if is_file else [names.find(part)]


def _pairs(given: Any, names: Names, around: Surroundings) -> Iterator[list[int]]:
    if isinstance(given, str | os.PathLike):
        rows = labelled_rows(around.path(given), names, around, pairs=True)
    else:
        rows = list(_listed_pairs(given))
    for row in rows:
        if row.cells[1:] == [""]:
            raise InputError(f"{row.place}: {quoted(row.cells[0])} has no partner")
        first, second = pair = _found(row, names)
        if first == second:
            raise InputError(f"{row.place}: {quoted(row.cells[0])} cannot be apart from itself")
        yield pair


def _listed_pairs(given: Any) -> Iterator[Row]:
    pairs = given.itertuples(index=False) if is_a(given, "pandas", "DataFrame") else given
    for number, pair in enumerate(pairs if isinstance(pairs, Iterable) else [pairs], 1):
        cells = list(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else []
        if len(cells) != 2:
            raise InputError(f"expected a file or a list of pairs, but {quoted(pair)} is no pair")
        yield Row(f"pair {number}", cells)


def _found(row: Row, names: Names) -> list[int]:
    with prefixed(row.place):
        return [names.find(cell) for cell in row.cells]
