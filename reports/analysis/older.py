"""Withdraw the claims of older records that were `optimal` only by the wide scale.

Their tolerance grew with the graph's largest weight. Such a run's subset is as good as any, but its
bounds may be on the wrong side of the optimum.
"""

import math

import pandas as pd


def without_wide_claims(runs: pd.DataFrame) -> pd.DataFrame:
    """Each run marked `wide_optimum` becomes one that `finished` with no bound at any time."""
    wide = runs.wide_optimum
    if not wide.any():
        return runs
    traces = [
        [(seconds, value, None) for seconds, value, _ in trace] if withdrawn else trace
        for trace, withdrawn in zip(runs.trace, wide, strict=True)
    ]
    return runs.assign(
        status=runs.status.mask(wide, "finished"),
        bound=runs.bound.mask(wide, math.nan),
        root_bound=runs.root_bound.mask(wide, math.nan),
        verified=runs.verified & ~wide,
        trace=pd.Series(traces, index=runs.index, dtype=object),
    )
