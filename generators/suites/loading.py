"""Suites: TOML files that name instances, with the default methods and limits to run on them."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from generators.shipped import SUITES
from generators.suites.cases import Case
from generators.suites.documents import read_document
from generators.suites.instance_tables import table_cases
from generators.suites.layout import VERSION, NumberOrText, SuiteFile, Table
from generators.suites.solver_files import solver_tables
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.grids import listed_specs
from ksubgraph.core.models import prefixed, read_model, read_value
from ksubgraph.core.quantities import parse_seeds, parse_time_limit

DEFAULT_TIME_LIMIT = 60.0


@dataclass(frozen=True)
class Suite:
    """Instances with their default methods and limits. Only `load_suite` builds one.

    Attributes
    ----------
    name
        The name of its file.
    description
        One line on what it holds.
    cases
        A `Case` for each instance.
    methods
        The SPECs to run by default.
    time_limit
        In seconds, or `None` for no limit.
    method_limits
        The exceptions to `time_limit`, by the SPEC as it is written.

    Notes
    -----
    Paths in `solvers` are relative to `folder`.
    """

    name: str
    description: str
    cases: list[Case]
    methods: list[str]
    time_limit: float | None
    method_limits: dict[str, float | None]
    solvers: dict[str, dict[str, Any]]
    folder: Path
    seeds: range = range(1)
    references: Path | None = None


def suite_names() -> list[str]:
    """The built-in suites, with `rudy40` before `rudy100`."""
    names = (path.stem for path in SUITES.glob("*.toml"))
    return sorted(names, key=lambda name: (name.rstrip("0123456789"), len(name), name))


def load_suite(name_or_path: str | Path) -> Suite:
    """A built-in suite by its name, or a suite file. Generated graphs are built on first use."""
    path = _locate(name_or_path)
    with prefixed(name_or_path):
        document = read_document(path)
        # Before the keys, of which a later version may have others.
        if str(version := document.get("version", VERSION)) != str(VERSION):
            raise InputError(f"version: this ksubgraph reads version {VERSION}, not {version!r}")
        file = read_model(SuiteFile, document)
        with prefixed("methods"):
            methods = listed_specs(file.methods)
        with prefixed("seeds"):
            seeds = parse_seeds(file.seeds)
        limit = DEFAULT_TIME_LIMIT if file.time_limit is None else file.time_limit
        folder = path.resolve().parent
        return Suite(
            name=path.stem,
            description=file.description,
            methods=methods,
            time_limit=_limit("time_limit", limit),
            method_limits=_method_limits(file.method_limits, methods),
            solvers=solver_tables(file),
            cases=_cases(file.instances, folder),
            folder=folder,
            seeds=seeds,
            references=folder / file.references if file.references else None,
        )


def _locate(name_or_path: str | Path) -> Path:
    text = str(name_or_path)
    if isinstance(name_or_path, str) and text in suite_names():
        return SUITES / f"{text}.toml"
    path = Path(text)
    if path.suffix or len(path.parts) > 1 or os.path.isfile(text):  # noqa: PTH113 (never raises)
        return path
    raise unknown_name("suite", text, suite_names())


def _limit(key: str, written: object) -> float | None:
    with prefixed(key):
        return parse_time_limit(read_value(written, NumberOrText))


def _method_limits(limits: Table, methods: list[str]) -> dict[str, float | None]:
    found: dict[str, float | None] = {}
    for key, limit in limits.items():
        with prefixed(f"method_limits.{key}"):
            specs = listed_specs([key])
            # A misspelt SPEC would silently leave its method with the common limit.
            if methods and (unknown := [spec for spec in specs if spec not in methods]):
                raise unknown_name("entry of methods", unknown[0], methods)
        found |= dict.fromkeys(specs, _limit(f"method_limits.{key}", limit))
    return found


def _cases(tables: tuple[Table, ...], folder: Path) -> list[Case]:
    if not tables:
        raise InputError("instances: a suite needs at least one [[instances]] table")
    cases: dict[str, Case] = {}
    for number, entries in enumerate(tables, 1):
        place = f"instances[{number}]"
        if misplaced := [key for key in entries if key in SuiteFile.__struct_fields__]:
            raise InputError(
                f"{place}.{misplaced[0]}: this key is for the whole suite: "
                "move it above the first table"
            )
        if ("recipe" in entries) == ("files" in entries):
            raise InputError(f"{place}: give one of the keys recipe and files")
        with prefixed(place, "."):
            found = table_cases(entries, folder)
        for case in found:
            if cases.setdefault(case.name, case) is not case:
                raise InputError(
                    f"{place}.name: two instances are called {case.name!r}: "
                    "tell them apart in the name, with placeholders such as {k}"
                )
    return list(cases.values())
