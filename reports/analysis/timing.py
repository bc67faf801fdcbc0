"""Runs whose wall time cannot be trusted, because their CPU time tells another story."""

import pandas as pd

# The two clocks may differ by this share, and by these seconds besides. Less would flag the
# coarse ticks of the CPU clock, and the start of a solver's own process.
ALLOWED_SHARE = 0.2
ALLOWED_SECONDS = 0.25


def suspect_timing(runs: pd.DataFrame) -> pd.Series:
    """Whether each run used less than one core, or more cores than it had threads."""
    least = (1 - ALLOWED_SHARE) * runs.seconds - ALLOWED_SECONDS
    most = (1 + ALLOWED_SHARE) * runs.seconds * runs.threads + ALLOWED_SECONDS
    return (runs.cpu_seconds < least) | (runs.cpu_seconds > most)
