"""Whether methods differ by more than chance: each against a baseline, and all at once.

scipy.stats is imported only once a test is due. It takes as long as the rest of a small report.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ksubgraph.core.arrays import Floats
from reports.analysis.averages import CONFIDENCE, mean_interval, ratio_intervals, unshifted
from reports.analysis.scores import DECIMALS, Criterion

LEVEL = round(1 - CONFIDENCE, 9)
# Five instances that all fall one way do so by chance once in 16 times, which is above the level.
FEWEST_INSTANCES = 6
FEWEST_FOR_FRIEDMAN = 3
# In percent, as in the ranking. One gap over a value near 0 would decide a mean difference.
CAP = 100
BETTER, WORSE, UNCLEAR, TOO_FEW, TIED = "better", "worse", "unclear", "too few", "tied"


class Duel(NamedTuple):
    """A method against the baseline. `effect` is a ratio of times, or a difference of percentages.

    `lead` is positive if the ranks of the wins outweigh those of the losses.
    """

    instances: int
    wins: int
    ties: int
    losses: int
    effect: float
    low: float
    high: float
    p: float
    lead: float


class Friedman(NamedTuple):
    methods: int
    instances: int
    statistic: float
    p: float
    verdict: str


def duels(table: pd.DataFrame, baseline: str, criterion: Criterion) -> pd.DataFrame:
    """For each other column of `scores`: the fields of `Duel`, `p_holm` and `verdict`."""
    pairs = {
        method: table[[baseline, method]].dropna().to_numpy()
        for method in table.columns.drop(baseline)
    }
    found = [_duel(pair, criterion) for pair in pairs.values()]
    rows = pd.DataFrame(found, index=list(pairs), columns=Duel._fields)
    rows["p_holm"] = holm(rows.p.to_numpy(dtype=float))
    untied = rows.wins + rows.losses
    # The least p that so many instances could give, once it is corrected.
    hopeless = 2 * 0.5**untied * rows.p.notna().sum() >= LEVEL
    significant = rows.p_holm < LEVEL
    rows["verdict"] = np.select(
        [significant & (rows.lead > 0), significant, (untied == 0) & (rows.ties > 0), hopeless],
        [BETTER, WORSE, TIED, TOO_FEW],
        UNCLEAR,
    )
    rows.loc[rows.instances == 0, "verdict"] = TOO_FEW
    return rows


def holm(p: Floats) -> Floats:
    """Holm's step-down correction, over the values that are not NaN."""
    tests = int(np.isfinite(p).sum())
    order = np.argsort(p)[:tests]
    corrected = np.full(len(p), np.nan)
    corrected[order] = np.minimum(1, np.maximum.accumulate(p[order] * np.arange(tests, 0, -1)))
    return corrected


def mean_ranks(table: pd.DataFrame) -> pd.Series:
    """The best method on an instance has rank 1, and those that tie share their ranks."""
    return table.rank(axis=1).mean()


def friedman(table: pd.DataFrame) -> Friedman:
    """With the correction for ties. Some two methods must differ somewhere."""
    instances, methods = table.shape
    if methods < FEWEST_FOR_FRIEDMAN or instances < FEWEST_INSTANCES:
        lacking = "methods" if methods < FEWEST_FOR_FRIEDMAN else "instances"
        return Friedman(methods, instances, math.nan, math.nan, f"too few {lacking}")
    from scipy.stats import friedmanchisquare

    statistic, p = friedmanchisquare(*table.rank(axis=1).to_numpy().T)
    return Friedman(methods, instances, statistic, p, "they differ" if p < LEVEL else UNCLEAR)


def _duel(pairs: Floats, criterion: Criterion) -> Duel:
    """`pairs` has a row for each instance, with the baseline's score and then the method's."""
    base, own = pairs[pairs[:, 0] != pairs[:, 1]].T
    # Fewer decimals than the scores have, or their rounding would part equal differences.
    gains = np.round(base - own, DECIMALS - 3)
    gains = gains[gains != 0]
    signed_ranks = np.sign(gains) * pd.Series(np.abs(gains)).rank().to_numpy()
    wins, losses = int((gains > 0).sum()), int((gains < 0).sum())
    tally = wins, len(pairs) - wins - losses, losses
    effect = _effect(pairs[np.isfinite(pairs).all(axis=1)], criterion)
    return Duel(
        len(pairs), *tally, *effect, _wilcoxon(tuple(sorted(signed_ranks))), signed_ranks.sum()
    )


@lru_cache(maxsize=256)  # with tied ranks, scipy can take a second over a dozen instances
def _wilcoxon(signed_ranks: tuple[float, ...]) -> float:
    """Two-sided, with ties between the two methods left out. Ranks let a gap be infinite."""
    if not signed_ranks:
        return math.nan
    if len(signed_ranks) == 1:  # which scipy's permutation test refuses
        return 1.0
    from scipy.stats import wilcoxon

    return float(wilcoxon(signed_ranks).pvalue)


def _effect(pairs: Floats, criterion: Criterion) -> tuple[float, float, float]:
    if not len(pairs):
        return math.nan, math.nan, math.nan
    if criterion.is_time:
        base, own = unshifted(pairs.mean(axis=0))
        low, high = ratio_intervals(pairs, base=0)
        return own / base, low[1], high[1]
    base, own = pairs.clip(max=CAP).T
    differences = own - base
    return differences.mean(), *mean_interval(differences)
