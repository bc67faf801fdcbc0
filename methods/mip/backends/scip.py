"""The SCIP back end, for every method that hands SCIP a model.

A method fills a `new_model()` from the weights that `numerics.scaled` gives, with one binary for
each vertex, and passes it to `solve_with_scip` with the unit of those weights.
"""

from collections.abc import Mapping, Sequence

from pyscipopt import SCIP_EVENTTYPE, Eventhdlr, Model, Variable
from pyscipopt.scip import Event

from methods.mip.backends.parameters import STOPPED
from methods.mip.model import NoOptimum
from methods.mip.numerics import absolute_gap, feasibility_tolerance
from methods.runtime.accuracy import solver_error
from methods.runtime.context import SECONDS_BETWEEN_COUNTS, Context, Inconclusive, OutOfTime

WALL_CLOCK = 2


def new_model() -> Model:
    """An empty model that prints nothing."""
    model = Model()
    model.hideOutput()
    return model


def solve_with_scip(
    model: Model,
    x: Sequence[Variable] | None,
    context: Context,
    *,
    unit: float = 1.0,
    offset: float = 0.0,
    root: bool = False,
    report_root: bool = False,
    settings: Mapping[str, object] | None = None,
) -> None:
    """Solve within the context's limit, and report subsets, bounds and nodes as they come.

    `x[i]` is 1 where vertex i is chosen; a relaxation has no subsets, and passes None. The
    instance's value is `unit * objective + offset`, so a model that minimises the negated value
    has a negative unit. `report_root` reports SCIP's bound before it first branches as the root
    bound; `root` does so and stops there. `settings` are SCIP parameters that override those set
    here. SCIP runs on one thread.
    """
    context.allow_for(solver_error(context))
    progress = _Progress(x, context, unit, offset, root, report_root or root)
    model.includeEventhdlr(progress, "progress", "reports to the context")
    context.check_time()
    model.setParams(
        {
            "timing/clocktype": WALL_CLOCK,
            "limits/time": min(context.remaining, model.infinity()),
            "limits/nodes": 1 if root else model.getParam("limits/nodes"),
            "limits/gap": 0.0,
            "limits/absgap": 0.0 if root else absolute_gap(context, unit),
            "numerics/feastol": feasibility_tolerance(context),
            "randomization/randomseedshift": context.seed,
            **(settings or {}),
        }
    )
    try:
        model.optimizeNogil()  # plain `optimize` would stop every other thread of the process
        progress.conclude()
    finally:
        progress.listening = False


class _Progress(Eventhdlr):
    """Passes what SCIP finds on to the context, and stops SCIP once that amounts to a proof."""

    def __init__(
        self,
        x: Sequence[Variable] | None,
        context: Context,
        unit: float,
        offset: float,
        root_only: bool,
        root_wanted: bool,
    ) -> None:
        self.x, self.context, self.unit, self.offset = x, context, unit, offset
        self.root_only, self.root_wanted = root_only, root_wanted
        self.failure: BaseException | None = None
        self.listening, self.interrupted, self.branched = True, False, False
        self.counted_at = 0.0

    def eventinit(self) -> None:
        events = SCIP_EVENTTYPE
        for kind in (events.BESTSOLFOUND, events.DUALBOUNDIMPROVED, events.NODEBRANCHED):
            self.model.catchEvent(kind, self)

    def eventexec(self, event: Event) -> None:
        if not self.listening:
            return
        try:
            self._take(event.getType())
        except BaseException as error:  # SCIP would turn it into an unrelated error of its own
            self.failure = self.failure or error
        if self.failure or (self.context.proved and not self.root_only):
            self.interrupted = True
            # Unlike `interruptSolve`, a limit may be set at every stage that sends events.
            self.model.setParam("limits/time", 0.0)

    def conclude(self) -> None:
        """Report how the search ended, or raise what ended it."""
        if self.failure:
            raise self.failure
        status = self.model.getStatus()
        if status == "userinterrupt":  # SCIP catches Ctrl-C itself
            raise KeyboardInterrupt
        if status in ("infeasible", "unbounded", "inforunbd"):
            raise NoOptimum
        if status != "optimal" and not status.endswith("limit"):
            raise RuntimeError(f"SCIP ended with status {status!r}")
        self._report_solution()
        self._report_bound()
        self._report_nodes()
        if status == "timelimit" and not self.interrupted:
            raise OutOfTime
        if status not in ("optimal", "gaplimit", "timelimit") and not self.root_only:
            raise Inconclusive(STOPPED)
        self._report_root()

    def _take(self, kind: int) -> None:
        if kind == SCIP_EVENTTYPE.BESTSOLFOUND:
            self._report_solution()
        elif kind == SCIP_EVENTTYPE.NODEBRANCHED:
            self.branched = True
            self._report_bound()
            if not self.context.out_of_time():  # a root that was cut short is branched on too
                self._report_root()
        # While SCIP throws a tree away, to restart or to free it, it announces the bound of the
        # nodes that are left, and at last its best value. So only an open root is believed.
        elif not self.branched and self.model.getDualbound() != self.model.getPrimalbound():
            self._report_bound()
        if self.context.elapsed > self.counted_at + SECONDS_BETWEEN_COUNTS:
            self._report_nodes()

    def _report_solution(self) -> None:
        if self.x is not None and self.model.getNSols():
            best = self.model.getBestSol()
            values = (self.model.getSolVal(best, variable) for variable in self.x)
            self.context.report_solution(i for i, value in enumerate(values) if value > 0.5)

    def _bound(self) -> float | None:
        bound = self.model.getDualbound()
        # SCIP writes "no bound" as 1e20.
        return None if self.model.isInfinity(abs(bound)) else self.unit * bound + self.offset

    def _report_bound(self) -> None:
        if (bound := self._bound()) is not None:
            self.context.report_bound(bound)

    def _report_root(self) -> None:
        if self.root_wanted and (bound := self._bound()) is not None:
            self.root_wanted = False
            self.context.report_root_bound(bound)

    def _report_nodes(self) -> None:
        self.counted_at = self.context.elapsed
        self.context.report_counters(nodes=self.model.getNTotalNodes())
