"""The cutting-plane loop of both methods, and the counters of Park, Lee and Park's tables."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Floats, Integers
from methods.cutting.relaxation import Relaxation, Row
from methods.runtime.context import Context

# A cut violated by less than this would move the LP too little to be worth a round.
LEAST_VIOLATION = 1e-5

# Raises `OutOfTime` once the limit has passed.
Clock = Callable[[], None]


def most_violated(violations: Floats, count: int) -> Integers:
    """The flat positions of up to `count` violated entries, the worst first."""
    flat = violations.ravel()
    violated = np.flatnonzero(flat > LEAST_VIOLATION)
    return violated[np.argsort(-flat[violated], kind="stable")[:count]]


def add_cuts(
    relaxation: Relaxation,
    context: Context,
    *,
    unit: float,
    classes: Iterable[str],
    separate: Callable[[Floats], Mapping[str, list[Row]]],
    rank: Callable[[Floats], Floats],
    in_full: bool,
) -> None:
    """Solve and cut until no cut is violated or, unless `in_full`, the best subset is proved.

    `separate` gives the cuts of each class at a point, and `rank` a score for each vertex there.
    """
    original = context.reduction.original_value
    counts = dict.fromkeys(["lps", *(f"{name}_cuts" for name in classes)], 0)
    while True:
        z, objective = relaxation.solve()
        bound = unit * objective
        counts["lps"] += 1
        context.report_solution(rounded(context.reduction.instance, rank(z)))
        context.report_bound(bound)
        context.report_counters(**counts, nodes=1, last_lp=original(bound))
        if counts["lps"] == 1:
            context.report_counters(first_lp=original(bound))
        cuts = {} if context.proved and not in_full else separate(z)
        if not any(cuts.values()):
            context.report_root_bound(bound)
            return
        for name, rows in cuts.items():
            counts[f"{name}_cuts"] += len(rows)
            relaxation.add(rows)


def rounded(instance: Instance, scores: Floats) -> Integers:
    """The k vertices of highest score or, if fewer will do, the best leading run of them."""
    order = np.argsort(-scores, kind="stable")[: instance.k]
    if not instance.at_most:
        return order
    inside = instance.matrix()[np.ix_(order, order)]
    gains = np.tril(inside).sum(axis=1) + instance.vertex_weights[order]
    return order[: np.cumsum([0, *gains]).argmax()]


def report_gaps(context: Context) -> None:
    """LGAP and IGAP: how far the first and last LP lie from a proved optimum, in percent of it."""
    optimum, counters = context.ledger.value, context.ledger.counters
    if context.proved and optimum:
        context.report_counters(
            lgap=100 * abs((counters["first_lp"] - optimum) / optimum),
            igap=100 * abs((counters["last_lp"] - optimum) / optimum),
        )
