"""`run`: a campaign of methods on instances."""

from pathlib import Path
from typing import Annotated

from cyclopts import Group, Parameter

from harness.cli.exits import FAULT_FOUND, INTERRUPTED
from harness.cli.invocation import ARGUMENTS, command_line
from harness.cli.problem_flags import NO_FLAGS, ProblemFlags

WHAT = Group.create_ordered("What to run")
LIMITS = Group.create_ordered("Limits and workers")
RESULTS = Group.create_ordered("Results")


def run(
    *,
    suite: Annotated[str | None, Parameter(group=WHAT, metavar="NAME|FILE.toml")] = None,
    instances: Annotated[
        tuple[str, ...], Parameter(group=WHAT, metavar="PATH...", consume_multiple=True)
    ] = (),
    k: Annotated[tuple[str, ...], Parameter(group=WHAT, metavar="K,...")] = (),
    # A shell expands a grid that is not quoted into several words.
    methods: Annotated[
        tuple[str, ...], Parameter(group=WHAT, metavar="SPEC,...", consume_multiple=True)
    ] = (),
    only: Annotated[tuple[str, ...], Parameter(group=WHAT, metavar="GLOB")] = (),
    seeds: Annotated[str | None, Parameter(group=WHAT, metavar="N|A..B")] = None,
    plugin: Annotated[tuple[Path, ...], Parameter(group=WHAT, metavar="FILE.py")] = (),
    solvers: Annotated[tuple[Path, ...], Parameter(group=WHAT, metavar="FILE.toml")] = (),
    time_limit: Annotated[str | None, Parameter(group=LIMITS, metavar="TIME")] = None,
    memory_limit: Annotated[str | None, Parameter(group=LIMITS, metavar="SIZE")] = None,
    jobs: Annotated[int | None, Parameter(group=LIMITS, metavar="N")] = None,
    threads: Annotated[int, Parameter(group=LIMITS, metavar="N")] = 1,
    scheduler: Annotated[str | None, Parameter(group=LIMITS, metavar="ADDRESS")] = None,
    out: Annotated[Path | None, Parameter(group=RESULTS, metavar="DIR")] = None,
    references: Annotated[Path | None, Parameter(group=RESULTS, metavar="FILE.csv")] = None,
    against: Annotated[str | None, Parameter(group=RESULTS, metavar="DIR|NAME")] = None,
    proofs: Annotated[bool, Parameter(group=RESULTS)] = False,
    dry_run: Annotated[bool, Parameter(group=RESULTS)] = False,
    retry_errors: Annotated[bool, Parameter(group=RESULTS)] = False,
    force: Annotated[bool, Parameter(group=RESULTS)] = False,
    flags: ProblemFlags = NO_FLAGS,
) -> int:
    """Run methods on instances under equal limits, cross-check them and write a report.

    The same command again makes only the runs that are missing.

    Parameters
    ----------
    suite
        A built-in suite (see `list suites`), or a suite file.
    instances
        Graph files, folders of them, or patterns such as `graphs/**/*.txt`.
    k
        Sizes of the subset for --instances, such as 10,20 or 25%,50%.
    methods
        Such as sdp-lowrank,mip1:solver=cbc, or a grid such as mip1:solver={cbc,scip}.
        By default the suite's, or a few that suit the graphs.
    only
        Keep the instances whose names match. May be given several times.
    seeds
        Make each run with the seeds 0 to N-1, or A to B. By default the suite's, or 1.
    plugin
        A Python file that declares more methods. May be given several times.
    solvers
        A TOML file that declares external programs as methods. May be given several times.
    time_limit
        For every run: 90, 90s, 10m, 2h or none. By default the suite's, or 60 s.
    memory_limit
        For each run with all its processes: 500M, 4G or none. By default 80% of the usable
        memory, divided by the jobs.
    jobs
        Runs at a time. By default as many as the usable cores have room for.
    threads
        Threads of each run. By default 1.
    scheduler
        Send the runs to the Dask cluster at this address, or in this scheduler file.
    out
        The results folder. By default results/SUITE, results/FILE for one path,
        results/against-NAME, or else results/instances.
    references
        Your own best known values, in the columns instance and value. The folder keeps them.
    against
        Run only the new methods, and report them beside a results folder or a published
        campaign such as kcluster160. By default on its instances, with its time limit.
    proofs
        Keep and check a proof of each run whose method can write one.
    dry_run
        Show the plan and stop.
    retry_errors
        Make again the runs that ended error or invalid, or whose proof failed.
    force
        Make every run again.
    """
    from harness.campaign import running
    from harness.campaign.request import RunRequest
    from harness.campaign.selection import select
    from harness.display.campaign import CampaignDisplay, show_preview

    request = RunRequest(
        suite=suite,
        instances=instances,
        k=k,
        problem=flags.problem(),
        only=only,
        methods=methods,
        plugins=plugin,
        solvers=solvers,
        seeds=seeds,
        time_limit=time_limit,
        memory_limit=memory_limit,
        jobs=jobs,
        threads=threads,
        scheduler=scheduler,
        out=out,
        references=references,
        against=against,
        proofs=proofs,
        retry_errors=retry_errors,
        force=force,
        command=ARGUMENTS.get(),
    )
    if dry_run:
        show_preview(running.preview(select(request)))
        return 0
    conclusion = running.run(select(request), CampaignDisplay(command_line(without=["--force"])))
    return INTERRUPTED if conclusion.left else 0 if conclusion.sound else FAULT_FOUND
