"""Averages of times, and how sure one can be of their ratios."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ksubgraph.core.arrays import Floats
from reports.analysis.limits import SHORTEST_TIME

# Seconds added to each time, so that the ratios among very short runs do not decide a mean.
SHIFT = 1.0
# More resamples steady the interval's third digit, which is not worth the time.
RESAMPLES = 2000
CONFIDENCE = 0.95
TAILS = ((1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2)
# An interval from fewer instances would be far too narrow.
FEWEST_FOR_INTERVAL = 5


def shifted_log(seconds: ArrayLike) -> Floats:
    return np.log(np.maximum(seconds, SHORTEST_TIME) + SHIFT)


def unshifted(mean_log: ArrayLike) -> Floats:
    """The shifted geometric mean, from the mean of `shifted_log`."""
    return np.exp(mean_log) - SHIFT


def ratio_intervals(logs: Floats, base: int) -> tuple[Floats, Floats]:
    """Percentile bootstrap limits on each column's mean time over that of column `base`.

    `logs` holds `shifted_log` times, a row for each instance. Rows are resampled whole, since the
    methods' times on one instance are far from independent. The draws are seeded.
    """
    instances, methods = logs.shape
    if instances < FEWEST_FOR_INTERVAL:
        return np.full(methods, np.nan), np.full(methods, np.nan)
    means = unshifted(_resampled_means(logs))
    low, high = np.quantile(means / means[:, [base]], TAILS, axis=0)
    return low, high


def mean_interval(terms: Floats) -> tuple[float, float]:
    """The same limits on the mean of a term for each instance."""
    if len(terms) < FEWEST_FOR_INTERVAL:
        return np.nan, np.nan
    low, high = np.quantile(_resampled_means(terms), TAILS)
    return low, high


def _resampled_means(rows: Floats) -> Floats:
    # In batches, since a product turns all of its counts into floats.
    batches = np.array_split(_resamples(len(rows)), 20)
    return np.concatenate([counts @ rows for counts in batches]) / len(rows)


@lru_cache(maxsize=4)
def _resamples(instances: int) -> NDArray[np.uint8]:
    """How often each resample draws each instance."""
    draws = np.random.default_rng(0).integers
    counts = np.empty((RESAMPLES, instances), dtype=np.uint8)
    for row in counts:
        row[:] = np.bincount(draws(instances, size=instances), minlength=instances)
    return counts
