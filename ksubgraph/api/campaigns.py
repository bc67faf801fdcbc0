"""`ks.run`, `ks.load` and `ks.report`: the commands' own calls, with Python's values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from generators import Case
from generators.suites.cases import default_name
from generators.suites.files import cases_from_files
from generators.suites.problem import Problem
from harness.campaign import running
from harness.campaign.observer import SILENT
from harness.campaign.request import RunRequest, split
from harness.campaign.selection import select
from harness.display.campaign import CampaignDisplay
from harness.display.terminal import is_watched
from harness.results.reading import Folder, read_records
from ksubgraph.api import arguments
from ksubgraph.api.inputs import case_of, instances_of, is_path, warn
from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted
from ksubgraph.core.question import CONSTRAINTS
from ksubgraph.own_packages import own_packages

if TYPE_CHECKING:
    import pandas as pd

    from harness.campaign.reporting import Findings

# Stands for a limit that is not given, since None is no limit at all.
SUITES_OWN: Any = "the suite's"


@own_packages()
def run(
    suite: Folder | None = None,
    *,
    instances: Any = None,
    k: int | str | Iterable[int | str] | None = None,
    methods: arguments.MethodLike | Iterable[arguments.MethodLike] = (),
    only: str | Iterable[str] = (),
    seeds: int | str | range | None = None,
    plugin: Folder | Iterable[Folder] = (),
    solvers: Folder | Iterable[Folder] = (),
    time_limit: float | str | None = SUITES_OWN,
    memory_limit: int | str | None = None,
    jobs: int | None = None,
    threads: int = 1,
    scheduler: str | None = None,
    out: Folder | None = None,
    references: Folder | None = None,
    against: Folder | None = None,
    proofs: bool = False,
    retry_errors: bool = False,
    force: bool = False,
    report: bool = True,
    progress: bool | None = None,
    **problem: Any,
) -> pd.DataFrame:
    """Run methods on instances under equal limits, and return the records of those runs.

    The keywords are the flags of the `run` command, and as there, the same call again makes only
    the runs that are missing. `instances` holds paths or anything that `solve` takes, in a list or
    by name in a dict. `methods` may be declared in the calling script or notebook.

    Without `time_limit`, the limits are the suite's; `None` is no limit. `report=False` skips the
    report. Ctrl-C keeps every finished run, and then raises `KeyboardInterrupt`.
    """
    flags: dict[str, Any] = {
        "suite": None if suite is None else arguments.path(suite),
        "k": [str(size) for size in arguments.listed(k)],
        "methods": [arguments.spec_of(method) for method in arguments.listed(methods)],
        "only": arguments.listed(only),
        "seeds": arguments.seeds_text(seeds),
        "solvers": arguments.paths(solvers),
        "time_limit": None if time_limit is SUITES_OWN else arguments.time_text(time_limit),
        "memory_limit": arguments.memory_text(memory_limit),
        "jobs": arguments.whole(jobs),
        "threads": arguments.whole(threads),
        "scheduler": scheduler,
        "out": None if out is None else arguments.path(out),
        "references": None if references is None else arguments.path(references),
        "against": None if against is None else arguments.path(against),
        "proofs": bool(proofs),
        "retry_errors": bool(retry_errors),
        "force": bool(force),
    }
    given, plugins = _instances(instances, split("k", flags["k"]), problem), arguments.paths(plugin)
    all_read = given and all(isinstance(one, Case) for one in given)
    reading = Problem.of(in_python=True, **({} if all_read else problem))
    names = [one.name if isinstance(one, Case) else one for one in given]
    said = {**reading.reading.stated(), **{key: on for key, on in problem.items() if on is True}}
    said.pop("group_column", None)
    said |= {key: text for key in CONSTRAINTS if isinstance(text := problem.get(key), str)}
    said |= {"top": problem["top"]} if problem.get("top") else {}
    command = arguments.as_command("run", {"instances": names, **flags, "plugin": plugins, **said})
    request = RunRequest(
        **flags, instances=given, problem=reading, plugins=plugins, report=report, command=command
    )
    shown = is_watched() if progress is None else progress
    display = CampaignDisplay("make the same call again") if shown else SILENT
    conclusion = running.run(selection := select(request), display)
    if conclusion.left:
        raise KeyboardInterrupt
    if not shown and conclusion.report:
        _warn_of(conclusion.report.findings, conclusion.report.page)
    folder = str(selection.folder)
    return _frame([{**record.fields(), "folder": folder} for record in conclusion.records])


@own_packages()
def load(*folders: Folder | Iterable[Folder]) -> pd.DataFrame:
    """Return a DataFrame of the records in results folders, packed or not.

    It has a row for the latest record of each run, a column for each field, and the column
    `folder`.
    """
    return _frame(
        [
            {**record.fields(), "folder": str(folder)}
            for folder in _folders(folders)
            for record in read_records(folder)
        ]
    )


@own_packages()
def report(*folders: Folder | Iterable[Folder], out: Folder | None = None, **flags: Any) -> Path:
    """Cross-check the results folders, write their report, and return the path of its page.

    The keywords are the flags of the `report` command, and `rename` may be a dict. A fault that is
    found gives a warning.
    """
    from harness.campaign import reporting

    findings, page = reporting.report(_folders(folders), out, **flags)
    _warn_of(findings, page)
    return page


def _instances(given: Any, ks: Sequence[str], problem: Mapping[str, Any]) -> list[str | Case]:
    """Those of a dict are named by their keys. In a list, files and cases have their own names."""
    if isinstance(given, Mapping):
        return [case for name, one in given.items() for case in _cases(str(name), one, ks, problem)]
    several = list(given) if isinstance(given, list | tuple | set | Iterator) else [given]
    if several and isinstance(several[0], list | tuple):  # the rows of one table
        several = [several]
    found: list[str | Case] = []
    for place, one in enumerate(() if given is None else several, 1):
        if is_path(one):
            found.append(arguments.path(one))
        elif isinstance(one, Case) and not ks and not problem:
            found.append(one)
        else:
            found += _cases(f"instance{place}", one, ks, problem)
    return found


def _cases(name: str, given: Any, ks: Sequence[str], problem: Mapping[str, Any]) -> list[Case]:
    if is_path(given):
        cases = cases_from_files([arguments.path(given)], ks, Problem.of(in_python=True, **problem))
        if len({case.source for case in cases}) > 1:
            raise InputError(f"{name!r} cannot name the several files of {given}: give a list")
    else:
        cases = [case_of(instance, name) for instance in instances_of(given, ks, problem)]
    return [replace(one, name=default_name(name, one.question, with_k=bool(ks))) for one in cases]


def _folders(given: Iterable[Folder | Iterable[Folder]]) -> list[Path]:
    if not (folders := [path for one in given for path in arguments.paths(one)]):
        raise InputError("name at least one results folder")
    return list(dict.fromkeys(folders))


def _frame(rows: list[dict[str, Any]]) -> pd.DataFrame:
    import pandas as pd

    def column(values: pd.Series) -> pd.Series:
        try:
            return pd.Series(values.tolist())
        except UnicodeEncodeError:  # a file's name that is not Unicode, which Arrow's text refuses
            return values

    raw = pd.DataFrame(rows, dtype=object)
    return pd.DataFrame({name: column(values) for name, values in raw.items()})


def _warn_of(findings: Findings, page: Path) -> None:
    from reports import notices

    if not findings.campaign.sound:
        warn(f"Cross-check: {notices.verdict(findings.campaign)} See {page}")
    if lost := findings.lost_proofs:
        warn(f"{counted(len(lost), 'proof')} gone or damaged, such as {lost[0]}")
