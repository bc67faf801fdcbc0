"""Cutting planes for the clique polytope, after Park, Lee and Park (1996)."""

from typing import Annotated

from ksubgraph import Instance
from methods.runtime.context import Context
from methods.runtime.execution import rehearse
from methods.runtime.protocol import method

# The paper's MAXT, which it leaves unstated; its tables show 50 triangle cuts a round at 25 and 30
# vertices. More cuts a round mean fewer LPs, but larger ones.
MAXT = 50


@method(
    "branch-and-cut",
    family="cutting",
    kind="exact",
    handles=("signed", "at_most", "vertex_weights"),
    warm_up=lambda: rehearse("branch-and-cut"),
)
def branch_and_cut(
    instance: Instance, context: Context, *, maxt: Annotated[int, 1] = MAXT, root: bool = False
) -> None:
    """Triangle and tree cuts on vertex and edge variables, then branch-and-bound."""
    from methods.cutting.extended import solve_extended

    solve_extended(instance, context, maxt, root)


def _warm_up_natural() -> None:
    import methods.cutting.natural  # noqa: F401


@method(
    "natural-cuts",
    family="cutting",
    kind="bounding",
    handles=("signed", "at_most"),
    warm_up=_warm_up_natural,
)
def natural_cuts(
    instance: Instance, context: Context, *, maxt: Annotated[int, 1] = MAXT, root: bool = False
) -> None:
    """Cutting planes alone, on edge variables alone; for small graphs."""
    from methods.cutting.natural import solve_natural

    solve_natural(instance, context, maxt, root)
