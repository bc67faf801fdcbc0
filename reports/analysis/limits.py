"""The limit at which runs are compared, and what each had achieved by then."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reports.analysis.traces import excess, primal_integral, shortfall, state_at, time_to_reach

# Times are raised to this before they are divided or drawn on a log scale. Below it they are noise.
SHORTEST_TIME = 1e-4


class Achieved(NamedTuple):
    """A run at a limit. Gaps are shares, and infinite where a value or bound is lacking."""

    outcome: str
    solved: bool
    time: float
    value: float
    bound: float
    gap: float
    distance: float
    reached: float
    integral: float
    horizon: float


def shortest_limit(runs: pd.DataFrame) -> float:
    """The shortest limit in force among these runs; infinite if there is none.

    A campaign that is resumed with a longer limit keeps the runs that ended within the earlier one.
    That limit is no longer in force once every run that it stopped has been redone.
    """
    runs = runs[runs.status != "unsupported"]
    limits = runs.time_limit[runs.status == "time_limit"].tolist()
    for _, folder in runs.groupby("folder"):
        commands = [tuple(command) for command in folder.command]
        _, latest = max(zip(folder.finished_at, commands, strict=True))
        limits.append(folder.time_limit[[command == latest for command in commands]].min())
    return float(min(limits, default=math.inf))


def at_limit(runs: pd.DataFrame, limit: ArrayLike) -> pd.DataFrame:
    """The runs as they stood at one limit, or at one each, with the columns of `Achieved`.

    An unsolved run's `time` is the `horizon`: the limit, or else the longest time of any run.
    """
    limits = np.broadcast_to(np.asarray(limit, dtype=float), len(runs))
    longest = max([SHORTEST_TIME, *runs.seconds])
    rows = [
        _achieved(run, own, own if own < math.inf else longest)
        for run, own in zip(runs.itertuples(), limits.tolist(), strict=True)
    ]
    achieved = pd.DataFrame(rows, columns=Achieved._fields, index=runs.index)
    achieved = achieved.astype(Achieved.__annotations__)
    return pd.concat([runs.drop(columns=achieved.columns, errors="ignore"), achieved], axis=1)


def _achieved(run: Any, limit: float, horizon: float) -> Achieved:
    if run.contradicted or run.status in ("invalid", "unsupported"):
        outcome = "contradicted" if run.contradicted else run.status
        return Achieved(
            outcome, False, horizon, math.nan, math.nan, math.inf, math.inf, math.inf, 1, horizon
        )
    tolerance = run.tolerance
    trace = run.trace or [(run.seconds, None if math.isnan(run.value) else run.value, None)]
    outcome, value, bound = run.status, run.value, run.bound
    reached = time_to_reach(trace, run.best, tolerance)
    # A run that ended at its own limit keeps what it handed in during the grace that followed.
    if limit < run.time_limit and limit < run.seconds:
        value, bound = state_at(trace, limit)
        # The trace follows only the best subset: a list is not known to be whole before the end.
        if outcome != "optimal" or run.question.top or excess(bound, value, tolerance) > 0:
            outcome = "time_limit"
        if reached > limit:
            reached = math.inf
    solved = outcome == "optimal"
    return Achieved(
        outcome,
        solved,
        min(run.seconds, horizon) if solved else horizon,
        value,
        bound,
        excess(bound, value, tolerance),
        shortfall(value, run.best, tolerance),
        reached,
        primal_integral(trace, run.best, tolerance, horizon),
        horizon,
    )
