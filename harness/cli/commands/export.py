"""`export`: a linear formulation as a file, for any solver."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from harness.cli.problem_flags import NO_FLAGS, ProblemFlags


def export(
    file: Annotated[str, Parameter(allow_leading_hyphen=True)],
    /,
    *,
    method: Annotated[str, Parameter(metavar="SPEC")],
    out: Annotated[Path, Parameter(metavar="MODEL.lp|MODEL.mps")],
    k: Annotated[str | None, Parameter(name="--k", metavar="K")] = None,
    plugin: Annotated[tuple[Path, ...], Parameter(metavar="FILE.py")] = (),
    flags: ProblemFlags = NO_FLAGS,
) -> int:
    """Write a linear formulation as an LP or MPS file, whose optimum is the problem's own.

    Parameters
    ----------
    file
        The graph, or - for standard input.
    method
        The formulation, such as mip1. With root=true, as in mip3:root=true, its LP relaxation.
    out
        The file to write. Its extension names the format.
    k
        How many vertices to choose: a number, or a share such as 25%.
    plugin
        A Python file that declares more formulations. May be given several times.
    """
    from harness.display.terminal import console, say
    from harness.execution.extensions import load_extensions
    from ksubgraph import InputError
    from ksubgraph.core.phrases import counted
    from methods.mip.export import check_export, export_model
    from methods.runtime.spec import parse_spec

    if flags.top is not None:
        raise InputError("a model has one optimum, so --top does not go with export")
    load_extensions(plugin)
    spec = parse_spec(method)
    check_export(spec, out)
    instance, _ = flags.problem().instance(file, k)
    if out.exists() and Path(file).exists() and out.samefile(file):
        raise InputError(f"{out} is the graph's own file: choose another --out")
    written = export_model(instance, spec, out)
    size = (
        f"{counted(written.numVariables(), 'variable')}, {counted(written.numConstraints(), 'row')}"
    )
    say(console(), f"Wrote {out}: {'minimise' if instance.minimize else 'maximise'}, {size}")
    return 0
