"""Whose turn it is: each stage gets its share of the time, less while it lags or has stalled."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from operator import attrgetter

from methods.auto.stage import Stage
from methods.runtime.ledger import Ledger

# A stage is judged by its bound once it has had these seconds, beyond its `wait`.
TRIAL = 1.5
# One that lags keeps the square of the best gap over its own, but at least this much of its share.
LEAST_KEPT, LEAST_KEPT_IF_SUDDEN = 0.05, 0.6
# It has stalled if the second half of its time closed less than this part of its gap.
LEAST_PROGRESS, KEPT_IF_STALLED = 0.01, 0.5


def next_stage(waiting: Sequence[Stage], run: Ledger) -> Stage:
    """The one that is furthest behind its share."""
    shares = {stage: stage.entry.share * _kept(stage, run) for stage in waiting}
    most = max(shares.values())
    return min(waiting, key=lambda s: s.entry.wait + s.context.elapsed * most / shares[s])


def _kept(stage: Stage, run: Ledger) -> float:
    entry, spent, own = stage.entry, stage.context.elapsed, stage.context.ledger
    if not stage.bounds or spent < TRIAL + entry.wait or run.value is None or run.bound is None:
        return 1.0
    gap = math.inf if own.bound is None else abs(own.bound - run.value)
    kept = (abs(run.bound - run.value) / gap) ** 2 if gap else 1.0
    if entry.sudden:
        return max(kept, LEAST_KEPT_IF_SUDDEN)
    if _fall_since(own, spent / 2) < LEAST_PROGRESS * gap:
        kept *= KEPT_IF_STALLED
    return max(kept, LEAST_KEPT)


def _fall_since(ledger: Ledger, seconds: float) -> float:
    place = bisect_right(ledger.trace, seconds, key=attrgetter("seconds"))
    then = ledger.trace[place - 1].bound if place else None
    return math.inf if then is None or ledger.bound is None else abs(then - ledger.bound)
