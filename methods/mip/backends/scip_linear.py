"""Hand a PuLP problem to the SCIP back end, with an eye on the clock that PuLP's adapter lacks."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

import pulp
import pyscipopt
from pyscipopt import ExprCons, quicksum

from methods.mip.backends.parameters import set_parameters
from methods.mip.backends.scip import new_model, solve_with_scip
from methods.mip.model import Model
from methods.mip.numerics import DEFAULT_FEASIBILITY
from methods.runtime.context import Context


class _Parameters(NamedTuple):
    scip: pyscipopt.Model

    def parameter_names(self) -> Iterable[str]:
        return self.scip.getParams().keys()

    def get(self, name: str) -> Any:
        return self.scip.getParams().get(name)

    def set(self, name: str, value: Any) -> None:
        self.scip.setParam(name, value)


def check(parameters: Mapping[str, str]) -> None:
    set_parameters(_Parameters(new_model()), parameters)


def solve(model: Model, context: Context, unit: float, parameters: Mapping[str, str]) -> None:
    scip, objective = new_model(), model.problem.objective
    scip.setMaximize()
    set_parameters(_Parameters(scip), parameters)
    twin = {}
    for variable in model.variables:
        context.check_time()
        kind = "B" if variable.cat == pulp.LpInteger else "C"
        twin[variable.name] = scip.addVar(
            variable.name,
            kind,
            lb=variable.lowBound,
            ub=variable.upBound,
            obj=objective.get(variable, 0.0),
        )
    for row in model.problem.constraints():
        context.check_time()
        terms = quicksum(value * twin[variable.name] for variable, value in row.items())
        scip.addCons(ExprCons(terms, lhs=row.getLb(), rhs=row.getUb()))
    search = partial(solve_with_scip, context=context, unit=unit, offset=unit * model.constant)
    if model.relaxed:
        # A looser tolerance can only weaken an LP's bound, and SCIP gives up on a tight one.
        search(scip, None, root=True, settings={"numerics/feastol": DEFAULT_FEASIBILITY})
    else:
        search(scip, [twin[variable.name] for variable in model.x])
