"""Any other solver that PuLP finds, through its adapter: a subset at the end, and no more.

An adapter gives no bound, and its "Optimal" may mean within the solver's own gap, since several
drop a gap of 0. So a search here proves nothing.
"""

import inspect
import math
from collections.abc import Mapping
from typing import NamedTuple

import pulp

from ksubgraph.core.errors import InputError
from methods.mip.model import Model, NoOptimum
from methods.mip.numerics import absolute_gap
from methods.runtime.context import Context, Inconclusive, OutOfTime

# As good as 0, which several adapters take for "not set".
RELATIVE_GAP = 1e-12


class Adapter(NamedTuple):
    name: str

    def check(self, parameters: Mapping[str, str]) -> None:
        if parameters:
            raise InputError(f"{self.name} takes no parameters: PuLP would hide a misspelt one")

    def solve(
        self, model: Model, context: Context, unit: float, parameters: Mapping[str, str]
    ) -> None:
        self.check(parameters)
        _solve(self.name, model, context, unit)


def _solve(name: str, model: Model, context: Context, unit: float) -> None:
    adapter = type(pulp.getSolver(name, msg=False))
    accepted = inspect.signature(adapter).parameters
    context.check_time()
    wanted = {
        # Some adapters take only whole seconds.
        "timeLimit": math.ceil(context.remaining) if math.isfinite(context.remaining) else None,
        "gapRel": RELATIVE_GAP,
        "gapAbs": absolute_gap(context, unit),
        "threads": context.threads,
    }
    solver = adapter(msg=False, **{key: wanted[key] for key in wanted if key in accepted})
    problem = model.problem
    problem.solve(solver)

    # `status` says "Optimal" for any solution at all. Only `sol_status` tells them apart.
    found = problem.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible)
    if found and not model.relaxed:
        subset = [i for i, x in enumerate(model.x) if (x.varValue or 0) > 0.5]
        # At the limit, some adapters pass off other values as a solution.
        if not (context.out_of_time() and model.instance.infeasibility(subset)):
            context.report_solution(subset)
    # Some adapters get `sol_status` wrong too, so nothing is believed after the limit.
    if problem.sol_status == pulp.LpSolutionIntegerFeasible or context.out_of_time():
        raise OutOfTime
    if problem.status in (pulp.LpStatusInfeasible, pulp.LpStatusUnbounded):
        raise NoOptimum
    if not found:
        raise RuntimeError(f"{name} ended with status {pulp.LpStatus[problem.status]!r}")
    if model.relaxed:
        context.report_root_bound(unit * problem.objective.valueOrDefault())
    else:
        raise Inconclusive(f"PuLP reads no bound from {name}, so its subset is not proved the best")


def is_installed(name: str) -> bool:
    try:
        return bool(pulp.getSolver(name, msg=False).available())
    except (pulp.PulpSolverError, ImportError):  # some adapters cannot even be made
        return False
