"""Build a linear formulation, and hand it to the back end of its solver."""

from collections.abc import Callable
from functools import partial

from ksubgraph import Instance
from methods.mip.backends.cbc import solve_with_cbc
from methods.mip.backends.highs import solve_with_highs
from methods.mip.backends.other_solvers import check_installed, solve_with_adapter
from methods.mip.backends.scip_linear import solve_linear_with_scip
from methods.mip.formulations import unweighted, weighted
from methods.mip.model import Model
from methods.mip.near_ties import Coarse, without_near_ties
from methods.mip.numerics import scaled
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
BACK_ENDS = {"highs": solve_with_highs, "scip": solve_linear_with_scip, "cbc": solve_with_cbc}

# The others have weights only in their objective.
WEIGHTS_IN_ROWS = ("mip2", "mip2p")


def solve_linear(name: str, instance: Instance, context: Context, solver: str, root: bool) -> None:
    if solver not in BACK_ENDS:
        check_installed(solver)
    instance, unit = scaled(instance)
    coarse = (
        without_near_ties(instance) if name in WEIGHTS_IN_ROWS and not root else Coarse(instance)
    )
    model = Model(coarse.instance, relaxed=root, check_time=context.check_time)
    FORMULATIONS[name](model, coarse.instance)
    model.gain(coarse.margin)
    context.report_counters(variables=len(model.variables), rows=model.problem.numConstraints())
    BACK_ENDS.get(solver, partial(solve_with_adapter, solver))(model, context, unit)
    coarse.check_proved(context)
