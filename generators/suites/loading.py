"""Suites: TOML files that name instances, with the default methods and limits to run on them."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from generators.basics.messages import prefixed
from generators.shipped import SUITES
from generators.suites.cases import Case
from generators.suites.documents import read_document
from generators.suites.instance_tables import block_cases
from generators.suites.keys import KeyReader
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.quantities import parse_time_limit

VERSION = 1
DEFAULT_TIME_LIMIT = 60.0
_KEYS = ("version", "description", "methods", "time_limit", "method_limits", "solvers", "instances")


@dataclass(frozen=True)
class Suite:
    """Limits are in seconds, and None is no limit. Paths in `solvers` are relative to `folder`.

    `method_limits` holds the exceptions to `time_limit`, by the SPEC as it is written.
    """

    name: str
    description: str
    cases: list[Case]
    methods: list[str]
    time_limit: float | None
    method_limits: dict[str, float | None]
    solvers: dict[str, dict[str, Any]]
    folder: Path


def suite_names() -> list[str]:
    """The built-in suites, with `rudy40` before `rudy100`."""
    names = (path.stem for path in SUITES.glob("*.toml"))
    return sorted(names, key=lambda name: (name.rstrip("0123456789"), len(name), name))


def load_suite(name_or_path: str | Path) -> Suite:
    """A built-in suite by its name, or a suite file. Generated graphs are built on first use."""
    path = _locate(name_or_path)
    with prefixed(name_or_path):
        top = KeyReader(read_document(path))
        with top.at("version"):
            if str(version := top.entries.get("version", VERSION)) != str(VERSION):
                raise InputError(f"this ksubgraph reads version {VERSION}, not {version!r}")
        top.allow(_KEYS)
        limits, solvers = top.table("method_limits"), top.table("solvers")
        methods = [spec.strip() for text in top.several("methods", str) for spec in text.split(",")]
        folder = path.resolve().parent
        return Suite(
            name=path.stem,
            description=top.one("description", str, default=""),
            methods=methods,
            time_limit=_limit(top, "time_limit") if "time_limit" in top else DEFAULT_TIME_LIMIT,
            method_limits=_method_limits(limits, methods),
            solvers={name: solvers.one(name, dict) for name in solvers.entries},
            cases=_cases(top, folder),
            folder=folder,
        )


def _locate(name_or_path: str | Path) -> Path:
    text = str(name_or_path)
    if isinstance(name_or_path, str) and text in suite_names():
        return SUITES / f"{text}.toml"
    path = Path(text)
    if path.suffix or len(path.parts) > 1 or os.path.isfile(text):  # noqa: PTH113 (never raises)
        return path
    raise unknown_name("suite", text, suite_names())


def _limit(table: KeyReader, key: str) -> float | None:
    written = table.one(key, int, float, str)
    with table.at(key):
        return parse_time_limit(written)


def _method_limits(limits: KeyReader, methods: list[str]) -> dict[str, float | None]:
    for spec in limits.entries:
        # A misspelt SPEC would silently leave its method with the common limit.
        if methods and spec not in methods:
            with limits.at(spec):
                raise unknown_name("entry of methods", spec, methods)
    return {spec: _limit(limits, spec) for spec in limits.entries}


def _cases(top: KeyReader, folder: Path) -> list[Case]:
    if "instances" not in top:
        raise InputError("instances: a suite needs at least one [[instances]] table")
    cases: dict[str, Case] = {}
    for number, entries in enumerate(top.several("instances", dict), 1):
        block = KeyReader(entries, f"instances[{number}]")
        if misplaced := [key for key in entries if key in _KEYS]:
            with block.at(misplaced[0]):
                raise InputError("this key is for the whole suite: move it above the first table")
        for case in block_cases(block, folder):
            if case.name in cases:
                with block.at("name"):
                    raise InputError(
                        f"two instances are called {case.name!r}: tell them apart in the name, "
                        "with placeholders such as {k}"
                    )
            cases[case.name] = case
    return list(cases.values())
