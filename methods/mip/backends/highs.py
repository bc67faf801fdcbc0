"""The HiGHS back end.

PuLP's own adapter loads a model row by row with no eye on the clock, and ignores an option that
HiGHS refuses, so the problem is loaded here.
"""

import signal
import threading
from array import array
from collections.abc import Iterator
from contextlib import contextmanager

import highspy
import numpy as np
import pulp
from highspy import HighsModelStatus as Status

from methods.mip.model import Model
from methods.mip.numerics import absolute_gap, feasibility_tolerance
from methods.runtime.context import SECONDS_BETWEEN_COUNTS, Context, OutOfTime


def solve_with_highs(model: Model, context: Context, unit: float) -> None:
    highs = load(model)
    gap = absolute_gap(context, unit)
    # The pool of threads outlives a solve, and HiGHS refuses to run with another number.
    highspy.Highs.resetGlobalScheduler(True)
    context.check_time()
    set_options(
        highs,
        time_limit=context.remaining,
        threads=int(context.threads),
        random_seed=int(context.seed),
        mip_rel_gap=0.0,
        mip_abs_gap=gap,
        mip_feasibility_tolerance=feasibility_tolerance(context),
    )
    progress = _Progress(model, context, unit, gap)
    highs.cbMipImprovingSolution.subscribe(progress.take)
    highs.cbMipInterrupt.subscribe(progress.take)
    with _ctrl_c_noted(progress):
        highs.run()
    if progress.failure:
        raise progress.failure

    status, info = highs.getModelStatus(), highs.getInfo()
    if status not in (Status.kOptimal, Status.kInterrupt, Status.kTimeLimit):
        raise RuntimeError(f"HiGHS ended with status {highs.modelStatusToString(status)!r}")
    if not model.relaxed:
        # Without a subset HiGHS still hands out values: zeros.
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        if found:
            progress.report_solution(highs.getSolution().col_value)
        progress.report_bound(
            info.mip_dual_bound, info.objective_function_value if found else np.inf
        )
        context.report_counters(nodes=max(info.mip_node_count, 0))
    elif status == Status.kOptimal:
        context.report_root_bound(progress.value(info.objective_function_value))
    if status == Status.kTimeLimit:
        raise OutOfTime


def load(model: Model) -> highspy.Highs:
    """The problem as a minimisation of the negated objective, less its constant; x comes first."""
    variables, objective = model.variables, model.problem.objective
    column = {variable.name: j for j, variable in enumerate(variables)}
    starts, columns, values, lower, upper = array("i"), array("i"), array("d"), [], []
    for row in model.problem.constraints():
        model.check_time()
        starts.append(len(columns))
        columns.extend(column[variable.name] for variable in row.keys())  # noqa: SIM118
        values.extend(row.values())
        lower.append(-np.inf if row.sense == pulp.LpConstraintLE else -row.constant)
        upper.append(np.inf if row.sense == pulp.LpConstraintGE else -row.constant)

    highs = highspy.Highs()
    set_options(highs, output_flag=False)
    status = highs.passModel(
        len(variables),
        len(starts),
        len(columns),
        highspy.MatrixFormat.kRowwise,
        highspy.ObjSense.kMinimize,
        0.0,
        np.array([-objective.get(variable, 0.0) for variable in variables]),
        np.zeros(len(variables)),
        np.array([np.inf if v.upBound is None else v.upBound for v in variables]),
        np.array(lower),
        np.array(upper),
        np.array(starts),
        np.array(columns),
        np.array(values),
        np.array([variable.cat == pulp.LpInteger for variable in variables], np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused the model")
    return highs


def set_options(highs: highspy.Highs, **options: object) -> None:
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refused the option {name}={value!r}")


class _Progress:
    """Passes what HiGHS finds on to the context, and stops HiGHS once that amounts to a proof."""

    def __init__(self, model: Model, context: Context, unit: float, gap: float) -> None:
        self.n, self.constant = len(model.x), model.constant
        self.context, self.unit, self.gap = context, unit, gap
        self.failure: BaseException | None = None
        self.counted_at = 0.0

    def value(self, cost: float) -> float:
        return self.unit * (self.constant - cost)

    def take(self, event: highspy.HighsCallbackEvent) -> None:
        improved = event.callback_type == highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution
        try:
            if improved:
                self.report_solution(event.data_out.mip_solution)
            else:
                self._report_state(event.data_out)
        except BaseException as error:  # HiGHS would turn it into a "solve error"
            self.failure = self.failure or error
        if not improved and (self.failure or self.context.proved):
            event.interrupt()

    def _report_state(self, state: highspy.cb.HighsCallbackOutput) -> None:
        self.report_bound(state.mip_dual_bound, state.mip_primal_bound)
        if self.context.elapsed > self.counted_at + SECONDS_BETWEEN_COUNTS:
            self.counted_at = self.context.elapsed
            self.context.report_counters(nodes=state.mip_node_count)

    def report_solution(self, values: list[float]) -> None:
        self.context.report_solution(np.flatnonzero(np.array(values[: self.n]) > 0.5))

    def report_bound(self, least_cost: float, best_cost: float) -> None:
        # HiGHS may close a node within the gap of its best cost, and leave it out of its bound.
        self.context.report_bound(self.value(min(least_cost, best_cost - self.gap)))


@contextmanager
def _ctrl_c_noted(progress: _Progress) -> Iterator[None]:
    """Python would raise KeyboardInterrupt on entering a callback, where nothing can catch it."""
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not (usual and threading.current_thread() is threading.main_thread()):
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: setattr(progress, "failure", KeyboardInterrupt()))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
