"""Build a linear formulation, and hand it to the back end of its solver."""

from collections.abc import Callable

from ksubgraph import Instance
from methods.mip.formulations import unweighted, weighted
from methods.mip.model import Model
from methods.mip.near_ties import Coarse, without_near_ties
from methods.mip.numerics import scaled
from methods.mip.solvers import back_end
from methods.runtime.accuracy import solver_error
from methods.runtime.context import Context

FORMULATIONS: dict[str, Callable[[Model, Instance], object]] = {
    "mip1": weighted.mip1,
    "mip2": weighted.mip2,
    "mip2p": weighted.mip2p,
    "mip3": weighted.mip3,
    "mip4": unweighted.mip4,
    "mip5": unweighted.mip5,
    "mip6": unweighted.mip6,
    "mip-star": weighted.mip_star,
}

# The others have weights only in their objective.
WEIGHTS_IN_ROWS = ("mip2", "mip2p")


def solve_linear(name: str, instance: Instance, context: Context, solver: str, root: bool) -> None:
    with context.off_the_clock():  # it may import a solver
        solve = back_end(solver)
    context.allow_for(solver_error(context))
    instance, unit = scaled(instance)
    coarse = (
        without_near_ties(instance) if name in WEIGHTS_IN_ROWS and not root else Coarse(instance)
    )
    model = Model(coarse.instance, relaxed=root, check_time=context.check_time)
    FORMULATIONS[name](model, coarse.instance)
    model.gain(coarse.margin)
    context.report_counters(variables=len(model.variables), rows=model.problem.numConstraints())
    solve(model, context, unit)
    coarse.check_proved(context)
