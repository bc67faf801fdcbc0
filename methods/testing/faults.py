"""What can be wrong with a run. Each function that looks for a fault says it, or returns None."""

import time

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.statuses import FAILED
from ksubgraph.core.tolerance import Tolerance
from methods.runtime.ledger import Result
from methods.runtime.spec import Spec
from methods.testing import trials
from methods.testing.trials import Trial

# How late a method may stop on an idle machine. The harness kills it 2 s after its limit.
MOST_LATENESS = 1.5


def omission(result: Result, spec: Spec) -> str | None:
    kind = spec.method.kind
    if spec.root_only:
        if result.root_bound is None:
            return "with root=true it reported no root bound"
        if (result.nodes or 0) > 1:
            return f"with root=true it searched {result.nodes} nodes"
    elif kind == "exact" and result.status != "optimal":
        if result.status == "finished" and result.message and result.bound is not None:
            return None  # numerical error has left the question open
        return (
            f"it is declared exact, but ended `{result.status}` "
            f"with value {result.value} and bound {result.bound}"
        )
    elif kind == "bounding" and result.bound is None:
        return "it reported no bound"
    elif kind == "heuristic" and result.value is None:
        return "it reported no subset"
    return None


def misreported_limit(result: Result, spec: Spec, trial: Trial) -> str | None:
    if trial in trials.HARD_TRIALS and result.status == "optimal":
        return f"it claims a proof in {result.seconds:.2f} s, where the best solvers take minutes"
    searches = spec.method.kind == "exact" and not spec.root_only
    if searches and result.status == "finished":
        return "it stopped early without a proof: raise OutOfTime to stop for the limit"
    return None


def wrong_answer(result: Result, instance: Instance, known_value: float) -> str | None:
    """A run that failed, or any bound of it that a known subset beats."""
    if result.status in (*FAILED, "memory_limit"):
        return f"it ended `{result.status}`: {result.message}"
    tolerance = Tolerance.of(instance)
    for bound in (result.root_bound, *(point.bound for point in result.trace), result.bound):
        if bound is not None and tolerance.beats(known_value, bound):
            return f"it reported the bound {bound}, but a subset has value {known_value}"
    return None


def difference(first: Result, second: Result) -> str | None:
    if "time_limit" in (first.status, second.status):
        # The limit cuts two runs at different points, but up to there they must agree.
        values = [
            dict.fromkeys(point.value for point in result.trace if point.value is not None)
            for result in (first, second)
        ]
        if any(one != other for one, other in zip(*values, strict=False)):
            return f"one seed gave the values {list(values[0])} and then {list(values[1])}"
        if first.value != second.value or first.vertices == second.vertices:
            return None
    for name in ("vertices", "status", "bound", "nodes"):
        one, other = getattr(first, name), getattr(second, name)
        if one != other:
            return f"one seed gave {name} {one} and then {other}"
    return None


def lateness(result: Result, limit: float) -> str | None:
    late = result.seconds - limit
    if was_killed(result) or (late > MOST_LATENESS and late > MOST_LATENESS * _slowdown()):
        return f"with a limit of {limit} s it was still running after {result.seconds:.1f} s"
    return None


def was_killed(result: Result) -> bool:
    """Whether a runner that can kill had to, in the run or in its warm-up."""
    return (result.message or "").removeprefix("in its warm-up, ").startswith("killed")


def _slowdown() -> float:
    """How many times longer than on an idle machine a computation takes just now."""
    wall, cpu = time.perf_counter(), time.thread_time()
    while time.thread_time() - cpu < 0.05:
        pass
    return (time.perf_counter() - wall) / (time.thread_time() - cpu)


def good_value(instance: Instance) -> float:
    """The value of a subset that no bound may cut off: drop the lightest vertex until k remain."""
    W = instance.matrix()
    kept = np.arange(instance.n)
    while len(kept) > instance.k:
        kept = np.delete(kept, W[np.ix_(kept, kept)].sum(axis=1).argmin())
    return instance.value(kept)
