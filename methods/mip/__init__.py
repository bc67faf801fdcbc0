"""Models handed to a general solver: the linear formulations, and the plain quadratic one."""

from collections.abc import Collection
from typing import Annotated

from ksubgraph import Instance
from ksubgraph.core.reductions import Variant
from methods.mip.solvers import solver_name
from methods.runtime.context import Context
from methods.runtime.execution import rehearse
from methods.runtime.protocol import method

EVERY_MAXIMISATION: tuple[Variant, ...] = ("signed", "at_most", "vertex_weights")


def _warm_up_linear() -> None:
    rehearse("mip2:root=true")


def _declare_linear(name: str, handles: Collection[Variant], summary: str) -> None:
    def run(
        instance: Instance,
        context: Context,
        *,
        solver: Annotated[str, solver_name] = "highs",
        root: bool = False,
    ) -> None:
        from methods.mip.linear import solve_linear

        solve_linear(name, instance, context, solver, root)

    run.__doc__ = summary
    method(name, family="linear", kind="exact", handles=handles, warm_up=_warm_up_linear)(run)


_declare_linear("mip1", EVERY_MAXIMISATION, "Rhys's linearisation: a variable for each edge.")
_declare_linear("mip2", ["vertex_weights"], "Glover's linearisation: a variable for each vertex.")
_declare_linear("mip2p", ["vertex_weights"], "MIP2 tightened by bounds on each vertex's weight.")
_declare_linear(
    "mip3", ["signed", "vertex_weights"], "MIP1 with the cardinality row times each variable."
)
_declare_linear("mip4", ["vertex_weights"], "Count the missing edges; for equal weights.")
_declare_linear("mip5", ["vertex_weights"], "Count the missing edges by vertex; for equal weights.")
_declare_linear("mip6", ["vertex_weights"], "MIP4 with all triangle cuts; for equal weights.")
_declare_linear("mip-star", EVERY_MAXIMISATION, "Every pair linearised, with star inequalities.")


def _warm_up_quadratic() -> None:
    import methods.mip.formulations.quadratic  # noqa: F401


@method(
    "miqp", family="quadratic", kind="exact", handles=EVERY_MAXIMISATION, warm_up=_warm_up_quadratic
)
def miqp(instance: Instance, context: Context, *, root: bool = False) -> None:
    """The plain quadratic model, handed to SCIP."""
    from methods.mip.formulations.quadratic import solve_quadratic

    solve_quadratic(instance, context, root)
