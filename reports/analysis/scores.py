"""One number for each method and instance, by each criterion. Less is better.

The instance is the unit of every test: a method's seeds are averaged before anything is compared.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reports.analysis.averages import shifted_log
from reports.analysis.contests import provers

# Scores are rounded to this many decimals, so that means which are equal on paper tie.
DECIMALS = 10


class Criterion(NamedTuple):
    """Times are scored by `shifted_log`, and gaps in percent. `rule` says how failures count."""

    name: str
    title: str
    unit: str
    needs_bound: bool
    of_runs: Callable[[pd.DataFrame], ArrayLike]
    rule: str

    @property
    def is_time(self) -> bool:
        return self.unit == "s"


TIME_TO_PROOF = Criterion(
    "time",
    "time to a proof",
    "s",
    True,
    lambda runs: shifted_log(runs.time),
    "A run without a proof counts as the limit: it ties with another such, and is taken as faster "
    "than it is.",
)
FINAL_GAP = Criterion(
    "gap",
    "final gap",
    "%",
    True,
    lambda runs: 100 * runs.gap,
    "A run at the limit counts with its gap then. One with no gap is behind any that has one.",
)
DISTANCE = Criterion(
    "distance",
    "distance from the best known value",
    "%",
    False,
    lambda runs: 100 * runs.distance.clip(upper=1),
    "A run at the limit counts with its subset then. No subset counts as 100%, which is the cap.",
)
TIME_TO_TARGET = Criterion(
    "time-to-target",
    "time to the best known value",
    "s",
    False,
    lambda runs: shifted_log(np.minimum(runs.reached, runs.horizon)),
    "A run that never reached it counts as the limit: it ties with another such, and is taken as "
    "faster than it is.",
)
CRITERIA = (TIME_TO_PROOF, FINAL_GAP, DISTANCE, TIME_TO_TARGET)


def scores(runs: pd.DataFrame, criterion: Criterion) -> pd.DataFrame:
    """A row for each instance and a column for each method to which the criterion applies."""
    if criterion.needs_bound:
        runs = runs[runs.solver.isin(provers(runs))]
    each = pd.Series(np.asarray(criterion.of_runs(runs)), index=runs.index, dtype=float)
    keys = [runs.problem, runs.solver]
    lacking = np.isinf(each)
    means = each.mask(lacking, 0).groupby(keys).mean().mask(lacking.groupby(keys).any(), np.inf)
    return means.round(DECIMALS).unstack("solver")


def tells_apart(table: pd.DataFrame) -> bool:
    """Whether two methods differ on any instance."""
    return bool((table.max(axis=1) > table.min(axis=1)).any())
