"""Turn a suite's [solvers.NAME] table into a method."""

import math
import os
import re
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ksubgraph import Instance
from ksubgraph.core.errors import InputError, Unsupported
from ksubgraph.formats import write_graph
from ksubgraph.formats.catalogue import FORMATS
from methods.external.process import ProgramFailed, run_program
from methods.external.table import CAPTURING, SolverTable, read_table
from methods.runtime.accuracy import solver_error
from methods.runtime.context import Context, OutOfTime
from methods.runtime.protocol import method
from methods.runtime.registry import load_built_in

# Passed when there is no limit: thirty years, and a number that a 32-bit integer holds.
NO_LIMIT = 10**9
# A program that is told the limit starts its clock after ours, and may print only when it stops.
PATIENCE_SECONDS = 1.0
# It may also stop a step short. Within this share of the limit, that is taken for the reason.
EARLY_SHARE = 0.1


def declare_solver(name: str, table: Mapping[str, Any], folder: str | os.PathLike[str]) -> None:
    """Register a program as the method `name`. It runs in `folder`, the suite file's.

    Declaring a name again replaces the earlier program. Whether the program exists shows only when
    it runs, which may be on another machine.
    """
    solver, home = read_table(name, table), Path(folder).resolve()

    def run(instance: Instance, context: Context) -> None:
        _run(solver, home, instance, context)

    run.__doc__ = solver.description or f"The program {solver.command[0]}."
    load_built_in()
    try:
        method(name, family="external", kind=solver.kind, handles=solver.handles)(run)
    except InputError as error:
        raise InputError(f"solvers.{name}: {error}") from None


def _run(solver: SolverTable, home: Path, instance: Instance, context: Context) -> None:
    graph = instance.graph
    context.allow_for(solver_error(context))
    if solver.weights == "integer" and not graph.has_exact_sums:
        raise Unsupported("it is declared to take only integer weights")
    if solver.weights == "0-1" and graph.weight_family != "0-1":
        raise Unsupported("it is declared to take only 0-1 weights")
    # Formats that name vertices get the numbers in which the program is to answer.
    numbered = replace(graph, labels=range(solver.first_vertex, solver.first_vertex + graph.n))
    with tempfile.TemporaryDirectory(prefix="ksubgraph-") as scratch:
        file = Path(scratch, "instance" + FORMATS[solver.format].extensions[0])
        try:
            with context.off_the_clock():
                write_graph(numbered, file, solver.format, k=instance.k)
        except InputError as error:
            raise Unsupported(str(error).removeprefix(f"{file}: ")) from None
        values = _placeholder_values(file, home, instance, context)
        told_limit = solver.placeholders & {"time_limit", "whole_seconds"}
        reader = _Reader(solver, context)
        run_program(
            [argument.format_map(values) for argument in solver.command],
            home,
            context,
            reader.take,
            threads=context.threads,
            patience=PATIENCE_SECONDS if told_limit else 0.0,
            exit_codes=solver.exit_codes,
        )
    limit = context.ledger.time_limit
    for_the_limit = context.elapsed >= (1 - EARLY_SHARE if told_limit else 1) * limit
    reader.conclude(for_the_limit)


def _placeholder_values(
    file: Path, home: Path, instance: Instance, context: Context
) -> dict[str, object]:
    seconds = min(context.remaining, NO_LIMIT)
    return {
        "instance": file,
        "n": instance.n,
        "k": instance.k,
        "seed": context.seed,
        "threads": context.threads,
        # Never 0, which many programs read as no limit.
        "time_limit": f"{max(seconds, 0.001):.3f}",
        "whole_seconds": max(math.ceil(seconds), 1),
        "at_most": int(instance.at_most),
        "minimize": int(instance.minimize),
        "folder": home,
        "python": sys.executable,
    }


class _Reader:
    """Reports what the table's patterns find in each line."""

    def __init__(self, solver: SolverTable, context: Context) -> None:
        self.solver, self.context = solver, context
        self.found: set[str] = set()

    def take(self, line: str) -> None:
        for key in CAPTURING:
            pattern = getattr(self.solver, key)
            if pattern and (match := re.search(pattern, line)):
                try:
                    self._report(key, match[1] or "")
                except ValueError:
                    raise ProgramFailed(
                        f"the `{key}` pattern captured {match[1]!r:.100}, which is not numeric"
                    ) from None
                self.found.add(key)
        if self.solver.optimal and re.search(self.solver.optimal, line):
            self.found.add("optimal")

    def conclude(self, for_the_limit: bool) -> None:
        """After a successful exit: only then is the subset that `optimal` means sure to be in."""
        if {"optimal", "solution"} <= self.found:
            if math.isfinite(self.context.best_value):
                self.context.report_bound(self.context.best_value)
        elif for_the_limit:
            raise OutOfTime
        else:
            wanted = {"bound", "root_bound"} if self.solver.kind == "bounding" else {"solution"}
            if not wanted & self.found:
                raise ProgramFailed(f"no line of its output matches the `{min(wanted)}` pattern")

    def _report(self, key: str, text: str) -> None:
        if key == "solution":
            numbers = [int(word) for word in re.split(r"[\s,;]+", text) if word]
            self.context.report_solution(number - self.solver.first_vertex for number in numbers)
        elif key == "bound":
            self.context.report_bound(float(text))
        elif key == "root_bound":
            self.context.report_root_bound(float(text))
        else:
            self.context.report_counters(nodes=float(text))
