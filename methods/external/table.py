"""A suite's [solvers.NAME] table, checked."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields
from string import Formatter
from typing import Any, get_args

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.reductions import Variant
from ksubgraph.formats.catalogue import FORMATS
from methods.runtime.protocol import DEFAULT_HANDLES, Kind

PLACEHOLDERS = (
    "instance", "n", "k", "seed", "threads", "time_limit", "whole_seconds", "at_most", "minimize",
    "folder", "python",
)  # fmt: skip
WEIGHTS = ("real", "integer", "0-1")
# The keys whose pattern captures a subset or a number.
CAPTURING = ("solution", "bound", "root_bound", "nodes")

Pattern = re.Pattern[str]


@dataclass(frozen=True)
class SolverTable:
    """The fields are the table's keys."""

    command: tuple[str, ...]
    format: str = "rudy"
    solution: Pattern | None = None
    bound: Pattern | None = None
    root_bound: Pattern | None = None
    nodes: Pattern | None = None
    optimal: Pattern | None = None
    first_vertex: int = 1
    kind: Kind = "heuristic"
    handles: tuple[Variant, ...] = DEFAULT_HANDLES
    weights: str = "real"
    exit_codes: tuple[int, ...] = (0,)
    description: str = ""

    @property
    def placeholders(self) -> set[str]:
        return {name for argument in self.command for name in _placeholders(argument)}


def read_table(name: str, table: Mapping[str, Any]) -> SolverTable:
    """Raises `InputError` with the solver's name and the key at fault."""
    with _blaming(f"solvers.{name}"):
        if not isinstance(table, Mapping):
            raise InputError("it must be a table, with a command")
        keys = [field.name for field in fields(SolverTable)]
        for key in table:
            if key not in keys:
                raise unknown_name("key", key, keys)
        if "command" not in table:
            raise InputError('it needs a command, such as command = ["./solver", "{instance}"]')
    values = {}
    for key, value in table.items():
        with _blaming(f"solvers.{name}.{key}"):
            values[key] = _read(key, value)
    if values.get("format") == "mdplib":
        values.setdefault("first_vertex", 0)
    solver = SolverTable(**values)
    for key, complaint in _inconsistencies(solver):
        raise InputError(f"solvers.{name}.{key}: {complaint}")
    return solver


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _read(key: str, value: Any) -> Any:
    match key:
        case "command":
            return _command(value)
        case "format":
            writable = [name for name, entry in FORMATS.items() if entry.writable]
            return _choice("writable format", value, writable)
        case "first_vertex":
            if type(value) is not int or value not in (0, 1):
                raise InputError(f"it is 0 or 1, not {value!r}")
            return value
        case "kind":
            return _choice("kind", value, get_args(Kind))
        case "handles":
            return tuple(_choice("variant", item, get_args(Variant)) for item in _list(value, str))
        case "weights":
            return _choice("kind of weights", value, WEIGHTS)
        case "exit_codes":
            return _list(value, int)
        case "description":
            return _text(value)
    return _pattern(value, groups=1 if key in CAPTURING else None)


def _inconsistencies(solver: SolverTable) -> Iterator[tuple[str, str]]:
    if "instance" not in solver.placeholders:
        yield "command", "it must pass the graph's file, as {instance}"
    for variant in ("at_most", "minimize"):
        if variant in solver.handles and variant not in solver.placeholders:
            yield "handles", f"to handle {variant}, the command must pass {{{variant}}}"
    if solver.kind != "bounding" and not solver.solution:
        yield "solution", "a pattern is needed, such as solution = '^solution (.*)'"
    if solver.kind == "bounding" and not (solver.bound or solver.root_bound):
        yield "bound", r"a bounding solver needs a pattern, such as bound = '^bound (\S+)'"
    if solver.kind == "exact" and not (solver.bound or solver.optimal):
        yield "kind", "an exact solver shows its proof by a `bound` or an `optimal` pattern"
    if not solver.exit_codes:
        yield "exit_codes", "it needs at least one status that means success"


def _command(value: Any) -> tuple[str, ...]:
    if isinstance(value, str):
        raise InputError(
            'it is a list of arguments, as no shell is used: ["./solver", "{instance}"]'
        )
    arguments = _list(value, str)
    if not arguments or not arguments[0]:
        raise InputError("it must start with a program")
    for argument in arguments:
        for name in _placeholders(argument):
            _choice("placeholder", name, PLACEHOLDERS)
    return arguments


def _placeholders(argument: str) -> list[str]:
    try:
        parts = [part for part in Formatter().parse(argument) if part[1] is not None]
    except ValueError:
        raise InputError(f"{argument!r} has a lone brace: write a literal one twice") from None
    if any(style or conversion for _, _, style, conversion in parts):
        raise InputError(f"in {argument!r}, a placeholder is only a name between braces")
    return [str(part[1]) for part in parts]


def _pattern(value: Any, groups: int | None) -> Pattern:
    try:
        pattern = re.compile(_text(value))
    except re.error as error:
        raise InputError(f"{value!r} is not a regular expression: {error}") from None
    if groups is not None and pattern.groups != groups:
        raise InputError(f"{value!r} must have one group in parentheses, not {pattern.groups}")
    return pattern


def _choice(what: str, value: Any, choices: Collection[str]) -> str:
    if _text(value) not in choices:
        raise unknown_name(what, value, choices)
    return value


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"it is a string, not {value!r}")
    return value


def _list(value: Any, item_type: type) -> tuple[Any, ...]:
    if not isinstance(value, list | tuple) or any(type(item) is not item_type for item in value):
        items = "strings" if item_type is str else "whole numbers"
        raise InputError(f"it is a list of {items}, not {value!r}")
    return tuple(value)
