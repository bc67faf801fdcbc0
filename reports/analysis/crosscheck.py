"""Set every claim about a problem against the others, and find those that cannot be true.

A run claims that its value can be reached, and that nothing beats its bound. A reference claims the
first, and the second too if it is proven. Claims are heard from the best supported down: one that
conflicts with a claim already accepted is the one that the evidence contradicts.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd

from ksubgraph.core.errors import Infeasible
from ksubgraph.core.tolerance import Tolerance
from reports.analysis import lists
from reports.text import exact


class Support(IntEnum):
    STATED_BOUND = 1
    RECORDED_SUBSET = 2  # valued when it was recorded, on a graph that cannot be rebuilt here
    REFERENCE = 3
    VERIFIED_PROOF = 4
    RECOMPUTED_SUBSET = 5


GROUNDS = {
    Support.RECORDED_SUBSET: "the subset was valued when it was recorded",
    Support.REFERENCE: "the reference value is on record",
    Support.VERIFIED_PROOF: "the proof was verified",
    Support.RECOMPUTED_SUBSET: "the subset's value was recomputed",
}


WIDE = "optimal only by the wide scale"
WIDE_GROUNDS = (
    "the tolerance",
    "an older version let the largest weight widen the tolerance, so a better subset may exist; "
    "`run` makes it again",
)


class Claim(NamedTuple):
    """`run` is the row's index, or None for the reference. `optimum` is set if both sides meet."""

    number: float
    is_bound: bool
    support: Support
    optimum: bool
    who: str
    run: int | None


class Contradiction(NamedTuple):
    instance: str
    kind: str
    contradicted: str
    witness: str
    detail: str
    run: int | None


class Known(NamedTuple):
    """What the accepted claims say of one problem. Either number may be NaN."""

    best: float
    best_bound: float
    best_proven: bool


@dataclass
class CrossCheck:
    contradictions: list[Contradiction] = field(default_factory=list)
    news: list[str] = field(default_factory=list)
    known: dict[int, Known] = field(default_factory=dict)


def cross_check(runs: pd.DataFrame) -> CrossCheck:
    """Check named runs, which come in the order of their problems."""
    check = CrossCheck()
    several_folders = runs.folder.nunique() > 1
    for problem, group in groupby(runs.itertuples(), key=lambda run: run.problem):
        rows = list(group)
        name, tolerance = rows[0].name, rows[0].tolerance
        claims, sound = list(_reference_claims(rows[0])), []
        for run in rows:
            who = _who(run, several_folders)
            if run.wide_optimum:
                # Its bounds have been withdrawn, and its subset still counts: so it names no `run`.
                check.contradictions.append(Contradiction(name, WIDE, who, *WIDE_GROUNDS, None))
            if fault := _own_fault(run, tolerance):
                kind, witness, detail = fault
                found = Contradiction(name, kind, who, witness, detail, run.Index)
                check.contradictions.append(found)
            else:
                claims += _run_claims(run, who, tolerance)
                sound.append(run)
        value, bound = _hear(claims, name, tolerance, check.contradictions)
        check.contradictions += _false_infeasibility(rows, value, several_folders)
        for run, other, detail in lists.omissions(sound, tolerance):
            both = _who(run, several_folders), _who(other, several_folders)
            check.contradictions.append(
                Contradiction(name, "lists differ", *both, detail, run.Index)
            )
        check.known[problem] = _known(value, bound, tolerance)
        if (
            value
            and not rows[0].reference_proven
            and tolerance.beats(value.number, rows[0].reference)
        ):
            check.news.append(
                f"{name}: {value.who} found {exact(value.number)}, which beats the best known "
                f"value of {exact(rows[0].reference)} ({rows[0].reference_credit})."
            )
    return check


def _who(run: Any, with_folder: bool) -> str:
    return f"{run.label}, seed {run.seed}" + (f", in {run.folder}" * with_folder)


def _false_infeasibility(
    rows: list[Any], value: Claim | None, with_folder: bool
) -> Iterator[Contradiction]:
    """Any subset that stands refutes the runs that say that there is none."""
    for run in rows:
        if value and Infeasible.said_by(run.status, run.message):
            who, detail = _who(run, with_folder), f"a subset has the value {exact(value.number)}"
            yield Contradiction(run.name, "false infeasibility", who, value.who, detail, run.Index)


def _own_fault(run: Any, tolerance: Tolerance) -> tuple[str, str, str] | None:
    """The kind, witness and detail of a fault that shows without any other run."""
    if run.subset_fault:
        return "infeasible subset", "the instance", run.subset_fault
    if abs(run.value - run.recomputed) > tolerance.slack(run.recomputed):
        detail = f"its subset has the value {exact(run.recomputed)}, not {exact(run.value)}"
        return "wrong value", "the graph", detail
    if run.proof_refused:
        return "failed proof", "the proof checker", run.message or "its proof was refused"
    if run.status == "optimal" and (
        math.isnan(run.value + run.bound)
        or tolerance.beats(tolerance.rounded(run.bound), run.value)
    ):
        detail = f"its bound of {exact(run.bound)} does not meet its value of {exact(run.value)}"
        return "unproven optimum", "its own record", detail
    if fault := lists.own_fault(run, tolerance):
        return "wrong list", "its own record", fault
    return None


def _reference_claims(run: Any) -> Iterator[Claim]:
    if not math.isnan(run.reference):
        who = f"the reference ({run.reference_credit})"
        for is_bound in (False, True)[: 1 + run.reference_proven]:
            yield Claim(run.reference, is_bound, Support.REFERENCE, run.reference_proven, who, None)


def _run_claims(run: Any, who: str, tolerance: Tolerance) -> Iterator[Claim]:
    optimum = run.status == "optimal"
    if not math.isnan(run.value):
        unchecked = math.isnan(run.recomputed)
        support = Support.RECORDED_SUBSET if unchecked else Support.RECOMPUTED_SUBSET
        yield Claim(run.value, False, support, optimum, who, run.Index)
    # An older record may not have rounded the bound that met its value.
    final = tolerance.rounded(run.bound) if optimum else run.bound
    stated = [final, run.root_bound, run.value if optimum else math.nan]
    bounds = [bound for bound in stated if not math.isnan(bound)]
    # An invalid run is already known to be wrong, so its bound is evidence of nothing.
    if bounds and run.status != "invalid":
        tightest = min(bounds, key=lambda bound: tolerance.sense * bound)
        # A proof covers the final bound, and not a root bound that is tighter still.
        proven = run.verified and not tolerance.beats(final, tightest)
        support = Support.VERIFIED_PROOF if proven else Support.STATED_BOUND
        yield Claim(tightest, True, support, optimum and tightest == run.value, who, run.Index)


def _hear(
    claims: list[Claim], name: str, tolerance: Tolerance, contradictions: list[Contradiction]
) -> tuple[Claim | None, Claim | None]:
    """The best value and the tightest bound that stand. The claims that fall are appended."""

    def strength(claim: Claim) -> float:
        return tolerance.sense * (-claim.number if claim.is_bound else claim.number)

    standing: dict[bool, Claim] = {}
    fallen = set()
    for claim in sorted(claims, key=lambda c: (-c.support, c.is_bound, -strength(c), -c.optimum)):
        if claim.run in fallen:
            continue
        ally, rival = standing.get(claim.is_bound), standing.get(not claim.is_bound)
        if rival:
            value, bound = (rival, claim) if claim.is_bound else (claim, rival)
            if tolerance.beats(value.number, bound.number):
                kind, detail = _conflict(value, bound)
                detail += f"; {GROUNDS[rival.support]}"
                found = Contradiction(name, kind, claim.who, rival.who, detail, claim.run)
                contradictions.append(found)
                fallen.add(claim.run)
                continue
        if not ally or _displaces(claim, ally, strength(claim) - strength(ally), tolerance):
            standing[claim.is_bound] = claim
    return standing.get(False), standing.get(True)


def _displaces(claim: Claim, ally: Claim, gain: float, tolerance: Tolerance) -> bool:
    """A reference may be rounded, so within the tolerance a run's number is the truer one."""
    if (claim.run is None) != (ally.run is None) and abs(gain) <= tolerance.slack(ally.number):
        return ally.run is None
    return gain > 0


def _conflict(value: Claim, bound: Claim) -> tuple[str, str]:
    if bound.run is None:
        kind = "value beats a proven reference"
    elif value.run is None:
        kind = "bound excludes a known value"
    else:
        kind = "optima differ" if value.optimum and bound.optimum else "value beats a bound"
    return kind, (
        f"the {'optimum' if value.optimum else 'value'} {exact(value.number)} of {value.who} beats "
        f"the {'optimum' if bound.optimum else 'bound'} {exact(bound.number)} of {bound.who}"
    )


def _known(value: Claim | None, bound: Claim | None, tolerance: Tolerance) -> Known:
    best, limit = (claim.number if claim else math.nan for claim in (value, bound))
    proven = bool(value and bound) and not tolerance.beats(limit, best)
    return Known(best, best if proven else limit, proven)
