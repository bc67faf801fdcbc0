"""Hand a PuLP problem to the SCIP back end, with an eye on the clock that PuLP's adapter lacks."""

from functools import partial

import pulp
from pyscipopt import ExprCons, quicksum

from methods.mip.backends.scip import new_model, solve_with_scip
from methods.mip.model import Model
from methods.mip.numerics import DEFAULT_FEASIBILITY
from methods.runtime.context import Context


def solve_linear_with_scip(model: Model, context: Context, unit: float) -> None:
    scip, objective = new_model(), model.problem.objective
    scip.setMaximize()
    twin = {}
    for variable in model.variables:
        context.check_time()
        kind = "B" if variable.cat == pulp.LpInteger else "C"
        twin[variable.name] = scip.addVar(
            variable.name, kind, ub=variable.upBound, obj=objective.get(variable, 0.0)
        )
    for row in model.problem.constraints():
        context.check_time()
        terms = quicksum(value * twin[variable.name] for variable, value in row.items())
        scip.addCons(ExprCons(terms, lhs=row.getLb(), rhs=row.getUb()))
    solve = partial(solve_with_scip, context=context, unit=unit, offset=unit * model.constant)
    if model.relaxed:
        # A looser tolerance can only weaken an LP's bound, and SCIP gives up on a tight one.
        solve(scip, None, root=True, settings={"numerics/feastol": DEFAULT_FEASIBILITY})
    else:
        solve(scip, [twin[variable.name] for variable in model.x])
