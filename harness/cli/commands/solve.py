"""`solve`: one graph, one answer."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from harness.cli.exits import FAULT_FOUND, INTERRUPTED
from harness.cli.invocation import ARGUMENTS
from harness.cli.problem_flags import NO_FLAGS, ProblemFlags

if TYPE_CHECKING:
    from harness.campaign.one_run import Series, SolveRequest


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
    save: Annotated[tuple[Path, ...], Parameter(metavar="FILE")] = (),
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
        The number of vertices to choose, such as 10 or 25%, unless the file gives it. Or
        several, as in 5..20, 10..100:10 or 5,10,20, each with the whole time limit.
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
        Several sizes get a file each: p.proof becomes p.k5.proof.
    checkpoint
        Save the search here as it goes. The same command then goes on from where it stopped.
    scheduler
        Spread the search over the Dask cluster at this address, or of this scheduler file.
    plot
        Draw the chosen subgraph or points in this file: a .png, .svg or .pdf. For several sizes,
        the value against k.
    save
        Save the chosen vertices, each with what it adds, as a .csv, or their subgraph as a
        .graphml. May be given several times.
    json
        Print the run's record, as one JSON object. Several sizes get a line each.
    """
    from harness.campaign import one_run
    from harness.display.answer import SolveDisplay, show_answer, show_log
    from harness.display.sizes import SizesDisplay, show_sizes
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
        save=save,
        command=ARGUMENTS.get(),
    )
    series = one_run.solve(request, SizesDisplay(json=json) if request.several else SolveDisplay())
    records, errors = [solved.record for solved in series.solved], console(stderr=True)
    for solved in series.solved:
        show_log(solved.record, solved.outcome.log)
    if request.several:
        if not json:
            show_sizes(records)
    elif json:
        print(records[0].encode())
    else:
        show_answer(records[0], interrupted=series.interrupted)
    if request.several and series.interrupted:
        say(errors, f"Interrupted at k = {records[-1].k}.")
    lost = scheduler and records[0].status == "error"
    if checkpoint and (records[0].status == "time_limit" or series.interrupted or lost):
        say(errors, f"The same command goes on from {checkpoint}.")
    missing = [solved for solved in series.solved if solved.no_proof]
    for solved in missing:
        say(errors, f"k = {solved.record.k}: " * request.several + str(solved.no_proof))
    for line in _write(request, series):
        say(errors, line)
    failed = missing or any(record.failed for record in records)
    return INTERRUPTED if series.interrupted else FAULT_FOUND if failed else 0


def _write(request: "SolveRequest", series: "Series") -> Iterator[str]:
    """Save and draw, and say what came of each."""
    from harness.campaign.saving import Chosen, save

    runs = [Chosen(solved.instance, solved.subsets) for solved in series.solved]
    if not any(run.subsets for run in runs):
        asked = {"saved": request.save, "drawn": request.plot}
        yield from (f"Nothing was {w}: the method found no subset." for w in asked if asked[w])
        return
    for path in request.save:
        first, *more = save(runs, path, series.inputs, several=request.several)
        yield f"Saved {first}" + (f" to {more[-1]}" if more else "")
    if request.plot and request.several:
        from reports.plots.sizes import draw_sizes

        records = (solved.record for solved in series.solved)
        draw_sizes([(r.k, r.value, r.bound, r.status == "optimal") for r in records], request.plot)
        yield f"Drew the value against k in {request.plot}"
    elif request.plot:
        from reports.plots.subgraph import draw_subgraph

        draw_subgraph(runs[0].instance, runs[0].subsets[0], request.plot)
        yield f"Drew the subgraph in {request.plot}"
