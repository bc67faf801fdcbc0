"""`conform`: the checks that every method must pass, each run in a process that can be killed."""

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

if TYPE_CHECKING:
    from rich.console import Console

    from harness.execution.extensions import Extensions
    from methods.testing.conformance import Check

# Enough for any compilation, while someone is waiting for the verdict.
WARM_UP_LIMIT = 180.0
# Of the first failed run's output: room for a traceback.
LOG_LINES_SHOWN = 20
STYLES = {"passed": "green", "failed": "bold red", "skipped": "yellow"}


def conform(
    spec: str,
    /,
    *,
    plugin: Annotated[tuple[Path, ...], Parameter(metavar="FILE.py")] = (),
    solvers: Annotated[tuple[Path, ...], Parameter(metavar="FILE.toml")] = (),
    suite: Annotated[str | None, Parameter(metavar="FILE.toml")] = None,
) -> int:
    """Check a method against enumeration, its seed and its time limit.

    The exit status is 1 if a check fails.

    Parameters
    ----------
    spec
        The method and its options, such as mip1:solver=cbc.
    plugin
        A Python file that declares more methods. May be given several times.
    solvers
        A TOML file that declares external programs as methods. May be given several times.
    suite
        A suite file that declares the method as one of its solvers.
    """
    from harness.campaign.resources import choose_resources
    from harness.display.terminal import console, say
    from harness.execution.isolation.supervisor import Supervisor
    from harness.execution.isolation.task import Task
    from ksubgraph import Instance
    from methods import Result
    from methods.testing import conformance

    extensions = _load(plugin, solvers, suite)
    memory = choose_resources(1, 1, None).memory_limit
    logs_of_errors: list[bytes] = []

    def run(instance: Instance, text: str, time_limit: float, seed: int) -> Result:
        task = Task(
            instance, text, seed, 1, time_limit, memory, extensions, warm_up_limit=WARM_UP_LIMIT
        )
        outcome = supervisor.run(task)
        if outcome.result.status == "error":
            logs_of_errors.append(outcome.log)
        return outcome.result

    out, checks = console(), []
    with closing(Supervisor()) as supervisor:
        for check in conformance.conform(spec, run):
            _show(out, check)
            checks.append(check)
    if logs_of_errors:
        say(out, "The end of the output of the first run that ended `error`:")
        for line in logs_of_errors[0].decode(errors="replace").splitlines()[-LOG_LINES_SHOWN:]:
            say(out, f"  {line}")
    say(out, f"{spec} {_verdict(checks)}.", "bold")
    return int(any(check.faults for check in checks))


def _verdict(checks: list["Check"]) -> str:
    if any(check.faults for check in checks):
        return "does not conform"
    if skipped := [check.name for check in checks if check.outcome == "skipped"]:
        return f"conforms as far as it was checked. Skipped, or partly: {', '.join(skipped)}"
    return "conforms"


def _load(plugins: tuple[Path, ...], solvers: tuple[Path, ...], suite: str | None) -> "Extensions":
    from generators import load_suite
    from harness.execution.extensions import load_extensions

    if suite is None:
        return load_extensions(plugins, solver_files=solvers)
    loaded = load_suite(suite)
    return load_extensions(plugins, loaded.solvers, loaded.folder, solver_files=solvers)


def _show(out: "Console", check: "Check") -> None:
    from harness.display.terminal import say
    from ksubgraph.core.phrases import counted

    instances = counted(check.runs + len(check.declined), "instance")
    line = f"{check.outcome:8} {check.name:13} {instances}"
    if check.declined:
        line += f", {len(check.declined)} of them unsupported: {check.declined[0]}"
    say(out, line, STYLES[check.outcome])
    for fault in check.faults:
        say(out, f"  - {fault}")
