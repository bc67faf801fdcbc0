"""Narrow a campaign to the methods that were asked for, under the names that were asked for."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ksubgraph.core.errors import InputError
from ksubgraph.core.grids import GRID, listed_specs
from ksubgraph.core.phrases import quoted
from reports.analysis.campaign import Campaign
from reports.analysis.naming import ROOT
from reports.analysis.specs import Settings
from reports.options import Options
from reports.text import listed, printable

MOST_NAMED = 40


def select(campaign: Campaign, options: Options, canonical: Callable[[str], str] = str) -> Campaign:
    """The best known values and the cross-check still rest on every run.

    `canonical` gives a SPEC as records spell it, where the caller knows the method's defaults.
    """
    if not (options.methods or options.rename or options.counters) and options.baseline is None:
        return campaign
    runs = campaign.runs
    kinds = list(runs.drop_duplicates(["label", "method"]).itertuples())

    def find(name: str) -> list[Any]:
        if found := _matches(name, kinds) or _matches(canonical(name), kinds):
            return found
        if GRID.search(name):
            return [run for point in listed_specs([name]) for run in find(point)]
        known = listed(campaign.order, MOST_NAMED)
        raise InputError(f"no run is of the method {quoted(name)}. The methods are: {known}")

    names = _new_names({old: find(old) for old in options.rename}, options.rename, campaign.order)

    def solvers(name: str) -> list[str]:
        """A method may be called by its new name too."""
        renamed = [old for old, new in names.items() if new == name and new != old]
        found = renamed or {run.solver for run in find(name)}
        return [names[solver] for solver in campaign.order if solver in found]

    shown = [solver for name in options.methods for solver in solvers(name)]
    new = runs.solver.map(names)
    label = runs.label.where(new == runs.solver, new.mask(runs.root, new + ROOT))
    runs = runs.assign(solver=new, label=label)
    baseline = ""
    if options.baseline is not None:
        baseline = _baseline(options.baseline, solvers(options.baseline), runs)
    if shown:
        shown = list(dict.fromkeys(filter(None, [*shown, baseline])))
        runs = runs[runs.solver.isin(shown)]
    _check_counters(options.counters, runs)
    return replace(
        campaign,
        runs=runs,
        whole=campaign,
        listing=tuple(shown),
        baseline=baseline,
        counters=options.counters,
    )


def _matches(name: str, kinds: list[Any]) -> list[Any]:
    """By the name in the report, or else by the SPEC, however it is typed."""
    name, wanted = printable(name), Settings.of(name).key
    shown = [run for run in kinds if name in (printable(run.label), printable(run.solver))]
    return shown or [
        run
        for run in kinds
        if name == run.pooled
        or any(wanted == Settings.of(s).key for s in (run.spec.replace(ROOT, ""), run.method))
    ]


def _new_names(
    found: Mapping[str, list[Any]], wanted: Mapping[str, str], solvers: Iterable[str]
) -> dict[str, str]:
    """Each method's name in the report. Several set-ups of a SPEC keep what tells them apart."""
    names = {solver: solver for solver in solvers}
    for old, runs in found.items():
        several = len({run.solver for run in runs}) > 1
        for run in runs:
            ending = run.solver.removeprefix(run.spec.replace(ROOT, ""))
            names[run.solver] = printable(wanted[old]) + ending * several
    owners: dict[str, str] = {}
    for old, new in names.items():
        if owners.setdefault(new, old) != old:
            raise InputError(f"{owners[new]} and {old} would both be named {quoted(new)}")
    return names


def _baseline(name: str, solvers: list[str], runs: pd.DataFrame) -> str:
    if len(solvers) > 1:
        raise InputError(
            f"the baseline must be one method, and {quoted(name)} is: {listed(solvers, MOST_NAMED)}"
        )
    if not ((runs.solver == solvers[0]) & ~runs.root & (runs.status != "unsupported")).any():
        raise InputError(
            f"{quoted(name)} cannot be the baseline: its runs are all unsupported or root=true"
        )
    return solvers[0]


def _check_counters(wanted: Iterable[str], runs: pd.DataFrame) -> None:
    known = sorted({name for counters in runs.counters for name in counters})
    for name in wanted:
        if name not in known:
            others = f"The counters are: {listed(known, MOST_NAMED)}" if known else "They have none"
            raise InputError(f"no method in the report has the counter {quoted(name)}. {others}")
