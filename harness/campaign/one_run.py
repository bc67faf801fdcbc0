"""`solve` and `ks.solve`: a run for each size, in a worker like a campaign's, with no folder."""

import signal
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from msgspec import structs

from generators import Case
from generators.recipes.sources import SharedWeights
from generators.suites.problem import PLAIN, Problem
from harness.campaign import long_solve
from harness.campaign.observer import SILENT, Observer
from harness.campaign.outputs import check_outputs, for_size, input_files
from harness.campaign.resources import choose_resources
from harness.campaign.runs import Run, subject_of
from harness.campaign.saving import files_for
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
from ksubgraph.core.quantities import is_several, parse_time_limit
from ksubgraph.core.shape import shape_of
from methods.runtime.carrying import Smaller
from methods.runtime.execution import check_settings
from methods.runtime.registry import DEFAULT_METHOD, as_built_in
from methods.runtime.spec import Spec, parse_spec


@dataclass(frozen=True, kw_only=True)
class SolveRequest:
    """The flags of `solve`. What is `given` is a path, or cases that differ only in k.

    `signals` end the search with the best so far. With a `reserve`, the worker stays warm in it.
    """

    given: str | Sequence[Case]
    k: str | int | Sequence[str | int] | None = None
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
    save: Sequence[Path] = ()
    command: Sequence[str] = ()
    signals: Sequence[signal.Signals] = STOP_SIGNALS
    reserve: Reserve | None = None

    @property
    def several(self) -> bool:
        return is_several(self.k)


class Solved(NamedTuple):
    """`subsets` count from 0, best first. `no_proof` says why the proof asked for is not there."""

    instance: Instance
    subsets: list[list[int]]
    outcome: Outcome
    record: Record
    no_proof: str | None

    @property
    def subset(self) -> list[int] | None:
        return self.subsets[0] if self.subsets else None


class Series(NamedTuple):
    """The sizes that were begun, smallest first, and the files that no output may replace."""

    solved: list[Solved]
    interrupted: bool
    inputs: dict[str, str]


def solve(request: SolveRequest, observer: Observer = SILENT) -> Series:
    """The plot and the files to save are checked for here, and left to the caller to write."""
    threads = request.threads
    if threads is None:
        threads = usable_cores() if request.method is None else 1
    memory = choose_resources(1, threads, request.memory_limit).memory_limit
    limit, proving = parse_time_limit(request.time_limit), request.proof is not None
    check_settings(limit, request.seed, threads)
    extensions = load_extensions(request.plugins, solver_files=request.solvers)
    spec = _method(request)
    path = request.given if isinstance(request.given, str) else None
    inputs = input_files(path, request.problem, [*request.plugins, *request.solvers])
    _check_outputs(request, inputs, [] if request.several else None)

    cases = sorted(_read(request, observer), key=lambda case: case.k)
    if request.several:
        _check_outputs(request, inputs, [case.k for case in cases])
    extensions = extensions.including([spec.method])
    definition, program = extensions.definitions.get(spec.method.name), program_hash(spec)
    subject, done = subject_of(cases[0]), list[Solved]()
    # A user's method gets a new worker, which has none of their modules in an older version.
    pool = LocalPool(1, reserve=None if definition else request.reserve)
    try:
        for case in cases:
            subject = structs.replace(subject, k=case.k)
            run = Run(subject, spec, request.seed, threads, limit, definition, proving, program)
            task = run.task(case.instance(), extensions, memory, None)
            task = replace(task, smaller=_to_carry(done))
            done.append(solved := _solve_one(run, task, pool, request, observer))
            observer.finished(run, solved.record)
            if solved.outcome.cancelled or pool.closed:
                return Series(done, solved.outcome.cancelled or len(done) < len(cases), inputs)
    except KeyboardInterrupt:  # between two sizes
        if not done:
            raise
        return Series(done, True, inputs)
    finally:
        pool.close()
    if all(Infeasible.said_by(one.record.status, one.record.message) for one in done):
        raise InputError(done[0].record.message)
    return Series(done, False, inputs)


def _method(request: SolveRequest) -> Spec:
    spec = None if request.method is None else parse_spec(request.method)
    spell = request.problem.reading.spell
    if request.several and request.checkpoint:
        raise InputError(f"{spell('checkpoint')} holds the search of one size: give a single k")
    for key in ("checkpoint", "scheduler"):
        if getattr(request, key) is not None:
            spec = long_solve.method_for(spell(key), spec)
    spec = spec or parse_spec(as_built_in(DEFAULT_METHOD))
    if request.proof and not spec.method.proves:
        raise InputError(f"{spec.method.name} writes no proofs; sdp-lowrank does")
    return spec


def _to_carry(done: list[Solved]) -> Smaller | None:
    if not done or (last := done[-1]).record.failed:
        return None
    return Smaller(last.instance.k, last.subset, last.record.bound)


def _solve_one(
    run: Run, task: Task, pool: LocalPool, request: SolveRequest, observer: Observer
) -> Solved:
    instance, proof = task.instance, request.proof
    if proof and request.several:
        proof = for_size(proof, instance.k)
    with _draft_of(proof, long_solve.draft_prefix(request.checkpoint)) as draft:
        task = _lengthened(replace(task, proof=draft), request, observer)
        outcome, subsets = _make(run, task, pool, request, observer)
        files = _keep_proof(draft, proof, outcome) if draft and proof else {}
    shape = shape_of(instance.weights, subsets[0] if subsets else None)
    record = run.record(outcome, request.command, **files, **shape)
    is_owed = not files and not Infeasible.said_by(record.status, record.message)
    missing = _why_no_proof(proof, outcome) if proof and is_owed else None
    return Solved(instance, subsets, outcome, record, missing)


def _check_outputs(request: SolveRequest, inputs: dict[str, str], sizes: list[int] | None) -> None:
    """`sizes` is None unless there are several, some of whose files are named after them."""
    proofs = [request.proof] if request.proof else []
    files: dict[str, Sequence[Path | None]] = {
        "checkpoint": [request.checkpoint],
        "proof": proofs if sizes is None else [for_size(one, k) for one in proofs for k in sizes],
        "plot": [request.plot],
        "save": [file for path in request.save for file in files_for(path, sizes)],
    }
    spell, what = request.problem.reading.spell, {"save": "another saved file"}
    outputs = [
        (spell(key, str(path)), path, what.get(key, f"the {key}"))
        for key, paths in files.items()
        for path in paths
        if path
    ]
    check_outputs(outputs, inputs)
    if request.plot:
        from reports.plots.subgraph import check_picture_path

        check_picture_path(request.plot)


def _lengthened(task: Task, request: SolveRequest, observer: Observer) -> Task:
    if request.checkpoint or request.scheduler is not None:
        option = request.problem.reading.spell("checkpoint" if request.checkpoint else "scheduler")
        long_solve.check_question(option, task.instance.question)
    if request.scheduler is not None:
        task = replace(task, scheduler=long_solve.inspect_cluster(request.scheduler, observer))
    if path := request.checkpoint:
        long_solve.inspect_checkpoint(path, task.instance, task.proof is not None, observer)
        if task.proof:
            long_solve.clear_drafts(path, task.proof)
        task = replace(task, checkpoint=path.absolute())
    return task


def _read(request: SolveRequest, observer: Observer) -> Sequence[Case]:
    if not isinstance(path := request.given, str):
        return path
    instances, file = request.problem.instances(path, request.k)
    observer.read(file)
    shared = SharedWeights(request.problem.source(path), file.weights)
    name = "stdin" if path == "-" else Path(path).stem
    return [Case(name, shared, instance.question) for instance in instances]


def _make(
    run: Run, task: Task, pool: LocalPool, request: SolveRequest, observer: Observer
) -> tuple[Outcome, list[list[int]]]:
    with deferred_interrupts(request.signals) as interrupted:
        try:
            observer.submitted(run, watch := pool.submit(0, task))
            while not (outcomes := pool.collect(TICK)):
                observer.tick(1)
                if interrupted():
                    pool.close()
            if interrupted():
                pool.close()
        except BaseException:
            pool.close()  # before the folder of its proof is removed
            raise
        finally:
            observer.stopped()
    outcome = outcomes[0][1]
    if task.checkpoint and interrupted() and outcome.result.status == "time_limit":
        # A signal to every process lets the worker save and end before it is cancelled from here.
        result = replace(outcome.result, message="interrupted")
        outcome = replace(outcome, result=result, cancelled=True)
    return outcome, watch.ledger.subsets if watch.ledger else []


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
    if outcome.verified is not None:
        cause = "it failed"
    elif outcome.cancelled:
        cause = "the run was interrupted first"
    elif outcome.result.status == "error":
        cause = "the run ended in an error first"
    else:
        cause = "the method did not get as far as one"
    older = f" {path} is an older file, left as it was: it is no proof of this run."
    return f"No proof was written: {cause}.{older * path.exists()}"
