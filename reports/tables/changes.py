"""The two tables of `compare`: a verdict for each method, and the runs that changed."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from reports.analysis.averages import CONFIDENCE, ratio_intervals, shifted_log, unshifted
from reports.analysis.contests import solved_instances
from reports.tables.table import METHOD, Column, Table
from reports.text import count, rounded

# A method's mean time must move by this factor and these seconds. A machine drifts by less between
# two campaigns, and moves all runs together, so no interval over instances can show that drift.
FACTOR_FOR_A_METHOD, SECONDS_FOR_A_METHOD = 1.2, 0.01
ORDINARY = ("optimal", "finished", "time_limit")

METHOD_COLUMNS = (
    METHOD,
    Column("runs", "Runs", count),
    Column("instances", "Instances", count),
    Column("old_solved", "Solved: old", count),
    Column("new_solved", "new", count),
    Column("timed", "Timed", count),
    Column("old_seconds", "Time (s): old", rounded),
    Column("new_seconds", "new", rounded),
    Column("ratio", "Ratio", rounded),
    Column("ratio_low", f"{CONFIDENCE:.0%} from", rounded),
    Column("ratio_high", "to", rounded),
    Column("verdict", "Verdict"),
)
RUN_COLUMNS = (
    METHOD,
    Column("instance", "Instance"),
    Column("seed", "Seed", count),
    Column("what", "Change"),
    Column("old", "Old"),
    Column("new", "New"),
    Column("verdict", "Verdict"),
)


class Times(NamedTuple):
    """A method's mean times on some instances, their ratio, and its interval."""

    instances: int = 0
    old: float = math.nan
    new: float = math.nan
    ratio: float = math.nan
    low: float = math.nan
    high: float = math.nan

    @property
    def direction(self) -> int:
        """1 if clearly faster, -1 if clearly slower, and otherwise 0."""
        if abs(self.new - self.old) < SECONDS_FOR_A_METHOD:
            return 0
        faster = self.ratio <= 1 / FACTOR_FOR_A_METHOD and self.high < 1
        return int(faster) - int(self.ratio >= FACTOR_FOR_A_METHOD and self.low > 1)


def changes_by_method(before: pd.DataFrame, after: pd.DataFrame, changes: pd.DataFrame) -> Table:
    rows = []
    for method, new in after.groupby("label"):
        old = before.loc[new.index]
        times = _times(old, new, "spent")
        solved = [solved_instances(side, ["label"]).sum() for side in (old, new)]
        verdict = _verdict(changes[changes.method == method], times, _times(old, new, "cpu_spent"))
        rows.append((method, len(new), new.problem.nunique(), *solved, *times, verdict))
    data = pd.DataFrame(rows, columns=[column.key for column in METHOD_COLUMNS])
    note = (
        "Times are shifted geometric means over the pairs with no fault and no suspect time. "
        "Solved and Timed count instances."
    )
    return Table("changes-by-method", "Methods", note, METHOD_COLUMNS, data)


def changes_by_run(changes: pd.DataFrame) -> Table:
    verdicts = np.select(
        [~changes.clear, changes.direction < 0], ["may be noise", "regression"], "improvement"
    )
    rows = changes.assign(verdict=verdicts).sort_values(
        ["clear", "direction", "method"], ascending=[False, True, True]
    )
    return Table("changes-by-run", "Runs that changed", "Regressions are first.", RUN_COLUMNS, rows)


def _times(old: pd.DataFrame, new: pd.DataFrame, column: str) -> Times:
    usable = old.outcome.isin(ORDINARY) & new.outcome.isin(ORDINARY)
    usable &= ~(old.disturbed | new.disturbed)
    if not usable.any():
        return Times()
    logs = pd.DataFrame({"old": shifted_log(old[column]), "new": shifted_log(new[column])})
    logs = logs[usable].groupby(new.problem).mean().to_numpy()
    was, now = unshifted(logs.mean(axis=0))
    low, high = ratio_intervals(logs, base=0)
    return Times(len(logs), was, now, now / was, low[1], high[1])


def _verdict(changes: pd.DataFrame, wall: Times, cpu: Times) -> str:
    found: dict[int, list[str]] = {-1: [], 1: []}
    # A busy machine stretches runs too short to be flagged, but leaves their CPU time alone.
    if wall.direction and wall.direction == cpu.direction:
        found[wall.direction].append("faster" if wall.direction > 0 else "slower")
    for (direction, what), runs in changes[changes.clear].groupby(["direction", "what"]):
        found[direction].append(f"{what} of {len(runs):,}")
    doubtful = changes.direction[~changes.clear & ~changes.disturbed]
    if _one_sided(int((doubtful < 0).sum()), int((doubtful > 0).sum())):
        found[int(np.sign(doubtful.sum()))].append("most runs at the limit")
    parts = [
        f"{name} ({', '.join(found[direction])})"
        for direction, name in ((-1, "regression"), (1, "improvement"))
        if found[direction]
    ]
    if wall.direction and not parts:
        return "wall time moved, but not CPU time"
    # Without an interval, only a small ratio can be called noise.
    known = not math.isnan(wall.low) or 1 / FACTOR_FOR_A_METHOD < wall.ratio < FACTOR_FOR_A_METHOD
    return "; ".join(parts) or ("within noise" if known else "too few timed runs to tell")


def _one_sided(worse: int, better: int) -> bool:
    """The sign test: whether tosses of a coin would seldom fall as unevenly, either way."""
    tail = sum(math.comb(worse + better, i) for i in range(min(worse, better) + 1))
    return 2 * tail / 2 ** (worse + better) < 1 - CONFIDENCE
