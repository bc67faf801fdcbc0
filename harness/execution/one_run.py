"""One run for `solve`: in the same worker as a campaign's, but with no results folder."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from generators.suites.problem import Problem
from harness.campaign.resources import Resources
from harness.display.answer import describe_question, show_answer, show_log
from harness.display.terminal import console, say
from harness.display.ticker import Ticker
from harness.execution.extensions import Extensions, program_hash
from harness.execution.interruption import INTERRUPTED, deferred_interrupts
from harness.execution.isolation.task import Outcome, Task
from harness.execution.pool import TICK, LocalPool
from harness.results.invocation import ARGUMENTS
from harness.results.records import Run, Subject, has_failed, make_record
from harness.results.store import encode
from ksubgraph import InputError, Instance
from methods.runtime.choice import choose_method
from methods.runtime.spec import Spec, parse_spec


@dataclass(frozen=True)
class Request:
    file: str
    k: str | None
    problem: Problem
    spec: Spec | None
    extensions: Extensions
    resources: Resources
    time_limit: float | None
    seed: int
    proof: Path | None
    plot: Path | None


def answer(request: Request, *, as_json: bool) -> int:
    """Return the exit status."""
    _check_outputs(request)
    instance, run = _read(request)
    with _draft_of(request.proof) as draft:
        task = run.task(instance, request.extensions, request.resources.memory_limit, draft)
        outcome, subset = _make(task, run)
        proof = None
        if draft and request.proof and outcome.verified is not None:
            draft.replace(request.proof)
            proof = str(request.proof)
    record = make_record(run, outcome, command=ARGUMENTS.get(), proof=proof)
    # What a user's own method prints is meant to be seen.
    if has_failed(record) or run.definition:
        show_log(outcome.log)
    if as_json:
        print(encode(record))
    else:
        show_answer(record, interrupted=outcome.cancelled)
    if request.proof and not proof:
        say(console(stderr=True), "No proof was written: the method did not get as far as one.")
    if request.plot:
        _draw(instance, subset, request.plot)
    return INTERRUPTED if outcome.cancelled else int(has_failed(record))


def _check_outputs(request: Request) -> None:
    """A long search must not end in a file that cannot be written."""
    if request.proof and request.spec and not request.spec.method.proves:
        raise InputError(f"{request.spec.method.name} writes no proofs; sdp-lowrank does")
    taken = {os.path.realpath(request.file): "the graph's own file"}
    for flag, path in (("--proof", request.proof), ("--plot", request.plot)):
        if path is None:
            continue
        real = Path(os.path.realpath(path))
        if str(real) in taken:
            raise InputError(f"{flag} {path} would overwrite {taken[str(real)]}")
        taken[str(real)] = f"the file of {flag}"
        if not real.parent.is_dir():
            raise InputError(f"{flag} {path}: there is no folder {path.parent}")
        if not os.access(real.parent, os.W_OK) or (real.exists() and not real.is_file()):
            raise InputError(f"{flag} {path}: a file cannot be written there")
    if request.plot:
        from reports.plots.subgraph import check_picture_path

        check_picture_path(request.plot)


def _read(request: Request) -> tuple[Instance, Run]:
    problem = request.problem
    instance, read = problem.instance(request.file, request.k)
    spec = request.spec or parse_spec(choose_method(instance, proof=bool(request.proof)))
    name = "stdin" if request.file == "-" else Path(request.file).stem
    source = problem.source(request.file)
    run = Run(
        Subject.of(instance, name, source),
        spec,
        request.seed,
        request.resources.threads,
        request.time_limit,
        request.extensions.definition(spec.method),
        wants_proof=bool(request.proof),
        program=program_hash(spec),
    )
    for line in [*read.describe().splitlines(), describe_question(run)]:
        say(console(stderr=True), line)
    return instance, run


@contextmanager
def _draft_of(proof: Path | None) -> Iterator[Path | None]:
    """A place beside the proof's own, so that an earlier proof is replaced only by a whole one."""
    if proof is None:
        yield None
        return
    try:
        with tempfile.TemporaryDirectory(prefix=".ksubgraph-", dir=proof.parent) as folder:
            yield Path(folder, proof.name).absolute()
    except OSError as error:
        raise InputError(f"cannot write the proof {proof}: {error.strerror}") from None


def _make(task: Task, run: Run) -> tuple[Outcome, list[int] | None]:
    with deferred_interrupts() as interrupted, closing(LocalPool(1, pin=False)) as pool:
        watch = pool.submit(0, task)
        with Ticker(run, watch) as ticker:
            while not (outcomes := pool.collect(TICK)):
                ticker.tick()
                if interrupted():
                    pool.close()
    return outcomes[0][1], watch.ledger.subset if watch.ledger else None


def _draw(instance: Instance, subset: list[int] | None, path: Path) -> None:
    from reports.plots.subgraph import draw_subgraph

    if subset is None:
        say(console(stderr=True), "Nothing was drawn: the method found no subset.")
    else:
        draw_subgraph(instance, subset, path)
        say(console(stderr=True), f"Drew the subgraph in {path}")
