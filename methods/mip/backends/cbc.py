"""The CBC back end: PuLP's copy of the program, in a process of its own.

PuLP's adapter can neither read CBC's bounds, which are only in its log, nor stop a CBC that
overruns its limit, so the process is run here. CBC hands over its subset only when it ends.
"""

import math
import re
import subprocess
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pulp

from ksubgraph.core.errors import InputError, Unsupported
from methods.mip.arrays import arrays_of
from methods.mip.backends.highs import Highs
from methods.mip.backends.parameters import STOPPED, check_free
from methods.mip.model import Model, NoOptimum
from methods.mip.numerics import absolute_gap, feasibility_tolerance
from methods.runtime.context import Context, Inconclusive, OutOfTime

# CBC looks at its clock rarely. It is killed this long after the limit, and its subset is lost.
GRACE_SECONDS = 1.0
# The log rounds the first LP value to 6 digits, and later bounds to 8.
FIRST_BOUND = re.compile(r"Continuous objective value is (\S+)"), 1e-5
LATER_BOUND = re.compile(r"Cbc00(?:10|05)I .*best possible ([^\s)]+)"), 1e-7
NODES = re.compile(r"(?:Cbc0010I After|Enumerated nodes:) +(\d+)")
CHANGED = re.compile(r"(?:Option for )?(\w+) (?:was )?changed from")
# CBC takes a seed of 0 to mean the time of day, and none above this.
LARGEST_SEED = 2**31 - 1


def check(parameters: Mapping[str, str]) -> None:
    """CBC complains of a wrong parameter in its log, and goes on. So it is asked for each alone."""
    for name, text in parameters.items():
        check_free(name)
        if not text:
            raise InputError(f"give the solver's parameter {name} a value")
        command = [_program(), f"-{name}", text, "-quit"]
        with tempfile.TemporaryDirectory(prefix="ksubgraph-cbc-") as folder:
            log = subprocess.check_output(command, cwd=folder, stdin=subprocess.DEVNULL, text=True)
        for line in log.partition("command line")[2].splitlines()[1:]:
            if changed := CHANGED.match(line):
                check_free(changed[1])  # in full, since CBC takes any clear start of a name
            elif line.strip() and not line.startswith("Total time"):
                raise InputError(f"the solver refuses {name}={text}: {line.strip('<; ')}")


def solve(model: Model, context: Context, unit: float, parameters: Mapping[str, str]) -> None:
    with context.off_the_clock():
        check(parameters)
    gap, arrays = absolute_gap(context, unit), arrays_of(model)

    def value(cost: float) -> float:
        return unit * (model.constant - cost)

    with tempfile.TemporaryDirectory(prefix="ksubgraph-cbc-") as folder:
        # HiGHS writes the file many times faster than PuLP does, and keeps more digits.
        with closing(Highs()) as writer:
            writer.load(arrays)
            writer.write(Path(folder, "model.mps"))
        context.check_time()
        with _running(_command(model, context, gap, parameters), folder, context) as log:
            for line in log:
                if (cost := _logged_bound(line)) is not None:
                    # CBC closes nodes within the gap of its best cost, and forgets their bounds.
                    context.report_bound(value(cost - gap))
                if nodes := NODES.match(line):
                    context.report_counters(nodes=int(nodes[1]))
        verdict, *columns = Path(folder, "solution").read_text().splitlines()

    # Without a subset CBC still hands out values: those of the relaxation.
    found = verdict.startswith(("Optimal", "Stopped")) and "no integer solution" not in verdict
    if found and not model.relaxed:
        fields = (line.removeprefix("**").split() for line in columns)
        ones = [int(column) for column, _, level, _ in fields if float(level) > 0.5]
        context.report_solution(np.flatnonzero(np.isin(arrays.x, ones)))
    # CBC can take an LP that its limit cut short for infeasible, so a late verdict is not believed.
    if verdict.startswith("Stopped on time") or context.out_of_time():
        raise OutOfTime
    if verdict.startswith("Stopped"):
        raise Inconclusive(STOPPED) if parameters else OutOfTime
    if verdict.startswith(("Infeasible", "Integer infeasible", "Unbounded")):
        raise NoOptimum
    if not verdict.startswith("Optimal"):
        raise RuntimeError(f"CBC ended with {verdict!r}")
    cost = float(verdict.split()[-1])
    if model.relaxed:
        context.report_root_bound(value(cost))
    else:
        context.report_bound(value(cost - gap))


def _program() -> str:
    programs = (pulp.PULP_CBC_CMD.pulp_cbc_path, "cbc")
    program = next(filter(None, map(pulp.LpSolver_CMD.executable, programs)), None)
    if program is None:
        raise Unsupported("PuLP finds no CBC on this machine")
    return program


def _command(
    model: Model, context: Context, gap: float, parameters: Mapping[str, str]
) -> list[str]:
    seed = context.seed % LARGEST_SEED + 1
    settings = {
        **parameters,
        "timeMode": "elapsed",
        "ratioGap": 0,
        "allowableGap": 0,
        "increment": gap,
        "integerTolerance": feasibility_tolerance(context),
        "randomSeed": seed,
        "randomCbcSeed": seed,
    }
    if math.isfinite(context.remaining):
        settings["seconds"] = context.remaining
    if context.threads > 1:
        settings["threads"] = 100 + min(context.threads, 99)  # adding 100 makes it repeatable
    flags = [word for name, setting in settings.items() for word in (f"-{name}", str(setting))]
    action = "-initialSolve" if model.relaxed else "-solve"
    return [_program(), "model.mps", *flags, action, "-solution", "solution"]


@contextmanager
def _running(command: list[str], folder: str, context: Context) -> Iterator[Iterable[str]]:
    """The lines that CBC prints. It does not outlive the limit's grace, or this block."""
    with subprocess.Popen(
        command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout is not None
        seconds = min(context.remaining + GRACE_SECONDS, threading.TIMEOUT_MAX)
        killer = threading.Timer(seconds, process.kill)
        killer.start()
        try:
            yield process.stdout
            process.wait()
        finally:
            killer.cancel()
            process.kill()
    if process.returncode or not Path(folder, "solution").exists():
        context.check_time()
        raise RuntimeError(f"CBC wrote no solution, and ended with status {process.returncode}")


def _logged_bound(line: str) -> float | None:
    """The least cost that this line of the log allows, if it states one."""
    for pattern, rounding in (FIRST_BOUND, LATER_BOUND):
        if (match := pattern.match(line)) and abs(cost := float(match[1])) < 1e49:
            return cost - rounding * abs(cost)
    return None
