"""How this machine compares with that of another campaign, from runs that both have made.

A run's time changes with its code as well as with the machine. So the ratio rests on the runs for
which there is the best evidence that the same work was done, and says what that evidence is.
"""

import statistics
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

from harness.results.records import Record
from harness.units import duration
from ksubgraph.core.phrases import counted

# With fewer runs than this, weaker evidence is taken in too.
FEWEST_RUNS = 3
# What a linear model's time is spent in.
SOLVER_LIBRARIES = ("highspy", "pulp", "pyscipopt")


class Evidence(IntEnum):
    NONE = 0
    SAME_RESULT = 1
    SAME_SOLVER = 2
    SAME_CODE = 3


GROUNDS = {
    Evidence.SAME_CODE: "They ran the same code and libraries, with the same results.",
    Evidence.SAME_SOLVER: (
        "They ran the same version of their solver, with the same results. "
        "The code that builds their models may have changed."
    ),
    Evidence.SAME_RESULT: (
        "They had the same results, but their code may have changed, so the ratio is a rough one."
    ),
    Evidence.NONE: (
        "Not all had the same results, so the ratio may show changes in the code "
        "as much as the machine."
    ),
}


class Pace(NamedTuple):
    """`full` says what the ratio rests on. `brief` is for the note of a table or a figure."""

    full: str
    brief: str


def likeness(record: Record, versions: dict[str, Any]) -> Evidence:
    """The most that making the run again under these versions can show."""
    theirs = record.versions or {}
    if theirs == versions and "dirty" not in str(theirs.get("commit")):
        return Evidence.SAME_CODE
    old, new = (each.get("libraries") or {} for each in (theirs, versions))
    same_solvers = all(name in old and old[name] == new.get(name) for name in SOLVER_LIBRARIES)
    is_solvers_work = record.family == "linear" and same_solvers
    return Evidence.SAME_SOLVER if is_solvers_work else Evidence.SAME_RESULT


def pace(name: str, campaign: Sequence[Record], repeats: Sequence[Record]) -> Pace:
    again = {r.key: r for r in repeats if r.status in ("optimal", "finished", "time_limit")}
    pairs = [(old, again[old.key]) for old in campaign if old.key in again and old.seconds]
    if not pairs:
        brief = f"The times of {name} are not known to be comparable with this machine's."
        return Pace(f"{brief} None of its runs that ended by themselves was made again.", brief)
    for least in sorted(Evidence, reverse=True):
        kept = [pair for pair in pairs if _evidence(*pair) >= least]
        if len(kept) >= min(FEWEST_RUNS, len(pairs)):
            break
    ratios = sorted(new.seconds / old.seconds for old, new in kept)
    ratio = f"{statistics.median(ratios):.2f} times as long"
    times = dict.fromkeys(map(duration, sorted(old.seconds for old, _ in kept)))
    span = " to ".join(dict.fromkeys([next(iter(times)), next(reversed(times))]))
    stopped = sum(new.status == "time_limit" for _, new in kept)
    specs = ", ".join(sorted({record.spec for record, _ in kept}))
    full = (
        f"This machine took {ratio} as that of {name}. That is the median of "
        + f"{len(kept)} of the " * (len(kept) < len(pairs))
        + f"{counted(len(pairs), 'run')} made again ({specs}; "
        f"{span} there), whose ratios go from {ratios[0]:.2f} to {ratios[-1]:.2f}. "
        + f"{counted(stopped, 'run')} had to be stopped, and would have taken longer. "
        * bool(stopped)
        + f"{GROUNDS[least]} No time is scaled."
    )
    return Pace(full, f"Times are not scaled: this machine took {ratio} as that of {name}.")


def _evidence(old: Record, new: Record) -> Evidence:
    is_same = (old.status, old.nodes) == (new.status, new.nodes) and all(
        a == b or (a is not None and b is not None and abs(a - b) <= new.tolerance.slack(a))
        for a, b in ((old.value, new.value), (old.bound, new.bound))
    )
    return likeness(old, new.versions or {}) if is_same else Evidence.NONE
