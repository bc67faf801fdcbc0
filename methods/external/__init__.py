"""Solvers that are programs of their own: BiqCrunch, and any that a suite file declares."""

from ksubgraph import Instance
from methods.external.declared import declare_solver
from methods.external.process import find_program
from methods.runtime.context import Context
from methods.runtime.protocol import method
from methods.runtime.spec import Spec

__all__ = ["declare_solver"]


@method("biqcrunch", family="semidefinite", kind="exact", handles=("signed", "vertex_weights"))
def biqcrunch(
    instance: Instance, context: Context, *, path: str = "biqcrunch", root: bool = False
) -> None:
    """Krislock, Malick and Roupin's own semidefinite solver, where its executable is installed."""
    from methods.external.biqcrunch_run import run_biqcrunch

    run_biqcrunch(instance, context, path, root)


def adapted_program(spec: Spec) -> str | None:
    """The executable that a built-in adapter would run, if it is installed."""
    if spec.method.function is not biqcrunch:
        return None
    return find_program(spec.options.get("path", spec.method.options["path"].default))
