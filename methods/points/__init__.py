"""Methods for points, and for matrices of distances."""

from ksubgraph import Instance
from methods.runtime.context import Context
from methods.runtime.protocol import method


def _compile_tangent() -> None:
    from methods.points.bounds.pricing import load_pricing
    from methods.points.clusters import Clusters
    from methods.points.start import load_kernels
    from methods.sdp.lowrank.solver import compile_kernels

    plane = load_kernels()
    Clusters(plane)
    load_pricing(plane)
    compile_kernels()


@method(
    "tangent",
    family="points",
    kind="exact",
    handles=("points", "signed", "vertex_weights", "at_most", "apart", "groups"),
    warm_up=_compile_tangent,
    proves=True,
)
def tangent(instance: Instance, context: Context, *, root: bool = False) -> None:
    """Tangent planes of a concave relaxation: the most diverse of very many points, proved."""
    from methods.points.solver import solve

    solve(instance, context, root_only=root)
