"""Measures of one run, read from its trace of (seconds, value, bound)."""

import math
from collections.abc import Sequence
from typing import Any

from ksubgraph.core.tolerance import Tolerance

Trace = Sequence[Sequence[Any]]


def shortfall(value: float, best: float, tolerance: Tolerance) -> float:
    """How far `value` is from the better `best`, as a share of its scale; infinite for none."""
    if math.isnan(value + best):
        return math.inf
    return tolerance.gap(best, value) if tolerance.beats(best, value) else 0.0


def excess(bound: float, value: float, tolerance: Tolerance) -> float:
    """How far `bound` is beyond `value`, as a share of the value's scale; infinite for none."""
    if math.isnan(bound + value):
        return math.inf
    return tolerance.gap(value, bound) if tolerance.beats(bound, value) else 0.0


def state_at(trace: Trace, limit: float) -> tuple[float, float]:
    """The value and the bound after `limit` seconds, each NaN if there was none yet."""
    _, value, bound = next((p for p in reversed(trace) if p[0] <= limit), (0, None, None))
    return math.nan if value is None else value, math.nan if bound is None else bound


def time_to_reach(trace: Trace, best: float, tolerance: Tolerance) -> float:
    """When the value first equalled `best`; infinite if it never did."""
    for seconds, value, _ in trace:
        if value is not None and shortfall(value, best, tolerance) == 0:
            return seconds
    return math.inf


def primal_integral(trace: Trace, best: float, tolerance: Tolerance, horizon: float) -> float:
    """The mean over [0, horizon] of the shortfall, which is capped at 1, and 1 before any value."""
    area, since, level = 0.0, 0.0, 1.0
    for seconds, value, _ in trace:
        if seconds > horizon:
            break
        if value is not None:
            area += level * (seconds - since)
            since, level = seconds, min(1.0, shortfall(value, best, tolerance))
    return (area + level * (horizon - since)) / horizon
