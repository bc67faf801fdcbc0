"""`solve`: one graph, one answer."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from harness.cli.exits import FAULT_FOUND, INTERRUPTED
from harness.cli.invocation import ARGUMENTS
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
    solvers: Annotated[tuple[Path, ...], Parameter(metavar="FILE.toml")] = (),
    proof: Annotated[Path | None, Parameter(metavar="FILE")] = None,
    checkpoint: Annotated[Path | None, Parameter(metavar="FILE")] = None,
    scheduler: Annotated[str | None, Parameter(metavar="ADDRESS")] = None,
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
        Such as mip1:solver=cbc; see `list methods`. By default auto, which picks what suits.
    time_limit
        Such as 90, 90s, 10m, 2h or none. By default 60 s.
    memory_limit
        Such as 500M, 4G or none. By default 80% of the usable memory.
    threads
        By default all usable cores, or 1 with --method.
    seed
        For the method's random choices. By default 0.
    plugin
        A Python file that declares more methods. May be given several times.
    solvers
        A TOML file that declares external programs as methods. May be given several times.
    proof
        Write a proof of the bound here, which `verify` can check without the solver. It replaces
        an older file only once it has passed that check.
    checkpoint
        Save the search here as it goes. The same command then goes on from where it stopped.
    scheduler
        Spread the search over the Dask cluster at this address, or of this scheduler file.
    plot
        Draw the chosen subgraph or points in this file: a .png, .svg or .pdf.
    json
        Print the run's record, as one JSON object.
    """
    from harness.campaign import one_run
    from harness.display.answer import SolveDisplay, show_answer, show_log
    from harness.display.terminal import console, say

    request = one_run.SolveRequest(
        given=file,
        k=k,
        problem=flags.problem(),
        method=method,
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
        seed=seed,
        plugins=plugin,
        solvers=solvers,
        proof=proof,
        checkpoint=checkpoint,
        scheduler=scheduler,
        plot=plot,
        command=ARGUMENTS.get(),
    )
    instance, subset, outcome, record, no_proof = one_run.solve(request, SolveDisplay())
    show_log(record, outcome.log)
    if json:
        print(record.encode())
    else:
        show_answer(record, interrupted=outcome.cancelled)
    if checkpoint and record.status == "time_limit":
        say(console(stderr=True), f"The same command goes on from {checkpoint}.")
    if no_proof:
        say(console(stderr=True), no_proof)
    if plot and subset is None:
        say(console(stderr=True), "Nothing was drawn: the method found no subset.")
    elif plot and subset is not None:
        from reports.plots.subgraph import draw_subgraph

        draw_subgraph(instance, subset, plot)
        say(console(stderr=True), f"Drew the subgraph in {plot}")
    return INTERRUPTED if outcome.cancelled else FAULT_FOUND if record.failed or no_proof else 0
