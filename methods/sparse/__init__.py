"""Exact search on large sparse networks."""

from ksubgraph import Instance
from methods.runtime.context import Context
from methods.runtime.protocol import method


def _compile() -> None:
    from methods.sparse.solver import compile_kernels

    compile_kernels()


@method(
    "blocks",
    family="sparse",
    kind="exact",
    handles=("signed", "vertex_weights"),
    warm_up=_compile,
    proves=True,
)
def blocks(instance: Instance, context: Context, *, root: bool = False) -> None:
    """Split a sparse network by balanced loads, and search only where the bound is loose."""
    from methods.sparse.solver import bound_root, solve

    (bound_root if root else solve)(instance, context)
