"""Averages of times, and how sure one can be of their ratios."""

import numpy as np
from numpy.typing import ArrayLike

from ksubgraph.core.arrays import Floats
from reports.analysis.limits import SHORTEST_TIME

# Seconds added to each time, so that the ratios among very short runs do not decide a mean.
SHIFT = 1.0
# More resamples steady the interval's third digit, which is not worth the time.
RESAMPLES = 2000
CONFIDENCE = 0.95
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
    draws = np.random.default_rng(0).integers
    counts = (
        np.bincount(draws(instances, size=instances), minlength=instances) for _ in range(RESAMPLES)
    )
    means = unshifted(np.array([count @ logs for count in counts]) / instances)
    tail = (1 - CONFIDENCE) / 2
    low, high = np.quantile(means / means[:, [base]], [tail, 1 - tail], axis=0)
    return low, high
