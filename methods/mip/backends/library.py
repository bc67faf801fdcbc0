"""The back end of every solver that takes a model as arrays, and calls back while it searches.

What such solvers share is here: the limits, the gap, Ctrl-C, and what their numbers prove. A
solver's own module only translates. All of them minimise a *cost*: the negated objective, less its
constant, which solvers would leave out of their bounds.
"""

import math
import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from typing import Literal, NamedTuple, Protocol

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.mip.arrays import Arrays, arrays_of
from methods.mip.backends.parameters import STOPPED, Tunable, set_parameters
from methods.mip.model import Model, NoOptimum
from methods.mip.numerics import absolute_gap, feasibility_tolerance
from methods.runtime.context import SECONDS_BETWEEN_COUNTS, Context, Inconclusive, OutOfTime

# Solvers write "no bound" and "no limit" as 1e20, or as more.
HUGE = 1e20

Levels = Sequence[float] | Floats
Ending = Literal["complete", "out_of_time", "stopped", "interrupted", "no_optimum"]


class Settings(NamedTuple):
    """`gap` is absolute, in units of cost; the relative gap is always 0."""

    seconds: float
    threads: int
    seed: int
    gap: float
    feasibility: float


class Outcome(NamedTuple):
    """How a search ended. `levels` are those of x in the best solution, if there is one.

    It was `stopped` by a limit other than time, and `interrupted` by our callback or by Ctrl-C.
    """

    ending: Ending
    levels: Levels | None = None
    best_cost: float = math.inf
    least_cost: float = -math.inf
    nodes: int = 0


class Library(Tunable, Protocol):
    """One solver, open for one model. It raises `Unsupported` where its licence says no."""

    def load(self, arrays: Arrays) -> None: ...

    def configure(self, settings: Settings) -> None: ...

    def search(self, progress: "Progress") -> Outcome: ...

    def close(self) -> None: ...


class LibraryBackEnd(NamedTuple):
    open: Callable[[], Library]

    def check(self, parameters: Mapping[str, str]) -> None:
        with closing(self.open()) as library:
            set_parameters(library, parameters)

    def solve(
        self, model: Model, context: Context, unit: float, parameters: Mapping[str, str]
    ) -> None:
        with context.off_the_clock():  # a licence server's answer is no part of the search
            library = self.open()
        with closing(library):
            library.load(arrays_of(model))
            set_parameters(library, parameters)
            progress = Progress(model, context, unit)
            context.check_time()
            library.configure(
                Settings(
                    seconds=min(context.remaining, HUGE),
                    threads=int(context.threads),
                    seed=int(context.seed),
                    gap=progress.gap,
                    feasibility=feasibility_tolerance(context),
                )
            )
            with progress.failures_raised_afterwards():
                outcome = library.search(progress)
        progress.conclude(outcome)


class Progress:
    """Passes what a solver finds on to the context, and says when the solver should stop."""

    def __init__(self, model: Model, context: Context, unit: float) -> None:
        self.gap = absolute_gap(context, unit)
        self._model, self._context, self._unit = model, context, unit
        self._failure: BaseException | None = None
        self._counted_at, self._reclaimed = 0.0, False

    @property
    def should_stop(self) -> bool:
        return self._failure is not None or self._context.interrupted() or self._context.proved

    @contextmanager
    def callback(self) -> Iterator[None]:
        """Around a callback's body. A solver would drop an exception, or turn it into its own."""
        try:
            self._reclaim_ctrl_c()
            yield
        except BaseException as error:
            self._failure = self._failure or error

    @contextmanager
    def failures_raised_afterwards(self) -> Iterator[None]:
        """Around the search. Ctrl-C is held too: Python would raise it on entering a callback."""
        usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if held := usual and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, lambda *_: setattr(self, "_failure", KeyboardInterrupt()))
        try:
            yield
        finally:
            if held:
                signal.signal(signal.SIGINT, signal.default_int_handler)
        if self._failure:
            raise self._failure

    def found(self, levels: Levels) -> None:
        """A solution, by the levels of x."""
        self._context.report_solution(np.flatnonzero(np.asarray(levels) > 0.5))

    def bounded(self, least_cost: float, best_cost: float) -> None:
        # A solver may close a node within the gap of its best cost, and leave it out of its bound.
        cost = min(least_cost, best_cost - self.gap)
        if abs(cost) < HUGE:
            self._context.report_bound(self._value(cost))

    def counted(self, nodes: float) -> None:
        if self._context.elapsed > self._counted_at + SECONDS_BETWEEN_COUNTS:
            self._counted_at = self._context.elapsed
            self._context.report_counters(nodes=int(nodes))

    def conclude(self, outcome: Outcome) -> None:
        """Report how the search ended, or raise what ended it."""
        if outcome.ending == "no_optimum":
            raise NoOptimum
        # Gurobi catches Ctrl-C itself.
        by_ctrl_c = outcome.ending == "interrupted" and not self.should_stop
        if not self._model.relaxed:
            if outcome.levels is not None:
                self.found(outcome.levels)
            self.bounded(outcome.least_cost, outcome.best_cost)
            self._context.report_counters(nodes=max(int(outcome.nodes), 0))
        elif outcome.ending == "complete":
            self._context.report_root_bound(self._value(outcome.best_cost))
        if by_ctrl_c:
            raise KeyboardInterrupt
        if outcome.ending == "out_of_time":
            raise OutOfTime
        if outcome.ending == "stopped":
            raise Inconclusive(STOPPED)

    def _reclaim_ctrl_c(self) -> None:
        """As they start, COPT takes the signal and ignores it, and Xpress lets it kill Python."""
        if not self._reclaimed and threading.current_thread() is threading.main_thread():
            self._reclaimed = True
            if (handler := signal.getsignal(signal.SIGINT)) is not None:
                signal.signal(signal.SIGINT, handler)

    def _value(self, cost: float) -> float:
        return self._unit * (self._model.constant - cost)
