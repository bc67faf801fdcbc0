"""Everything that a user can say about how an input is to be read."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.metrics import METRICS
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.catalogue import find_format

DUPLICATES = ("sum", "mean", "min", "max")
_POINT_KEYS = ("metric", "label", "standardize")
# Each is a keyword in Python, a key of a suite file, and with hyphens a flag.
KEYS = ("format", "duplicates", "weight", "columns", "vertex_weight", "sheet", *_POINT_KEYS)
# What a source states. `group_column` is no option of its own: it follows from `groups`.
SOURCE_KEYS = (*KEYS, "group_column")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """None leaves a choice to the reader. Build it with `of`, which checks what users give.

    `weight`, `vertex_weight` and `label` are a name, a column's place from 1, or `none`. `columns`
    holds names, places or ranges such as `C..F`. `in_python` only makes messages advise keywords.
    """

    format: str | None = None
    duplicates: str | None = None
    weight: str | None = None
    columns: tuple[str, ...] | None = None
    vertex_weight: str | None = None
    sheet: str | None = None
    metric: str | None = None
    label: str | None = None
    standardize: bool | None = None
    group_column: str | None = None
    in_python: bool = field(default=False, compare=False, repr=False)

    @classmethod
    def of(cls, *, in_python: bool = False, **given: Any) -> "ReadOptions":
        """From values as users give them: places as numbers, `columns` as `"A,B"` or a list."""
        if unknown := [key for key in given if key not in SOURCE_KEYS]:
            raise unknown_name("option for reading", unknown[0], KEYS)
        checked = {
            key: _CHECKS.get(key, str)(value) for key, value in given.items() if value is not None
        }
        return cls(**checked, in_python=in_python)

    @property
    def wants_points(self) -> bool:
        return self.metric is not None or self.format == "points"

    def stated(self) -> dict[str, str]:
        """The options that are set, as a flag would give them. `of` reads them back."""
        values = {key: value for key in SOURCE_KEYS if (value := getattr(self, key)) is not None}
        if self.columns is not None:
            values["columns"] = ",".join(map(_as_cell, self.columns))
        return values | ({"standardize": "true"} if self.standardize else {})

    def spell(self, key: str, value: str | None = None) -> str:
        """An option as this user would type it, for a message."""
        if value is not None and not re.fullmatch(r"[\w,.]{1,40}", value):
            value = quoted(value)
        elif value is not None and self.in_python:
            value = f'"{value}"'
        if self.in_python:
            return f"{key}={value or ''}"
        flag = f"--{key.replace('_', '-')}"
        return flag if value is None else f"{flag} {value}"


def refuse_point_options(options: ReadOptions, name: str, keys: Iterable[str]) -> None:
    """For an input that is not read as points, and so has no use for these options."""
    for key in keys:
        if getattr(options, key) not in (None, "none"):
            cause = f"here {options.spell(key)} is for points, which need {options.spell('metric')}"
            raise InputError(f"{name}: {cause}")


def check_rule(duplicates: object) -> str:
    if (rule := str(duplicates).lower()) not in DUPLICATES:
        raise unknown_name("rule for duplicates", str(duplicates), DUPLICATES)
    return rule


def _check_columns(columns: object) -> tuple[str, ...]:
    """Text is split as a row of CSV is, so that quotes protect a name with a comma."""
    if isinstance(columns, str):
        columns = next(csv.reader([columns.replace("\n", " ")], skipinitialspace=True))
    names = tuple(map(str, columns)) if isinstance(columns, Iterable) else (str(columns),)
    if not names or not all(names):
        raise InputError("columns takes names, or places from 1, with commas between them")
    return names


def _check_metric(metric: object) -> str:
    if (name := str(metric).lower()) not in METRICS:
        raise unknown_name("metric", str(metric), METRICS)
    return name


def _check_standardize(value: object) -> bool | None:
    if (text := str(value).lower()) not in ("true", "false", "1", "0"):
        raise InputError(f"standardize is true or false, not {quoted(value)}")
    return text in ("true", "1") or None


def _as_cell(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if "," in name or name[0] in '" ' else name


_CHECKS: dict[str, Any] = {
    "format": lambda name: find_format(name).name,
    "duplicates": check_rule,
    "columns": _check_columns,
    "metric": _check_metric,
    "standardize": _check_standardize,
}
