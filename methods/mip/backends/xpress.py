"""FICO Xpress, through its Python package. PuLP's adapter drops the time limit."""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import xpress
from xpress import SolStatus, SolveStatus, StopType

from ksubgraph.core.errors import Unsupported
from methods.mip.arrays import Arrays
from methods.mip.backends.library import HUGE, Ending, Outcome, Progress, Settings

STOPS: dict[int, Ending] = {
    StopType.MIPGAP: "complete",
    StopType.TIMELIMIT: "out_of_time",
    StopType.CTRLC: "interrupted",
    StopType.USER: "interrupted",
    StopType.NODELIMIT: "stopped",
    StopType.ITERLIMIT: "stopped",
    StopType.SOLLIMIT: "stopped",
    StopType.WORKLIMIT: "stopped",
}
# How the message starts when a model has more rows and columns than the licence allows.
TOO_LARGE = "?120 "


class Xpress:
    def __init__(self) -> None:
        try:
            with warnings.catch_warnings(action="ignore", category=xpress.LicenseWarning):
                self._problem = xpress.problem()
        except (RuntimeError, xpress.InterfaceError, xpress.SolverError) as error:
            raise Unsupported(f"Xpress gets no licence: {error}") from None
        self._problem.setOutputEnabled(False)
        # Until the root's LP is solved, `bestbound` holds a number that is no bound.
        self._has_bound = False

    def parameter_names(self) -> Iterable[str]:
        return self._problem.getControl().keys()

    def get(self, name: str) -> Any:
        return self._problem.getControl().get(name.lower())

    def set(self, name: str, value: Any) -> None:
        self._problem.setControl(name.lower(), value)

    def load(self, arrays: Arrays) -> None:
        senses, sides = arrays.one_sided("L", "E", "G")
        columns, integers = arrays.rows.tocsc(), np.flatnonzero(arrays.integer)
        self._problem.loadMIP(
            rowtype=senses,
            rhs=sides,
            objcoef=arrays.costs,
            start=columns.indptr,
            rowind=columns.indices,
            rowcoef=columns.data,
            lb=arrays.lower.clip(-HUGE),
            ub=arrays.upper.clip(None, HUGE),
            coltype=["I"] * len(integers),
            entind=integers,
        )
        self._x = arrays.x.tolist()

    def configure(self, settings: Settings) -> None:
        controls = self._problem.controls
        controls.timelimit = settings.seconds
        controls.threads = settings.threads
        controls.randomseed = settings.seed
        controls.miprelstop, controls.mipabsstop = 0.0, settings.gap
        # Whatever the gap, Xpress would close nodes within 1e-4 of its best cost.
        controls.miprelcutoff, controls.mipaddcutoff = 0.0, -settings.gap
        controls.miptol = controls.feastol = settings.feasibility

    def search(self, progress: Progress) -> Outcome:
        def on_solution(problem: xpress.problem, _: object) -> None:
            with progress.callback():
                progress.found(problem.getCallbackSolution(self._x))

        def on_node(problem: xpress.problem, _: object) -> int:
            self._has_bound = True
            with progress.callback():
                progress.bounded(problem.attributes.bestbound, problem.attributes.mipbestobjval)
                progress.counted(problem.attributes.nodes)
            return 0  # the node is not declared infeasible

        def on_pause(problem: xpress.problem, _: object) -> None:
            with progress.callback():
                if progress.should_stop:
                    problem.interrupt()

        if self._problem.attributes.mipents:  # it would announce an LP's solution as an integer one
            self._problem.addIntsolCallback(on_solution)
            self._problem.addOptnodeCallback(on_node)
        self._problem.addCheckTimeCallback(on_pause)
        try:
            self._problem.optimize()
        except xpress.SolverError as error:
            if str(error).startswith(TOO_LARGE):
                reason = str(error).partition("Error: ")[2]
                raise Unsupported(f"Xpress's licence refuses the model: {reason}") from None
            raise
        return self._outcome()

    def close(self) -> None:
        self._problem.reset()

    def _outcome(self) -> Outcome:
        state = self._problem.attributes
        if state.stopstatus == StopType.LICENSELOST:
            raise Unsupported("Xpress lost its licence")
        if state.solstatus in (SolStatus.INFEASIBLE, SolStatus.UNBOUNDED):
            return Outcome("no_optimum")
        if state.solvestatus == SolveStatus.COMPLETED and state.solstatus == SolStatus.OPTIMAL:
            outcome = Outcome("complete")
        elif state.solvestatus == SolveStatus.STOPPED and state.stopstatus in STOPS:
            outcome = Outcome(STOPS[state.stopstatus])
        else:
            raise RuntimeError(f"Xpress ended with status {state.solstatus!r}")
        if state.solstatus in (SolStatus.OPTIMAL, SolStatus.FEASIBLE):
            levels = self._problem.getSolution(self._x)
            outcome = outcome._replace(levels=levels, best_cost=state.objval)
        if self._has_bound or outcome.ending == "complete":
            outcome = outcome._replace(least_cost=state.bestbound)
        return outcome._replace(nodes=state.nodes)
