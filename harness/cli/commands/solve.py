"""`solve`: one graph, one answer."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from harness.cli.problem_flags import NO_FLAGS, ProblemFlags


def solve(
    file: Annotated[str, Parameter(allow_leading_hyphen=True)],
    /,
    *,
    k: Annotated[str | None, Parameter(metavar="K")] = None,
    method: Annotated[str | None, Parameter(metavar="SPEC")] = None,
    time_limit: Annotated[str, Parameter(metavar="TIME")] = "60s",
    memory_limit: Annotated[str | None, Parameter(metavar="SIZE")] = None,
    threads: Annotated[int | None, Parameter(metavar="N")] = None,
    seed: Annotated[int, Parameter(metavar="N")] = 0,
    plugin: Annotated[tuple[Path, ...], Parameter(metavar="FILE.py")] = (),
    proof: Annotated[Path | None, Parameter(metavar="FILE")] = None,
    plot: Annotated[Path | None, Parameter(metavar="FILE")] = None,
    json: bool = False,
    flags: ProblemFlags = NO_FLAGS,
) -> int:
    """Find the heaviest subgraph with k vertices in one graph.

    Ctrl-C stops the search and shows the best so far.

    Parameters
    ----------
    file
        The graph, or - for standard input; see `list formats`.
    k
        The number of vertices to choose, such as 10 or 25%, unless the file gives it.
    method
        Such as mip1:solver=cbc; see `list methods`. By default one that suits the graph's size.
    time_limit
        Such as 90, 90s, 10m, 2h or none. By default 60 s.
    memory_limit
        Such as 500M, 4G or none. By default most of the machine's memory.
    threads
        By default all usable cores, or 1 with --method.
    seed
        For the method's random choices. By default 0.
    plugin
        A Python file that declares more methods. May be given several times.
    proof
        Write a proof of the bound here, which `verify` can check without the solver.
    plot
        Draw the chosen subgraph in this file, such as a .png, .svg or .pdf.
    json
        Print the run's record, as one JSON object.
    """
    from harness.campaign.resources import choose_resources
    from harness.execution.extensions import load_extensions
    from harness.execution.machine import usable_cores
    from harness.execution.one_run import Request, answer
    from ksubgraph.core.quantities import parse_time_limit
    from methods.runtime.execution import check_settings
    from methods.runtime.spec import parse_spec

    if threads is None:
        threads = usable_cores() if method is None else 1
    resources = choose_resources(1, threads, memory_limit)
    limit = parse_time_limit(time_limit)
    check_settings(limit, seed, threads)
    extensions = load_extensions(plugin)
    spec = None if method is None else parse_spec(method)
    problem = flags.problem()
    request = Request(file, k, problem, spec, extensions, resources, limit, seed, proof, plot)
    return answer(request, as_json=json)
