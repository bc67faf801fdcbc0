"""Make the objective convex without changing any subset's value, then branch and bound.

Plateau, Billionnet and Elloumi, "Eigenvalue methods for linearly constrained quadratic 0-1
problems with application to the densest k-subgraph problem".
"""

from functools import partial
from importlib import import_module
from typing import Literal

from ksubgraph import Instance
from methods.runtime.context import Context
from methods.runtime.execution import rehearse
from methods.runtime.protocol import method

Solver = Literal["native", "scip"]


def _warm_up(name: str = "eigen") -> None:
    import_module("methods.convex.scip")
    rehearse(name)


_convex_method = partial(
    method,
    family="quadratic",
    kind="exact",
    handles=("signed", "vertex_weights", "at_most"),
    warm_up=_warm_up,
)


@_convex_method("eigen")
def eigen(
    instance: Instance, context: Context, *, solver: Solver = "native", root: bool = False
) -> None:
    """Convex quadratic branch-and-bound, shifted by the smallest eigenvalue (Hammer and Rubin)."""
    from methods.convex.algorithm import solve_convexified

    solve_convexified(instance, context, "eigen", solver, root)


@_convex_method("eigen-plus")
def eigen_plus(
    instance: Instance, context: Context, *, solver: Solver = "native", root: bool = False
) -> None:
    """Convex quadratic branch-and-bound, with the least shift that the size constraint allows."""
    from methods.convex.algorithm import solve_convexified

    solve_convexified(instance, context, "eigen-plus", solver, root)


@_convex_method("qcr", warm_up=partial(_warm_up, "qcr"))
def qcr(
    instance: Instance, context: Context, *, solver: Solver = "native", root: bool = False
) -> None:
    """Convex quadratic branch-and-bound, with a shift for each vertex from a semidefinite dual."""
    from methods.convex.algorithm import solve_convexified

    solve_convexified(instance, context, "qcr", solver, root)
