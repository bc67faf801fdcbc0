"""From what `run` is asked to a plan. All bad input is found here, before anything runs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from generators import Case, load_suite
from generators.suites.files import cases_from_files
from generators.suites.loading import DEFAULT_TIME_LIMIT
from generators.suites.problem import PLAIN, Problem
from harness.campaign.defaults import default_methods
from harness.campaign.plan import Plan, make_plan, method_limits, select_cases
from harness.campaign.resources import Resources, choose_resources
from harness.execution.extensions import Extensions, load_extensions
from harness.results.reading import Folder, expanded
from ksubgraph import InputError
from ksubgraph.core.grids import listed_specs
from ksubgraph.core.models import prefixed
from ksubgraph.core.quantities import parse_seeds, parse_time_limit


@dataclass(frozen=True, kw_only=True)
class RunRequest:
    """The flags of `run`. An instance is a path, or a case that was made in memory.

    `command` is for the records: how this was asked for, without the program's name.
    """

    suite: str | None = None
    instances: Sequence[str | Case] = ()
    k: Sequence[str] = ()
    problem: Problem = PLAIN
    only: Sequence[str] = ()
    methods: Sequence[str] = ()
    plugins: Sequence[Path] = ()
    solvers: Sequence[Path] = ()
    seeds: int | str | None = None
    time_limit: str | None = None
    memory_limit: str | None = None
    jobs: int | None = None
    threads: int = 1
    scheduler: str | None = None
    out: Folder | None = None
    proofs: bool = False
    retry_errors: bool = False
    force: bool = False
    report: bool = True
    command: Sequence[str] = ()


@dataclass(frozen=True)
class Selection:
    """A request that has been checked, with all that it names looked up."""

    request: RunRequest
    plan: Plan
    extensions: Extensions
    resources: Resources
    suite: str | None
    folder: Path


def select(request: RunRequest) -> Selection:
    resources = choose_resources(
        request.jobs, request.threads, request.memory_limit, request.scheduler
    )
    _check(request)
    limit = request.time_limit
    common = DEFAULT_TIME_LIMIT if limit is None else parse_time_limit(limit)
    if not all(listed_specs([text]) for text in request.methods):
        raise InputError("--methods is empty")
    texts = listed_specs(request.methods)
    with prefixed("--seeds"):
        seeds = parse_seeds(1 if request.seeds is None else request.seeds)
    exceptions: dict[str, float | None] = {}
    if request.suite is None:
        suite, extensions = None, load_extensions(request.plugins, solver_files=request.solvers)
        method_limits(texts, common, exceptions)  # a misspelt method need not wait for the files
        cases, name = _own_cases(request)
    else:
        loaded = load_suite(request.suite)
        extensions = load_extensions(
            request.plugins, loaded.solvers, loaded.folder, solver_files=request.solvers
        )
        if not texts:
            with prefixed(f"{request.suite}: methods"):
                method_limits(loaded.methods, common, {})
        cases, texts = loaded.cases, texts or loaded.methods
        suite = name = loaded.name
        seeds = loaded.seeds if request.seeds is None else seeds
        if limit is None:
            common, exceptions = loaded.time_limit, loaded.method_limits
    cases = select_cases(cases, request.only)
    folder = Path("results", name) if request.out is None else expanded(request.out)
    texts = texts or [
        *default_methods(cases, folder, suite, proofs=request.proofs),
        *extensions.unaided(),
    ]
    limits = method_limits(texts, common, exceptions)
    extensions = extensions.including(spec.method for spec, _ in limits)
    plan = make_plan(
        cases,
        limits,
        extensions,
        seeds=seeds,
        threads=request.threads,
        proofs=request.proofs,
    )
    return Selection(request, plan, extensions, resources, suite, folder)


def split(flag: str, lists: Iterable[str]) -> list[str]:
    """The items of a flag that takes lists with commas."""
    items = []
    for text in lists:
        if not (found := [item.strip() for item in text.split(",") if item.strip()]):
            raise InputError(f"{flag} is empty")
        items += found
    return items


def _check(request: RunRequest) -> None:
    if (request.suite is None) == (not request.instances):
        raise InputError("give either --suite NAME (see `list suites`) or --instances PATH...")
    if request.suite is not None and (request.k or request.problem != PLAIN):
        raise InputError(
            "--k, the variant and the flags for reading go with --instances: a suite states its own"
        )


def _own_cases(request: RunRequest) -> tuple[list[Case], str]:
    """The cases, and the name of their default results folder."""
    paths = [given for given in request.instances if isinstance(given, str)]
    cases = cases_from_files(paths, split("--k", request.k) or None, request.problem)
    cases += [given for given in request.instances if isinstance(given, Case)]
    is_one_path = len(paths) == len(request.instances) == 1
    return cases, Path(paths[0]).resolve().stem if is_one_path else "instances"
