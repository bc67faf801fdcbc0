"""Build a linear formulation, and hand it to the back end of its solver."""

from ksubgraph import Instance
from methods.mip.declaring import Formulation, Request
from methods.mip.infeasibility import check_feasible
from methods.mip.model import Model, NoOptimum, WrongModel
from methods.mip.near_ties import Coarse, without_near_ties
from methods.mip.numerics import scaled
from methods.mip.solvers import back_end
from methods.runtime.accuracy import solver_error
from methods.runtime.context import Context, Inconclusive, OutOfTime


def solve_linear(
    formulation: Formulation, request: Request, instance: Instance, context: Context
) -> None:
    solve = _solve if formulation.trusted else _solve_on_trial
    try:
        solve(formulation, request, instance, context)
    except WrongModel as fault:
        context.reject(f"the model is wrong: {fault}")


def _solve(
    formulation: Formulation, request: Request, instance: Instance, context: Context
) -> None:
    with context.off_the_clock():  # it may import a solver
        solver = back_end(request.solver)
    context.allow_for(solver_error(context))
    instance, unit = scaled(instance)
    merged = formulation.weights_in_rows and not request.root
    coarse = without_near_ties(instance) if merged else Coarse(instance)
    model = Model(coarse.instance, relaxed=request.root, check_time=context.check_time)
    formulation.fill(model, request)
    model.gain(coarse.margin)
    context.report_counters(variables=len(model.variables), rows=model.problem.numConstraints())
    try:
        solver.solve(model, context, unit, request.parameters)
    except NoOptimum:
        check_feasible(instance, request.solver, context)
        raise
    coarse.check_proved(context)


def _solve_on_trial(
    formulation: Formulation, request: Request, instance: Instance, context: Context
) -> None:
    from methods.mip import scrutiny

    try:
        _solve(formulation, request, instance, context)
    except (OutOfTime, Inconclusive):
        with context.off_the_clock():
            scrutiny.check_bound(instance, context)
        raise
    with context.off_the_clock():
        scrutiny.check_bound(instance, context)
        scrutiny.check_value(instance, context)
