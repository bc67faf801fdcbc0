"""Run BiqCrunch 2.0, and follow its search.

It prints a subset only when its search is complete, and never the bound of the whole tree. But its
log file gives every node's bound, and it always branches on the open node whose bound is highest.
"""

import heapq
import re
import tempfile
from pathlib import Path

from ksubgraph import Instance
from ksubgraph.core.errors import Unsupported
from methods.external.biqcrunch_input import Model, model_of, write_model, write_parameters
from methods.external.process import ProgramFailed, find_program, run_program
from methods.runtime.accuracy import solver_error
from methods.runtime.context import Context

# Relative, since the program builds the log's name in a buffer of 200 characters.
MODEL_FILE, PARAMETER_FILE, LOG_FILE = "model.bc", "model.param", "model.bc.output"

NUMBER = r"(-?\d+(?:\.\d+)?)"
ITERATION = re.compile(rf"\s*\d+\s+\d+\.\d\s+{NUMBER}\s+\de[-+]\d+ ")
END_OF_BOUNDING = re.compile(rf".*! Bound = {NUMBER}, Iter")
END_OF_NODE = re.compile(rf"Depth = \d+, Bound = {NUMBER},")
NEW_BEST = re.compile(rf".*Beta updated => {NUMBER}")
ROOT_BOUND = re.compile(rf"Root node bound = {NUMBER}")
OPTIMUM = re.compile(rf"Maximum value = {NUMBER}")
SOLUTION = re.compile(r"Solution = \{([\d ]*)\}")


def run_biqcrunch(instance: Instance, context: Context, path: str, root: bool) -> None:
    executable = find_program(path)
    if executable is None:
        raise Unsupported(
            f"there is no executable {path!r}: put BiqCrunch's k-cluster build on PATH as "
            "biqcrunch, or name it with biqcrunch:path=..."
        )
    model = model_of(instance)
    context.allow_for(solver_error(context))
    with tempfile.TemporaryDirectory(prefix="ksubgraph-") as scratch:
        folder = Path(scratch)
        with context.off_the_clock():
            write_model(model, folder / MODEL_FILE)
            write_parameters(model, folder / PARAMETER_FILE, context.seed, root)
        log = _Log(folder / LOG_FILE, model, context, root)
        arguments = [str(Path(executable).absolute()), "-v", "1", MODEL_FILE, PARAMETER_FILE]
        run_program(arguments, folder, context, lambda line: None, threads=1, on_poll=log.follow)
    if not log.concluded:
        raise ProgramFailed(f"{executable} ended without a result: is it BiqCrunch 2.0?")


class _Log:
    """Reports what has been added to the log file. Its numbers are BiqCrunch's own."""

    def __init__(self, path: Path, model: Model, context: Context, root_only: bool) -> None:
        self.path, self.model, self.context, self.root_only = path, model, context, root_only
        self.bytes_read, self.nodes, self.concluded = 0, 0, False
        self.best: int | None = None
        self.negated_open_bounds: list[int] = []

    def follow(self) -> None:
        if not self.path.exists():
            return
        with self.path.open("rb") as file:
            file.seek(self.bytes_read)
            for line in file:
                if not line.endswith(b"\n"):
                    break
                self.bytes_read += len(line)
                self._take(line.decode(errors="replace"))

    def _take(self, line: str) -> None:
        context, value = self.context, self.model.value
        if match := NEW_BEST.match(line):
            self.best = int(match[1])
            context.report_counters(
                claimed_value=context.reduction.original_value(value(self.best))
            )
        elif not self.nodes and (match := ITERATION.match(line)):
            # The column holds the root's bound so far, or in a search its excess over the best.
            if (base := 0 if self.root_only else self.best) is not None:
                context.report_bound(value(base + _at_most(match[1])))
        elif not self.nodes and (match := END_OF_BOUNDING.match(line)):
            context.report_root_bound(value(_at_most(match[1])))
        elif match := END_OF_NODE.match(line):
            self.nodes += 1
            context.report_counters(nodes=self.nodes)
            heapq.heappush(self.negated_open_bounds, -int(match[1]))
        elif line.startswith("Branching on"):
            # It branches only where the bound beats its best, so no closed node is at the top.
            context.report_bound(value(-heapq.heappop(self.negated_open_bounds)))
        elif match := ROOT_BOUND.match(line):
            context.report_root_bound(value(_at_most(match[1])))
            self.concluded = self.root_only
        elif match := OPTIMUM.match(line):
            context.report_bound(value(int(match[1])))
        elif match := SOLUTION.match(line):
            context.report_solution(int(vertex) - 1 for vertex in match[1].split())
            self.concluded = True


def _at_most(printed: str) -> float:
    """The largest number that is printed so."""
    return float(printed) + 0.5 * 10.0 ** -len(printed.partition(".")[2])
