"""The default method, which runs those of the others that suit the instance."""

from importlib import import_module
from typing import get_args

from ksubgraph import Instance
from ksubgraph.core.reductions import Variant
from methods.runtime.context import Context
from methods.runtime.protocol import method


def _import() -> None:
    """It compiles nothing ahead: which kernels a run needs shows only as it goes."""
    import_module("methods.auto.solver")


@method(
    "auto",
    family="automatic",
    kind="exact",
    handles=get_args(Variant),
    warm_up=_import,
    proves=True,
)
def auto(instance: Instance, context: Context, *, root: bool = False) -> None:
    """The default: the methods that suit the instance take turns, and share the best subset."""
    from methods.auto.solver import solve

    solve(instance, context, root_only=root)
