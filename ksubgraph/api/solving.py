"""`ks.solve`: one problem, one answer."""

import atexit
import os
import signal
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, overload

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
from ksubgraph.api.answers import Answers
from ksubgraph.api.inputs import case_of, instances_of, is_path, warn
from ksubgraph.core.instance import Instance
from ksubgraph.core.quantities import is_several, parse_sizes
from ksubgraph.core.question import CONSTRAINTS
from ksubgraph.formats import GraphFile
from ksubgraph.own_packages import own_packages

# Seconds that a worker waits for the next call, which it then spares a second of start-up.
WARM_FOR = 120.0
# Seconds of work that are not worth showing.
BRIEF = 0.5

_WARM = Reserve(patience=WARM_FOR)
atexit.register(_WARM.close)
os.register_at_fork(after_in_child=_WARM.forget)


@overload
def solve(graph: Any, k: int | None = None, **keywords: Any) -> Answer: ...
@overload
def solve(graph: Any, k: str, **keywords: Any) -> Any: ...
@overload
def solve(graph: Any, k: Iterable[int], **keywords: Any) -> Answers: ...
@own_packages()
def solve(
    graph: Any,
    k: Any = None,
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
) -> Answer | Answers:
    """Find the heaviest subgraph with k vertices. Ctrl-C gives the best answer so far.

    `graph` is a networkx graph, a path, an array, a sparse matrix, a DataFrame of edges or of a
    matrix, `Points` or an `Instance`. `k` may be a share such as `"25%"`. Every flag of the `solve`
    command is a keyword, those of the problem and of reading too: `at_most=True`, `weight="km"`.
    `progress` is shown by default in a terminal or a notebook.

    For several sizes, as in `k=range(5, 21)` or `k="5..20"`, it returns a list of answers, which
    can show, plot and save itself.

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
    if is_several(k) and not isinstance(k, str):
        k = list(k)  # an iterator would be spent by its first reading
    own: dict[int, Instance] = {}
    if is_path(graph):
        reading = Problem.of(in_python=True, **problem)
        request = one_run.SolveRequest(
            given=arguments.path(graph), k=k, problem=reading, **settings
        )
    else:
        instances = instances_of(graph, [] if k is None else [k], problem)
        own, first = {one.k: one for one in instances}, case_of(instances[0], "instance")
        cases = [replace(first, question=one.question) for one in instances]
        # The constraints have been read, and are passed on so that their files stay untouched.
        stated: dict[str, Any] = {key: problem.get(key) for key in CONSTRAINTS}
        reading = Problem.of(in_python=True, **stated)
        request = one_run.SolveRequest(given=cases, k=k, problem=reading, **settings)
    shown = is_watched() if progress is None else progress
    series = one_run.solve(request, _Shown(BRIEF) if shown else _Quiet())
    answers = {}
    for solved in series.solved:
        show_log(solved.record, solved.outcome.log)
        if solved.no_proof:
            warn(solved.no_proof)
        size = solved.instance.k
        answers[size] = Answer.of(solved, own.get(size, solved.instance), series.inputs)
    if not request.several:
        return answers[size]
    return Answers(answers[size] for size in parse_sizes(k, solved.instance.n) if size in answers)


class _Quiet(Observer):
    def read(self, file: GraphFile) -> None:
        for note in file.notes:
            warn(note)

    def cautioned(self, text: str) -> None:
        warn(text)


class _Shown(Ticker, _Quiet):
    pass
