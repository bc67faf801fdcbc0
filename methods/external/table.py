"""A suite's [solvers.NAME] table, checked."""

import re
from collections.abc import Iterator, Mapping
from string import Formatter
from typing import Any, Literal

from msgspec import Struct

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.models import prefixed, read_model, read_value
from ksubgraph.core.reductions import Variant
from ksubgraph.formats.catalogue import FORMATS
from methods.runtime.protocol import DEFAULT_HANDLES, Kind

PLACEHOLDERS = (
    "instance", "n", "k", "seed", "threads", "time_limit", "whole_seconds", "at_most", "minimize",
    "folder", "python",
)  # fmt: skip
# The keys whose pattern captures a subset or a number.
CAPTURING = ("solution", "bound", "root_bound", "nodes")


class SolverTable(Struct, frozen=True):
    """The fields are the table's keys. Those from `solution` to `optimal` are patterns."""

    command: tuple[str, ...] = ()
    format: str = "rudy"
    solution: str | None = None
    bound: str | None = None
    root_bound: str | None = None
    nodes: str | None = None
    optimal: str | None = None
    first_vertex: Literal[0, 1] = 1
    kind: Kind = "heuristic"
    handles: tuple[Variant, ...] = DEFAULT_HANDLES
    weights: Literal["real", "integer", "0-1"] = "real"
    exit_codes: tuple[int, ...] = (0,)
    description: str = ""

    @property
    def placeholders(self) -> set[str]:
        return {name for argument in self.command for name in _placeholders(argument)}


def read_table(name: str, table: Mapping[str, Any]) -> SolverTable:
    """Raises `InputError` with the solver's name and the key at fault."""
    place = f"solvers.{name}"
    with prefixed(place):
        table = read_value(table, dict[str, Any])
    defaults = {"first_vertex": 0} if table.get("format") == "mdplib" else {}
    with prefixed(place, "."):
        solver = read_model(SolverTable, defaults | table)
    if "command" not in table:
        example = 'command = ["./solver", "{instance}"]'
        raise InputError(f"{place}: it needs a command, such as {example}")
    with prefixed(place, "."):
        with prefixed("command"):
            _check_command(solver, table["command"])
        with prefixed("format"):
            writable = [name for name, entry in FORMATS.items() if entry.writable]
            if solver.format not in writable:
                raise unknown_name("writable format", solver.format, writable)
        for key in (*CAPTURING, "optimal"):
            if (pattern := getattr(solver, key)) is not None:
                with prefixed(key):
                    _check_pattern(pattern, captures=key in CAPTURING)
        for key, complaint in _inconsistencies(solver):
            raise InputError(f"{key}: {complaint}")
    return solver


def _inconsistencies(solver: SolverTable) -> Iterator[tuple[str, str]]:
    if "instance" not in solver.placeholders:
        yield "command", "it must pass the graph's file, as {instance}"
    for variant in ("at_most", "minimize"):
        if variant in solver.handles and variant not in solver.placeholders:
            yield "handles", f"to handle {variant}, the command must pass {{{variant}}}"
    for variant in sorted({"apart", "groups"}.intersection(solver.handles)):
        yield "handles", f"a program cannot handle {variant}: its file holds only the graph"
    if solver.kind != "bounding" and not solver.solution:
        yield "solution", "a pattern is needed, such as solution = '^solution (.*)'"
    if solver.kind == "bounding" and not (solver.bound or solver.root_bound):
        yield "bound", r"a bounding solver needs a pattern, such as bound = '^bound (\S+)'"
    if solver.kind == "exact" and not (solver.bound or solver.optimal):
        yield "kind", "an exact solver shows its proof by a `bound` or an `optimal` pattern"
    if not solver.exit_codes:
        yield "exit_codes", "it needs at least one status that means success"


def _check_command(solver: SolverTable, written: object) -> None:
    if isinstance(written, str):
        raise InputError(
            'it is a list of arguments, as no shell is used: ["./solver", "{instance}"]'
        )
    if not solver.command or not solver.command[0]:
        raise InputError("it must start with a program")
    if unknown := sorted(solver.placeholders.difference(PLACEHOLDERS)):
        raise unknown_name("placeholder", unknown[0], PLACEHOLDERS)


def _placeholders(argument: str) -> list[str]:
    try:
        parts = [part for part in Formatter().parse(argument) if part[1] is not None]
    except ValueError:
        raise InputError(f"{argument!r} has a lone brace: write a literal one twice") from None
    if any(style or conversion for _, _, style, conversion in parts):
        raise InputError(f"in {argument!r}, a placeholder is only a name between braces")
    return [str(part[1]) for part in parts]


def _check_pattern(text: str, *, captures: bool) -> None:
    try:
        groups = re.compile(text).groups
    except re.error as error:
        raise InputError(f"{text!r} is not a regular expression: {error}") from None
    if captures and groups != 1:
        raise InputError(f"{text!r} must have one group in parentheses, not {groups}")
