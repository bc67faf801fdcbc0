"""What a run has reported so far, and the value and status that follow from it."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ksubgraph import Instance
from ksubgraph.core.statuses import Ending, Status
from ksubgraph.core.tolerance import Tolerance
from methods.runtime.ranking import Alternative, Ranking

# The trace keeps every value, but of the bounds within this share of the time only the last.
TRACE_RESOLUTION = 0.02


class Event(NamedTuple):
    """One report, in terms of the original instance. Its payload is plain JSON data."""

    kind: Literal[
        "solution",
        "bound",
        "root_bound",
        "unlisted",
        "counters",
        "credit",
        "invalid",
        "paused",
        "resumed",
    ]
    seconds: float
    payload: Any


class Point(NamedTuple):
    seconds: float
    value: float | None
    bound: float | None


@dataclass(frozen=True)
class Result:
    """What one run found. A member that has no value is `None`.

    Attributes
    ----------
    status
        How the run ended, such as `optimal`, `finished` or `time_limit`.
    message
        Why it failed, or ended without a proof.
    vertices
        The best subset, in the input's own labels.
    value
        The weight of that subset.
    bound
        No subset is better than this.
    root_bound
        The bound before any branching.
    gap
        The distance from the value to the bound, as a share of the value.
    seconds
        The wall time of the method.
    nodes
        The size of its search tree.
    counters
        Its other counts, by name.
    trace
        The seconds, value and bound at each change.
    subset_by
        Under `auto`, the method that gave the subset.
    bound_by
        Under `auto`, the method that gave the bound.
    alternatives
        With `top`, the best subsets, best first. Each has a `value` and `vertices`.
    unlisted_bound
        With `top`, no subset outside that list is better than this.
    all_listed
        With `top`, whether there is no other subset at all.
    """

    status: Status
    value: float | None
    vertices: list[Hashable] | None
    bound: float | None
    root_bound: float | None
    gap: float | None
    seconds: float
    nodes: int | None
    counters: dict[str, float]
    trace: list[Point]
    message: str | None
    subset_by: str | None = field(default=None, kw_only=True)
    bound_by: str | None = field(default=None, kw_only=True)
    alternatives: list[Alternative] | None = field(default=None, kw_only=True)
    unlisted_bound: float | None = field(default=None, kw_only=True)
    all_listed: bool | None = field(default=None, kw_only=True)


class Ledger:
    """Checks each event against the instance, and keeps the best subset and bound.

    The harness feeds its own ledger from a worker's events, so it outlives the worker.
    """

    def __init__(self, instance: Instance, time_limit: float | None) -> None:
        self.instance = instance
        self.time_limit = math.inf if time_limit is None else time_limit
        self.tolerance = Tolerance.of(instance)
        self.subset: list[int] | None = None
        self.value: float | None = None
        self.root_bound: float | None = None
        self.counters: dict[str, float] = {}
        self.credits: dict[str, str] = {}
        self.trace: list[Point] = []
        self.fault: str | None = None
        self.proved_at: float | None = None
        self._bound: float | None = None
        top = instance.question.top
        self.ranking = Ranking(top, self.tolerance) if top else None

    @property
    def bound(self) -> float | None:
        """The tightest bound, lifted to the value where only rounding error puts it below."""
        if self._bound is None or self.value is None or self._contradicted():
            return self._bound
        if self._better(self.value, self._bound):
            return self.value
        return self.tolerance.beside(self.value, self._bound)

    @property
    def subsets(self) -> list[list[int]]:
        """The best subset, if there is one, and with `top` the rest of the list."""
        if self.ranking:
            return [sorted(one.subset) for one in self.ranking.listed]
        return [] if self.subset is None else [self.subset]

    @property
    def unlisted_bound(self) -> float:
        """On the subsets that the ranking does not list. It may be infinite, in either sense."""
        assert self.ranking
        bound, own = self.bound, self.ranking.bound
        return bound if bound is not None and self._better(own, bound) else own

    def add(self, event: Event) -> bool:
        """Take an event, and say whether it told anything new."""
        match event.kind:
            case "solution":
                return self._add_solution(event.seconds, event.payload)
            case "bound":
                return self._add_bound(event.seconds, event.payload)
            case "root_bound":
                if math.isfinite(event.payload):
                    self.root_bound = event.payload
                self._add_bound(event.seconds, event.payload)
            case "unlisted":
                return self._add_unlisted(event.seconds, event.payload)
            case "counters":
                self.counters.update(event.payload)
            case "credit":
                self.credits.update(event.payload)
            case "invalid":
                self._reject(event.payload)
        return True

    def result(self, ending: Ending, seconds: float, message: str | None = None) -> Result:
        value, bound, counters = self.value, self.bound, dict(self.counters)
        nodes = counters.pop("nodes", None)
        labels = self.instance.weights.labels
        gap = math.inf if value is None or bound is None else self.tolerance.gap(value, bound)
        return Result(
            status=self._status(ending, seconds),
            value=value,
            vertices=None if self.subset is None else [labels[i] for i in self.subset],
            bound=bound,
            root_bound=self.root_bound,
            # It also overflows, where a solver's "no bound" is the largest float.
            gap=gap if math.isfinite(gap) else None,
            seconds=seconds,
            nodes=None if nodes is None else int(nodes),
            counters=counters,
            trace=list(self.trace),
            message=self.fault or message,
            subset_by=self.credits.get("subset_by"),
            bound_by=self.credits.get("bound_by"),
            **self._alternatives(),
        )

    def _alternatives(self) -> dict[str, Any]:
        if self.ranking is None:
            return {}
        labels, bound = self.instance.weights.labels, self.unlisted_bound
        return {
            "alternatives": [
                Alternative(value, [labels[i] for i in sorted(subset)])
                for value, subset in self.ranking.listed
            ],
            "unlisted_bound": bound if math.isfinite(bound) else None,
            "all_listed": self.ranking.is_whole,
        }

    def _status(self, ending: Ending, seconds: float) -> Status:
        if self.fault:
            return "invalid"
        if ending not in ("finished", "time_limit"):
            return ending
        if self.proved_at is not None and self.proved_at <= self.time_limit:
            return "optimal"
        return "time_limit" if seconds >= self.time_limit else ending

    def _add_solution(self, seconds: float, vertices: list[int]) -> bool:
        weights = self.instance.weights
        if fault := self.instance.question.infeasibility(vertices, weights.n):
            return self._reject(fault)
        value = weights.value(vertices)
        if self.ranking and self.ranking.refutes(value, vertices):
            self._reject(f"its own subset of value {value} beats its bound on those not listed")
        is_listed = self.ranking is not None and self.ranking.add(value, vertices)
        if self.value is not None and not self._better(value, self.value):
            self._see_if_proved(seconds)
            return is_listed
        self.subset, self.value = sorted(vertices), value
        return self._changed(seconds)

    def _add_bound(self, seconds: float, bound: float) -> bool:
        if bound == self.tolerance.sense * math.inf:
            return False
        if not math.isfinite(bound):
            return self._reject(f"it reported {bound} as a bound")
        bound = self.tolerance.rounded(bound)
        if self._bound is not None and not self._better(self._bound, bound):
            return False
        self._bound = bound
        return self._changed(seconds)

    def _add_unlisted(self, seconds: float, bound: float | None) -> bool:
        """None says that every subset is listed."""
        ranking, tolerance = self.ranking, self.tolerance
        if ranking is None or self.value is None:
            return self._reject("it bounded the subsets that are not listed, but there is no list")
        if bound is None:
            bound = -tolerance.sense * math.inf
        else:
            bound = tolerance.beside(ranking.listed[-1].value, tolerance.rounded(bound))
        if not ranking.tighten(bound):
            return False
        self._add_bound(seconds, bound if self._better(bound, self.value) else self.value)
        self._see_if_proved(seconds)
        return True

    def _see_if_proved(self, seconds: float) -> None:
        value, bound = self.value, self.bound
        if self.proved_at is not None or value is None or bound is None:
            return
        closed = self.ranking is None or self.ranking.settles(self.unlisted_bound)
        if closed and not self.tolerance.beats(bound, value):
            self.proved_at = seconds

    def _changed(self, seconds: float) -> bool:
        value, bound = self.value, self.bound
        if self._contradicted():
            self._reject(f"its own subset of value {value} beats its bound of {bound}")
        self._see_if_proved(seconds)
        if self._last_point_is_spare(seconds):
            self.trace.pop()
        self.trace.append(Point(seconds, value, bound))
        return True

    def _last_point_is_spare(self, seconds: float) -> bool:
        if len(self.trace) < 2:
            return False
        before, last = self.trace[-2:]
        return (
            before.value == last.value
            and last.seconds != self.proved_at
            and seconds - before.seconds < TRACE_RESOLUTION * seconds
        )

    def _contradicted(self) -> bool:
        if self.value is None or self._bound is None:
            return False
        return self.tolerance.beats(self.value, self._bound)

    def _better(self, value: float, other: float) -> bool:
        return self.tolerance.sense * (value - other) > 0

    def _reject(self, fault: str) -> bool:
        first = self.fault is None
        self.fault = self.fault or fault
        return first
