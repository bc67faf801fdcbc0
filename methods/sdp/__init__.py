"""Branch-and-bound on semidefinite relaxations: the published method, and a much faster one."""

from functools import partial
from typing import Literal

from ksubgraph import Instance
from methods.runtime.context import Context
from methods.runtime.execution import rehearse
from methods.runtime.protocol import method


@method(
    "sdp",
    family="semidefinite",
    kind="exact",
    handles=("signed", "vertex_weights"),
    warm_up=partial(rehearse, "sdp"),
)
def sdp(
    instance: Instance,
    context: Context,
    *,
    cuts: Literal["triangles", "none"] = "triangles",
    root: bool = False,
) -> None:
    """Krislock, Malick and Roupin's branch-and-bound on a regularised dual bound."""
    from methods.sdp.regularised.solver import solve

    solve(instance, context, triangles=cuts == "triangles", root_only=root)


def _compile_lowrank() -> None:
    from methods.sdp.lowrank.solver import compile_kernels

    compile_kernels()


@method(
    "sdp-lowrank",
    family="semidefinite",
    kind="exact",
    handles=("signed", "vertex_weights"),
    warm_up=_compile_lowrank,
    proves=True,
)
def sdp_lowrank(instance: Instance, context: Context, *, root: bool = False) -> None:
    """Branch-and-bound on a low-rank factor of the relaxation: the fastest exact method."""
    from methods.sdp.lowrank.solver import solve

    solve(instance, context, root_only=root)
