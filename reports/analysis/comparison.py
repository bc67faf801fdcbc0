"""Two campaigns run by run: what changed, and which changes are more than noise."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ksubgraph.core.statuses import FAILED
from reports.analysis.campaign import Campaign
from reports.analysis.limits import at_limit
from reports.analysis.timing import suspect_timing
from reports.text import exact, rounded

RUN = ["problem", "pooled", "seed"]
# One run's time has changed if it moves by this factor and by these seconds. Busy machines
# make smaller changes all the time.
FACTOR_FOR_ONE_RUN, SECONDS_FOR_ONE_RUN = 2.0, 0.5
FAULTS = (*FAILED, "contradicted")
# How good each ending is. A heuristic that uses all its time is no worse than one that stops.
MERIT = {"optimal": 3, "finished": 2, "time_limit": 2, "memory_limit": 1, "unsupported": 1}


class Change(NamedTuple):
    """`direction` is 1 for the better and -1 for the worse. `clear` if noise cannot explain it.

    `disturbed` says that CPU time and wall time disagree in one of the two runs.
    """

    method: str
    instance: str
    seed: int
    what: str
    old: str
    new: str
    direction: int
    clear: bool
    disturbed: bool


def paired(campaign: Campaign, old: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The runs that both sides made, row for row, each at the shorter of its two limits.

    `old` marks the campaign's runs that are on the old side. A run that was stopped by nothing
    would have been the same under a longer limit, so two such runs are compared whole.
    """
    sides = [campaign.runs[chosen].drop_duplicates(RUN).set_index(RUN) for chosen in (old, ~old)]
    before, after = (side.reset_index() for side in sides[0].align(sides[1], join="inner", axis=0))
    before["label"] = after["label"] = _row_names(before, after)
    limits = np.minimum(before.time_limit, after.time_limit)
    stopped = (before.status == "time_limit") | (after.status == "time_limit")
    limits = limits.where(stopped, np.maximum(before.time_limit, after.time_limit))
    return _at(before, limits), _at(after, limits)


def changes(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """At most one change for each pair of runs: of status, else of value, root bound or time."""
    found = [
        Change(new.label, new.name, new.seed, *change, old.disturbed or new.disturbed)
        for old, new in zip(before.itertuples(), after.itertuples(), strict=True)
        if (change := _status(old, new) or _numbers(old, new) or _time(old, new))
    ]
    return pd.DataFrame(found, columns=Change._fields).astype(Change.__annotations__)


def _row_names(before: pd.DataFrame, after: pd.DataFrame) -> pd.Series:
    """The method, and the two set-ups where either side has several that are kept apart."""
    pair = before.edition + " to " + after.edition
    several = pair.groupby(after.pooled).transform("nunique") > 1
    return after.pooled.mask(several, after.pooled + " (" + pair + ")")


def _at(runs: pd.DataFrame, limits: pd.Series) -> pd.DataFrame:
    """With `spent`: the time that a run took, which for a heuristic is less than its charge."""
    runs = at_limit(runs, limits).assign(limit=limits)
    spent = np.minimum(runs.seconds, limits)
    return runs.assign(
        # A fault is a fault, even if it came after the shorter limit.
        outcome=runs.outcome.mask(runs.status == "error", "error"),
        spent=spent,
        cpu_spent=(runs.cpu_seconds * spent / runs.seconds).fillna(spent),
        disturbed=suspect_timing(runs),
    )


def _status(old: Any, new: Any) -> tuple[str, str, str, int, bool] | None:
    direction = int(np.sign(MERIT.get(new.outcome, 0) - MERIT.get(old.outcome, 0)))
    if not direction:
        return None
    clear = True
    if {old.outcome, new.outcome} == {"optimal", "time_limit"}:
        clear = _differ(min(old.spent, new.spent), new.limit) and _undisturbed(old, new)
    return "status", _ending(old), _ending(new), direction, clear


def _numbers(old: Any, new: Any) -> tuple[str, str, str, int, bool] | None:
    if old.outcome in FAULTS:
        return None
    what, was, now = ("value", old.value, new.value)
    if new.root:
        what, was, now = "root bound", old.root_bound, new.root_bound
    if math.isnan(was) or math.isnan(now):
        direction = math.isnan(was) - math.isnan(now)
    else:
        tolerance = new.tolerance
        direction = tolerance.beats(now, was) - tolerance.beats(was, now)
        direction *= -1 if new.root else 1
    # Where the clock stopped a run, how far it had got is partly chance.
    clear = "time_limit" not in (old.outcome, new.outcome)
    return (what, exact(was), exact(now), direction, clear) if direction else None


def _time(old: Any, new: Any) -> tuple[str, str, str, int, bool] | None:
    if MERIT.get(new.outcome, 0) < MERIT["finished"] or not _differ(
        *sorted([old.spent, new.spent])
    ):
        return None
    direction = 1 if new.spent < old.spent else -1
    return (
        "time",
        f"{rounded(old.spent)} s",
        f"{rounded(new.spent)} s",
        direction,
        _undisturbed(old, new),
    )


def _undisturbed(old: Any, new: Any) -> bool:
    return not (old.disturbed or new.disturbed)


def _differ(shorter: float, longer: float) -> bool:
    return longer >= max(FACTOR_FOR_ONE_RUN * shorter, shorter + SECONDS_FOR_ONE_RUN)


def _ending(run: Any) -> str:
    return f"optimal in {rounded(run.spent)} s" if run.outcome == "optimal" else run.outcome
