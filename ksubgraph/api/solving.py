"""`ks.solve`: one problem, one answer."""

import atexit
import os
import signal
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from generators.suites.problem import Problem
from harness.campaign import one_run
from harness.campaign.observer import Observer
from harness.display.answer import show_log
from harness.display.terminal import is_watched
from harness.display.ticker import Ticker
from harness.execution.isolation.reserve import Reserve
from harness.results.reading import Folder
from ksubgraph.api import arguments
from ksubgraph.api.answer import Answer
from ksubgraph.api.inputs import case_of, instances_of, is_path, warn
from ksubgraph.formats import GraphFile
from ksubgraph.own_packages import own_packages

# Seconds that a worker waits for the next call, which it then spares a second of start-up.
WARM_FOR = 120.0
# Seconds of work that are not worth showing.
BRIEF = 0.5

_WARM = Reserve(patience=WARM_FOR)
atexit.register(_WARM.close)
os.register_at_fork(after_in_child=_WARM.forget)


@own_packages()
def solve(
    graph: Any,
    k: int | str | None = None,
    *,
    method: arguments.MethodLike | None = None,
    time_limit: float | str | None = 60,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    seed: int = 0,
    plugin: Folder | Iterable[Folder] = (),
    solvers: Folder | Iterable[Folder] = (),
    proof: Folder | None = None,
    checkpoint: Folder | None = None,
    scheduler: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
    **problem: Any,
) -> Answer:
    """Find the heaviest subgraph with k vertices. Ctrl-C gives the best answer so far.

    `graph` is a networkx graph, a path, an array, a sparse matrix, a DataFrame of edges or of a
    matrix, `Points` or an `Instance`. `k` may be a share such as `"25%"`. Every flag of the `solve`
    command is a keyword, those of the problem and of reading too: `at_most=True`, `weight="km"`.
    `progress` is shown by default in a terminal or a notebook.

    Bad input raises `InputError`. A method's failure is not raised: look at `status`.
    """
    settings: dict[str, Any] = {
        "method": None if method is None else arguments.spec_of(method),
        "solvers": arguments.paths(solvers),
        "time_limit": arguments.time_text(time_limit),
        "memory_limit": arguments.memory_text(memory_limit),
        "threads": arguments.whole(threads),
        "seed": arguments.whole(seed),
        "plugins": arguments.paths(plugin),
        "proof": None if proof is None else Path(arguments.path(proof)),
        "checkpoint": None if checkpoint is None else Path(arguments.path(checkpoint)),
        "scheduler": None if scheduler is None else arguments.path(scheduler),
        "signals": [signal.SIGINT],
        "reserve": _WARM,
    }
    if is_path(graph):
        instance, given = None, arguments.path(graph)
        reading = Problem.of(in_python=True, **problem)
        request = one_run.SolveRequest(given=given, k=k, problem=reading, **settings)
    else:
        [instance] = instances_of(graph, [] if k is None else [k], problem)
        case, reading = case_of(instance, "instance"), Problem.of(in_python=True)
        request = one_run.SolveRequest(given=case, problem=reading, **settings)
    shown = is_watched() if progress is None else progress
    solved = one_run.solve(request, _Shown(BRIEF) if shown else _Quiet())
    show_log(solved.record, solved.outcome.log)
    if solved.no_proof:
        warn(solved.no_proof)
    return Answer.of(solved, instance or solved.instance)


class _Quiet(Observer):
    def read(self, file: GraphFile) -> None:
        for note in file.notes:
            warn(note)

    def cautioned(self, text: str) -> None:
        warn(text)


class _Shown(Ticker, _Quiet):
    pass
