"""Gurobi, through gurobipy.

PuLP's adapter drops a gap of 0 and the threads, loses the subset at a time limit, and gives no
bound.
"""

from collections.abc import Iterable
from typing import Any

import gurobipy
import numpy as np
from gurobipy import GRB

from ksubgraph.core.errors import Unsupported
from methods.mip.arrays import Arrays
from methods.mip.backends.library import Ending, Outcome, Progress, Settings

ENDINGS: dict[int, Ending] = {
    GRB.OPTIMAL: "complete",
    GRB.TIME_LIMIT: "out_of_time",
    GRB.INTERRUPTED: "interrupted",
    GRB.NODE_LIMIT: "stopped",
    GRB.ITERATION_LIMIT: "stopped",
    GRB.SOLUTION_LIMIT: "stopped",
    GRB.WORK_LIMIT: "stopped",
    GRB.MEM_LIMIT: "stopped",
    GRB.INFEASIBLE: "no_optimum",
    GRB.UNBOUNDED: "no_optimum",
    GRB.INF_OR_UNBD: "no_optimum",
}
REFUSALS = (GRB.Error.NO_LICENSE, GRB.Error.SIZE_LIMIT_EXCEEDED)
LARGEST_SEED = 2_000_000_000
MOST_THREADS = 1024


class Gurobi:
    def __init__(self) -> None:
        try:
            self._environment = gurobipy.Env(params={"OutputFlag": 0})
        except gurobipy.GurobiError as error:
            raise Unsupported(f"Gurobi gets no licence: {error}") from None
        self._model = gurobipy.Model(env=self._environment)

    def parameter_names(self) -> Iterable[str]:
        return [name for name in dir(GRB.Param) if not name.startswith("_")]

    def get(self, name: str) -> Any:
        description = self._model.getParamInfo(name)
        return None if description is None else description[2]

    def set(self, name: str, value: Any) -> None:
        self._model.setParam(name, value)

    def load(self, arrays: Arrays) -> None:
        kinds = np.where(arrays.integer, GRB.INTEGER, GRB.CONTINUOUS)
        variables = self._model.addMVar(
            len(kinds), lb=arrays.lower, ub=arrays.upper, obj=arrays.costs, vtype=kinds
        )
        senses, sides = arrays.one_sided(GRB.LESS_EQUAL, GRB.EQUAL, GRB.GREATER_EQUAL)
        self._model.addMConstr(arrays.rows, variables, np.array(senses), sides)
        self._x = variables[arrays.x].tolist()

    def configure(self, settings: Settings) -> None:
        parameters = self._model.Params
        parameters.TimeLimit = settings.seconds
        parameters.Threads = min(settings.threads, MOST_THREADS)
        parameters.Seed = settings.seed % (LARGEST_SEED + 1)
        parameters.MIPGap, parameters.MIPGapAbs = 0, settings.gap
        parameters.IntFeasTol = parameters.FeasibilityTol = settings.feasibility

    def search(self, progress: Progress) -> Outcome:
        def listen(model: gurobipy.Model, where: int) -> None:
            with progress.callback():
                if where == GRB.Callback.MIPSOL:
                    progress.found(model.cbGetSolution(self._x))
                elif where == GRB.Callback.MIP:
                    least = model.cbGet(GRB.Callback.MIP_OBJBND)
                    progress.bounded(least, model.cbGet(GRB.Callback.MIP_OBJBST))
                    progress.counted(model.cbGet(GRB.Callback.MIP_NODCNT))
            if progress.should_stop:
                model.terminate()

        try:
            self._model.optimize(listen)
        except gurobipy.GurobiError as error:
            if error.errno in REFUSALS:
                raise Unsupported(f"Gurobi's licence refuses the model: {error}") from None
            raise
        return self._outcome()

    def close(self) -> None:
        self._model.dispose()
        self._environment.dispose()

    def _outcome(self) -> Outcome:
        model = self._model
        if model.Status not in ENDINGS:
            raise RuntimeError(f"Gurobi ended with status {model.Status}")
        outcome = Outcome(ENDINGS[model.Status])
        if model.SolCount:
            outcome = outcome._replace(levels=model.getAttr("X", self._x), best_cost=model.ObjVal)
        if model.IsMIP and outcome.ending != "no_optimum":
            outcome = outcome._replace(least_cost=model.ObjBound, nodes=int(model.NodeCount))
        return outcome
