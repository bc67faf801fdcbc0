"""Faults in the lists of runs with `top`: each by itself, and set against the others."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

from ksubgraph.core.tolerance import Tolerance
from reports.text import exact


def own_fault(run: Any, tolerance: Tolerance) -> str | None:
    """The subsets themselves are checked where the graph is rebuilt."""
    listed, top = run.alternatives, run.question.top
    if not listed:
        return "it lists no subset" if top and not math.isnan(run.value) else None
    values = [one["value"] for one in listed]
    if len(set(map(_members, listed))) < len(listed):
        return "it lists a subset twice"
    worst_so_far = accumulate(values, min if tolerance.sense > 0 else max)
    if values[0] != run.value or any(map(tolerance.beats, values[1:], worst_so_far)):
        return "its list does not start with its answer and go down from there"
    if run.status != "optimal" or run.all_listed:
        return None
    if len(listed) < top or math.isnan(run.unlisted_bound):
        return "it is optimal, but nothing shows that its list is complete"
    if tolerance.beats(run.unlisted_bound, values[-1]):
        bound, last = exact(run.unlisted_bound), exact(values[-1])
        return f"its bound of {bound} on other subsets does not meet its last value of {last}"
    return None


def omissions(runs: Sequence[Any], tolerance: Tolerance) -> Iterator[tuple[Any, Any, str]]:
    """Each run that rules out more than another has found, with that one and the reason.

    Values are counted, and subsets not compared, since two files may label one graph differently.
    """
    for run in runs:
        if not run.alternatives or run.status == "invalid":
            continue
        bound, own = run.unlisted_bound, [one["value"] for one in run.alternatives]
        for witness in runs:
            theirs = [one["value"] for one in witness.alternatives]
            for place, value in enumerate(theirs):
                lacks = place >= len(own) or tolerance.beats(value, own[place])
                if lacks and (run.all_listed or tolerance.beats(value, bound)):
                    yield run, witness, f"it rules out a subset {place + 1} worth {exact(value)}"
                    break
            else:
                continue
            break


def _members(alternative: dict[str, Any]) -> frozenset[str]:
    return frozenset(map(repr, alternative["vertices"]))
