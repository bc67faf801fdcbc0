"""Methods for points, and for matrices of distances."""

from ksubgraph import Instance
from methods.runtime.context import Context
from methods.runtime.protocol import method


def _compile_tangent() -> None:
    from methods.points.solver import compile_kernels

    compile_kernels()


@method(
    "tangent",
    family="points",
    kind="exact",
    # Minimising is declared so that it is declined, and not turned into negative weights.
    handles=("points", "signed", "vertex_weights", "at_most", "minimize"),
    warm_up=_compile_tangent,
    proves=True,
)
def tangent(instance: Instance, context: Context, *, root: bool = False) -> None:
    """Tangent planes of a concave relaxation: the most diverse of very many points, proved."""
    from methods.points.solver import solve

    solve(instance, context, root_only=root)
