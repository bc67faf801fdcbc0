"""One run, for `solve` and `ks.solve`: in a worker like a campaign's, with no results folder."""

import os
import signal
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from generators import Case
from generators.recipes.sources import SharedWeights
from generators.suites.problem import PLAIN, Problem
from harness.campaign import long_solve
from harness.campaign.observer import SILENT, Observer
from harness.campaign.resources import choose_resources
from harness.campaign.runs import Run, subject_of
from harness.execution.extensions import load_extensions, program_hash
from harness.execution.interruption import STOP_SIGNALS, deferred_interrupts
from harness.execution.isolation.reserve import Reserve
from harness.execution.isolation.task import Outcome, Task
from harness.execution.machine import usable_cores
from harness.execution.pool import TICK, LocalPool
from harness.results.records import Record
from harness.results.stored_proofs import proof_hash
from ksubgraph import InputError, Instance
from ksubgraph.core.errors import Infeasible
from ksubgraph.core.quantities import parse_time_limit
from ksubgraph.core.shape import shape_of
from methods.runtime.execution import check_settings
from methods.runtime.registry import DEFAULT_METHOD, as_built_in
from methods.runtime.spec import Spec, parse_spec


@dataclass(frozen=True, kw_only=True)
class SolveRequest:
    """The flags of `solve`. What is `given` is a path, or a case that was made in memory.

    `signals` end the search with the best so far. With a `reserve`, the worker stays warm in it.
    """

    given: str | Case
    k: str | int | None = None
    problem: Problem = PLAIN
    method: str | None = None
    time_limit: str = "60"
    memory_limit: str | None = None
    threads: int | None = None
    seed: int = 0
    plugins: Sequence[Path] = ()
    solvers: Sequence[Path] = ()
    proof: Path | None = None
    checkpoint: Path | None = None
    scheduler: str | None = None
    plot: Path | None = None
    command: Sequence[str] = ()
    signals: Sequence[signal.Signals] = STOP_SIGNALS
    reserve: Reserve | None = None


class Solved(NamedTuple):
    """`subset` counts from 0. `no_proof` says why the proof that was asked for is not there."""

    instance: Instance
    subset: list[int] | None
    outcome: Outcome
    record: Record
    no_proof: str | None


def solve(request: SolveRequest, observer: Observer = SILENT) -> Solved:
    """The plot is checked for here, and left to the caller to draw."""
    threads = request.threads
    if threads is None:
        threads = usable_cores() if request.method is None else 1
    memory = choose_resources(1, threads, request.memory_limit).memory_limit
    limit, proving = parse_time_limit(request.time_limit), request.proof is not None
    check_settings(limit, request.seed, threads)
    extensions = load_extensions(request.plugins, solver_files=request.solvers)
    spec = None if request.method is None else parse_spec(request.method)
    for key in ("checkpoint", "scheduler"):
        if getattr(request, key) is not None:
            spec = long_solve.method_for(request.problem.reading.spell(key), spec)
    _check_outputs(request, spec)

    case = _read(request, observer)
    instance = case.instance()
    spec = spec or parse_spec(as_built_in(DEFAULT_METHOD))
    extensions = extensions.including([spec.method])
    definition, program = extensions.definitions.get(spec.method.name), program_hash(spec)
    run = Run(subject_of(case), spec, request.seed, threads, limit, definition, proving, program)
    with _draft_of(request.proof, long_solve.draft_prefix(request.checkpoint)) as draft:
        task = _lengthened(run.task(instance, extensions, memory, draft), request, observer)
        outcome, subset = _make(run, task, request, observer)
        if Infeasible.said_by(outcome.result.status, outcome.result.message):
            raise InputError(outcome.result.message)
        files = _keep_proof(draft, request.proof, outcome) if draft and request.proof else {}
    record = run.record(outcome, request.command, **files, **shape_of(instance.weights, subset))
    missing = _why_no_proof(request.proof, outcome) if request.proof and not files else None
    return Solved(instance, subset, outcome, record, missing)


def _check_outputs(request: SolveRequest, spec: Spec | None) -> None:
    """A long search must not end in a file that cannot be written."""
    if request.proof and spec and not spec.method.proves:
        raise InputError(f"{spec.method.name} writes no proofs; sdp-lowrank does")
    taken = {}
    if isinstance(request.given, str):
        taken[os.path.realpath(request.given)] = "the graph's own file"
    for key in ("checkpoint", "proof", "plot"):
        if (path := getattr(request, key)) is None:
            continue
        real = Path(os.path.realpath(path))
        option = request.problem.reading.spell(key, str(path))
        if str(real) in taken:
            raise InputError(f"{option} would overwrite {taken[str(real)]}")
        taken[str(real)] = f"the {key}"
        if not real.parent.is_dir():
            raise InputError(f"{option}: there is no folder {path.parent}")
        if not os.access(real.parent, os.W_OK) or (real.exists() and not real.is_file()):
            raise InputError(f"{option}: a file cannot be written there")
    if request.plot:
        from reports.plots.subgraph import check_picture_path

        check_picture_path(request.plot)


def _lengthened(task: Task, request: SolveRequest, observer: Observer) -> Task:
    if task.instance.question.top and (request.checkpoint or request.scheduler is not None):
        option = request.problem.reading.spell("checkpoint" if request.checkpoint else "scheduler")
        raise InputError(f"{option} is for one search, and a list of the top subsets takes many")
    if request.scheduler is not None:
        task = replace(task, scheduler=long_solve.inspect_cluster(request.scheduler, observer))
    if path := request.checkpoint:
        long_solve.inspect_checkpoint(path, task.instance, task.proof is not None, observer)
        if task.proof:
            long_solve.clear_drafts(path, task.proof)
        task = replace(task, checkpoint=path.absolute())
    return task


def _read(request: SolveRequest, observer: Observer) -> Case:
    if isinstance(path := request.given, Case):
        return path
    instance, file = request.problem.instance(path, request.k)
    observer.read(file)
    shared = SharedWeights(request.problem.source(path), instance.weights)
    return Case("stdin" if path == "-" else Path(path).stem, shared, instance.question)


def _make(
    run: Run, task: Task, request: SolveRequest, observer: Observer
) -> tuple[Outcome, list[int] | None]:
    # A user's method gets a new worker, which has none of their modules in an older version.
    pool = LocalPool(1, reserve=None if run.definition else request.reserve)
    with deferred_interrupts(request.signals) as interrupted, closing(pool):
        observer.submitted(run, watch := pool.submit(0, task))
        try:
            while not (outcomes := pool.collect(TICK)):
                observer.tick(1)
                if interrupted():
                    pool.close()
        finally:
            observer.stopped()
    return outcomes[0][1], watch.ledger.subset if watch.ledger else None


@contextmanager
def _draft_of(proof: Path | None, prefix: str) -> Iterator[Path | None]:
    """A place beside the proof's own, so that an earlier proof is replaced only by a whole one."""
    if proof is None:
        yield None
        return
    try:
        with tempfile.TemporaryDirectory(prefix=prefix, dir=proof.parent) as folder:
            yield Path(folder, proof.name).absolute()
    except OSError as error:
        raise InputError(f"cannot write the proof {proof}: {error.strerror}") from None


def _keep_proof(draft: Path, path: Path, outcome: Outcome) -> dict[str, str]:
    """The record's fields for it. A proof that failed is kept too, unless it would cost a file."""
    if outcome.verified is None or (not outcome.verified and path.exists()):
        return {}
    return {"proof": str(path), "proof_hash": proof_hash(draft.replace(path))}


def _why_no_proof(path: Path, outcome: Outcome) -> str:
    cause = "the method did not get as far as one" if outcome.verified is None else "it failed"
    older = f" {path} is an older file, left as it was: it is no proof of this run."
    return f"No proof was written: {cause}.{older * path.exists()}"
