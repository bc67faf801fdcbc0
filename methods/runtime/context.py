"""A running method's view of the world: its clock, its settings, and where it reports."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.reductions import Reduction
from methods.runtime.accuracy import rounding_error
from methods.runtime.ledger import Event, Ledger
from methods.runtime.stopwatch import Stopwatch

if TYPE_CHECKING:
    from methods.search.checkpoint import Checkpoint
    from methods.search.sharing import Crew

# Counters are sent to another process, so not at every node.
SECONDS_BETWEEN_COUNTS = 0.1

Listener = Callable[[Event], object]


class OutOfTime(Exception):
    """A method raises this to end its run with the status `time_limit`, keeping what it reported.

    Raise it also when a solver that you call stops for its own time limit, as that may be a moment
    before the run's.
    """


class Inconclusive(Exception):
    """Ends a run with status `finished`. Its message says why that is without a proof."""


class Abandoned(Exception):
    """Ends a run with status `error`, for a cause outside the method that its message names."""


class Best(NamedTuple):
    """All that a cutoff rests on, in terms of the original instance, for `Context.adopt`."""

    subset: list[int] | None = None
    refused: float | None = None


class Context:
    """What a method reports to. It is handed to the method, and never built by it.

    Vertices and values are those of the instance that the method was handed. Reports are safe from
    any thread.

    Attributes
    ----------
    seed
        The seed for every random choice.
    threads
        The most threads to use.
    proof
        Where a method that `proves` writes its proof, or `None` if none is wanted.

    Notes
    -----
    The clock starts when the context is made. Where the instance is part of a larger one, a subset
    that is no better than `floor` is of no use. A context `within` another stops its clock and is
    interrupted along with that one.
    """

    def __init__(
        self,
        instance: Instance,
        time_limit: float | None = None,
        *,
        seed: int = 0,
        threads: int = 1,
        proof: Path | None = None,
        listener: Listener | None = None,
        floor: float | None = None,
        within: Context | None = None,
    ) -> None:
        self.seed = seed
        self.threads = threads
        self.proof = proof
        # Set by a caller that will add a claim of its own. It is called once the rest is written.
        self.instead_of_claim: Callable[[], object] | None = None
        # For a search that can be saved and spread. Once `interrupted`, no time remains.
        self.checkpoint: Checkpoint | None = None
        self.crew: Crew | None = None
        self.interrupted: Callable[[], bool] = within.interrupted if within else lambda: False
        self.ledger = Ledger(instance, time_limit)
        self.reduction = Reduction(instance, instance)
        # The numerical error of the method's bounds, in the units of the original instance.
        self.error = 0.0
        self._listener, self._given_floor = listener, floor
        # For a part of a search for several subsets: its bound is wanted even without a subset, and
        # none is of use unless it beats the value `rival`. `claimed` says that its proof is whole.
        self.is_part, self.claimed = False, False
        self.rival: float | None = None
        # The best of the subsets that only the reduction allows, with its value there.
        self._best_refused: float | None = None
        self._lock = threading.Lock()
        self.stopwatch = Stopwatch((lambda: within.elapsed) if within else time.perf_counter)

    def begin(self, reduction: Reduction) -> None:
        """From now on, reports speak of this reduction's instance."""
        self.reduction, self.error, self._best_refused = reduction, 0.0, None
        self.allow_for(rounding_error(reduction.instance))

    def allow_for(self, error: float) -> None:
        """State that bounds reported from now on may be too tight by this much.

        It is added to them, and taken off the cutoff. The rounding of sums is always allowed for.
        """
        self.error = max(self.error, self.reduction.error + error / abs(self.reduction.factor))

    @property
    def elapsed(self) -> float:
        """Seconds used so far."""
        return self.stopwatch.elapsed

    @property
    def remaining(self) -> float:
        """Seconds left: never negative, and infinite without a limit."""
        return 0.0 if self.interrupted() else max(0.0, self.ledger.time_limit - self.elapsed)

    def out_of_time(self) -> bool:
        """Whether the limit has passed."""
        return self.remaining == 0

    def check_time(self) -> None:
        """Raise `OutOfTime` if the limit has passed."""
        if self.out_of_time():
            raise OutOfTime

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """Stop the clock for work that is no part of solving, such as writing a program's input."""
        self.stopwatch.hold(lambda: self._report("paused", None))
        try:
            yield
        finally:
            self.stopwatch.release(lambda: self._report("resumed", None))

    @property
    def best_value(self) -> float:
        """The value of the best subset reported; infinitely bad before the first."""
        return self._reduced(self._best_of(self.ledger.value, self._best_refused))

    @property
    def cutoff(self) -> float:
        """A node whose bound is no better than this holds no better subset, and may be closed.

        When all nodes are closed, report this as the bound. It allows for the tolerance and for
        integer weights, in terms of the original instance.
        """
        tolerance, apart = self.ledger.tolerance, self.reduction.apart
        value = self._best_of(self.ledger.value, self._best_refused)
        cutoff = None if value is None else tolerance.cutoff(value, self.error)
        infeasible = None if apart is None else tolerance.sense * apart.floor
        return self._reduced(self._best_of(self._best_of(cutoff, self._floor), infeasible))

    @property
    def proved(self) -> bool:
        """Whether the best bound meets the best subset, so that nothing is left to do."""
        bound, rival = self.ledger.bound, self.rival
        if (
            bound is not None
            and rival is not None
            and not self.ledger.tolerance.beats(bound, rival)
        ):
            return True
        return self.ledger.proved_at is not None or self.hopeless

    @property
    def hopeless(self) -> bool:
        """Whether the bound shows that every subset holds a pair whose weight forbids it."""
        apart, bound = self.reduction.apart, self.ledger.bound
        if apart is None or bound is None:
            return False
        return self.ledger.tolerance.sense * bound < apart.hopeless

    def report_solution(self, vertices: Iterable[int]) -> None:
        """Hand in a subset, with vertices counted from 0. Only the best is kept."""
        listed = vertices.tolist() if isinstance(vertices, np.ndarray) else vertices
        subset = [v if type(v) is int or not _is_number(v) else int(v) for v in listed]
        reduction = self.reduction
        if fault := reduction.instance.infeasibility(subset):
            self._report("invalid", fault)
            return
        original = reduction.original_subset(subset)
        if (reduction.apart or reduction.relaxed) and reduction.original.infeasibility(original):
            # It is no answer, but the method's search relies on its raising the cutoff.
            value = reduction.original_value(reduction.instance.value(subset))
            with self._lock:
                self._best_refused = self._best_of(self._best_refused, value)
        else:
            self._report("solution", original)

    @property
    def best(self) -> Best:
        return Best(self.ledger.subset, self._best_refused)

    def adopt(self, best: Best) -> None:
        """Take over what another context has found under the same reduction."""
        if best.subset is not None:
            self._report("solution", best.subset)
        with self._lock:
            self._best_refused = self._best_of(self._best_refused, best.refused)

    def relay(self, event: Event, method: str) -> bool:
        """Take a subset or bound that `method` reported on the same original instance.

        Says whether it is now the best, in which case that method has the credit for it.
        """
        ledger, field = self.ledger, "subset_by" if event.kind == "solution" else "bound_by"
        with self._lock:
            before = ledger.value, ledger.bound
            self._add(event.kind, event.payload)
            best = before != (ledger.value, ledger.bound)
            if best and ledger.credits.get(field) != method:
                self._add("credit", {field: method})
        return best

    def report_bound(self, value: float) -> None:
        """State that no subset at all is better than `value`. Only the tightest is kept."""
        self._report_number("bound", value)

    def report_root_bound(self, value: float) -> None:
        """Report the bound before any branching. It counts as a bound too."""
        self._report_number("root_bound", value)

    def report_unlisted(self, value: float) -> None:
        """State that no subset beats `value`, in the original's units, but those listed now."""
        if (signed := self.ledger.tolerance.sense * value) < math.inf:
            self._report("unlisted", None if signed == -math.inf else value)

    def report_counters(self, **counters: float) -> None:
        """Set totals so far, such as `nodes=12`. Those that are not finite are left out."""
        numbers = {
            name: int(count) if isinstance(count, Integral) else float(count)
            for name, count in counters.items()
            if math.isfinite(count)
        }
        self._report("counters", numbers)

    def reject(self, fault: str) -> None:
        """Make the run `invalid`, for a fault that its reports do not show."""
        self._report("invalid", fault)

    @property
    def _floor(self) -> float | None:
        rival = self.rival
        own = None if rival is None else self.ledger.tolerance.cutoff(rival, self.error)
        return self._best_of(self._given_floor, own)

    def _best_of(self, one: float | None, other: float | None) -> float | None:
        if one is None or other is None:
            return other if one is None else one
        return other if self.ledger.tolerance.sense * (other - one) > 0 else one

    def _reduced(self, value: float | None) -> float:
        if value is None:
            return -self.reduction.instance.question.sense * math.inf
        return float(self.reduction.reduced_value(value))

    def _report_number(self, kind: str, value: float) -> None:
        number, tolerance = self.reduction.original_value(float(value)), self.ledger.tolerance
        if math.isfinite(number):
            # Whatever is no better than the floor may have been dropped unseen.
            floored = self._best_of(number, self._floor)
            assert floored is not None
            self._report(kind, tolerance.loosened(floored, self.error))
        elif number != tolerance.sense * math.inf:
            self._report("invalid", f"it reported {value} as a bound")

    def _report(self, kind: Any, payload: object) -> None:
        with self._lock:
            self._add(kind, payload)

    def _add(self, kind: Any, payload: object) -> None:
        event = Event(kind, self.elapsed, payload)
        if self.ledger.add(event) and self._listener:
            self._listener(event)


def _is_number(vertex: object) -> bool:
    return isinstance(vertex, Integral) and not isinstance(vertex, bool)
