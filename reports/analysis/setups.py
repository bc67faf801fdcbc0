"""Tell apart the runs of one method that were made with different code, limits or machines.

A run's set-up is a text for each such facet. Two set-ups of a method are kept apart if they ran
the same instance, or if the method's own definition differs. Otherwise they merely shared a
campaign between them, and a report warns of that.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from reports.text import duration, printable

# Every method runs on these. Any other library in a record is a solver.
NOT_SOLVERS = ("numpy", "scipy", "numba")
# Enough of a hash or a commit to tell a user's versions apart.
HASH_SHOWN = 7

Setup = tuple[str, ...]


@dataclass
class _Edition:
    """Set-ups that go by one name. `work` holds each SPEC and problem that one of them ran."""

    setups: list[Setup]
    work: set[tuple[str, int]]
    folders: set[str]

    def admits(self, other: "_Edition") -> bool:
        same_definition = self.setups[0][0] == other.setups[0][0]
        return same_definition and self.work.isdisjoint(other.work)

    def facet(self, place: int) -> str:
        return " + ".join(sorted({setup[place] for setup in self.setups} - {""}))


def setups(runs: pd.DataFrame) -> pd.DataFrame:
    """A column for each facet, the method's definition first."""
    versions = [dict(version) for version in runs.versions]
    facets = {
        "definition": [_hash("version", text) for text in runs.definition],
        "program": [_hash("program", text) for text in runs.program],
        "ksubgraph": [own_version(version) for version in versions],
        **dict(_solver_versions(versions, (runs.kind != "heuristic").tolist())),
        "limit": [duration(limit) for limit in _limits_in_force(runs)],
        "machine": [machine_name(machine) for machine in runs.machine],
    }
    return pd.DataFrame(facets, index=runs.index, dtype=object)


def editions(runs: pd.DataFrame) -> list[str]:
    """For each run, what tells it from other runs of its `solver`; "" if nothing has to."""
    own = list(setups(runs).itertuples(index=False, name=None))
    found: dict[str, dict[Setup, _Edition]] = defaultdict(dict)
    for setup, run in zip(
        own, runs[["solver", "spec", "problem", "folder"]].itertuples(), strict=True
    ):
        edition: Any = found[str(run.solver)].setdefault(setup, _Edition([setup], set(), set()))
        edition.work.add((run.spec, run.problem))
        edition.folders.add(run.folder)
    names = {solver: _names(_merged(list(each.values()))) for solver, each in found.items()}
    return [names[solver][setup] for solver, setup in zip(runs.solver, own, strict=True)]


def machine_name(machine: Mapping[str, Any]) -> str:
    """Its hardware. The nodes of a cluster differ in name, but their times are comparable."""
    machine = dict(machine)
    parts = [printable(str(machine.get("cpu") or "an unknown processor"))]
    if machine.get("cores"):
        parts.append(f"{machine['cores']} cores")
    if machine.get("memory"):
        parts.append(f"{machine['memory'] / 2**30:.0f} GiB")
    return parts[0] + (f" ({', '.join(parts[1:])})" if parts[1:] else "")


def own_version(versions: Mapping[str, Any]) -> str:
    commit, _, dirty = str(versions.get("commit") or "").partition("-")
    number = f"ksubgraph {versions.get('ksubgraph') or 'of no known version'}"
    return printable(number + f" at {commit[:HASH_SHOWN]}" * bool(commit) + "-dirty" * bool(dirty))


def _hash(noun: str, text: str) -> str:
    return f"{noun} {text[:HASH_SHOWN]}" if text else ""


def _solver_versions(
    versions: list[dict[str, Any]], applies: list[bool]
) -> Iterator[tuple[str, list[str]]]:
    """Of the solvers that come in several versions. One that was merely added changes nothing."""
    libraries = [dict(version.get("libraries") or {}) for version in versions]
    for name in sorted({name for each in libraries for name in each} - set(NOT_SOLVERS)):
        numbers = [each.get(name) for each in libraries]
        if len(set(filter(None, numbers))) > 1:
            texts = [printable(f"{name} {number}") if number else "" for number in numbers]
            yield f"solver {name}", [x * used for x, used in zip(texts, applies, strict=True)]


def _limits_in_force(runs: pd.DataFrame) -> list[float]:
    """A campaign resumed with a longer limit is one campaign, though it keeps its quick runs."""
    method = [runs.folder, runs.label]
    longest = runs.time_limit.groupby(method).transform("max")
    stopped = (runs.status == "time_limit").groupby([*method, runs.seed]).transform("any")
    of_seed = runs.time_limit.groupby([*method, runs.seed]).transform("max")
    return of_seed.where(stopped, longest).fillna(math.inf).tolist()


def _merged(editions: list[_Edition]) -> list[_Edition]:
    """Join those that never ran the same instance: first within a folder, then across folders."""
    for anywhere in (False, True):
        pending, editions = sorted(editions, key=lambda e: (-len(e.work), e.setups)), []
        for edition in pending:
            hosts = (e for e in editions if anywhere or e.folders & edition.folders)
            if host := next((e for e in hosts if e.admits(edition)), None):
                host.setups += edition.setups
                host.work |= edition.work
                host.folders |= edition.folders
            else:
                editions.append(edition)
    return editions


def _names(editions: list[_Edition]) -> dict[Setup, str]:
    """Each set-up's edition, named by the fewest leading facets that tell the editions apart."""
    names: list[tuple[str, ...]] = [() for _ in editions]
    for place in range(len(editions[0].setups[0])):
        longer = [(*name, e.facet(place)) for name, e in zip(names, editions, strict=True)]
        if len(set(longer)) > len(set(names)):
            names = longer
    texts = [", ".join(filter(None, name)) for name in names]
    if len(set(texts)) < len(texts):
        texts = [f"{text} set-up {place}".lstrip() for place, text in enumerate(texts, 1)]
    return {s: text for text, e in zip(texts, editions, strict=True) for s in e.setups}
