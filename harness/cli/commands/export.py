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
    flags: ProblemFlags = NO_FLAGS,
) -> int:
    """Write a linear formulation as an LP or MPS file, whose optimum is the problem's own.

    Parameters
    ----------
    file
        The graph, or - for standard input.
    method
        The formulation: mip1, mip2, mip2p, mip3, mip4, mip5, mip6 or mip-star. With root=true, as
        in mip3:root=true, its LP relaxation.
    out
        The file to write. Its extension names the format.
    k
        How many vertices to choose: a number, or a share such as 25%.
    """
    from harness.display.terminal import console, say
    from ksubgraph import InputError
    from ksubgraph.core.phrases import counted
    from methods.mip.export import check_export, export_model
    from methods.runtime.spec import parse_spec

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
