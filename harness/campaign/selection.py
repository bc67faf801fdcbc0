"""From the flags of `run` to a plan. All bad input is found here, before anything runs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from generators import load_suite
from generators.suites.files import cases_from_files
from generators.suites.loading import DEFAULT_TIME_LIMIT
from generators.suites.problem import PLAIN, Problem
from harness.campaign.plan import Plan, default_methods, make_plan, method_limits, select_cases
from harness.campaign.resources import check_positive
from harness.execution.extensions import Extensions, load_extensions
from ksubgraph import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.core.quantities import parse_time_limit


@dataclass(frozen=True)
class Selection:
    """`name` is that of the default results folder."""

    plan: Plan
    extensions: Extensions
    suite: str | None
    name: str


def select(
    *,
    suite: str | None,
    instances: Sequence[str],
    ks: Sequence[str],
    problem: Problem,
    only: Sequence[str],
    methods: Sequence[str],
    plugins: Sequence[Path],
    time_limit: str | None,
    seeds: int,
    threads: int,
    proofs: bool,
) -> Selection:
    if (suite is None) == (not instances):
        raise InputError("give either --suite NAME (see `list suites`) or --instances PATH...")
    if suite is not None and (ks or problem != PLAIN):
        raise InputError(
            "--k and the flags of the problem go with --instances: a suite states its own"
        )
    check_positive("--seeds", seeds)
    common = DEFAULT_TIME_LIMIT if time_limit is None else parse_time_limit(time_limit)
    texts = _split("--methods", methods)
    exceptions: dict[str, float | None] = {}
    if suite is None:
        extensions = load_extensions(plugins)
        method_limits(texts, common, exceptions)  # a misspelt method need not wait for the files
        cases = cases_from_files(instances, _split("--k", ks), problem)
        name = Path(instances[0]).resolve().stem if len(instances) == 1 else "instances"
    else:
        loaded = load_suite(suite)
        extensions = load_extensions(plugins, loaded.solvers, loaded.folder)
        if not texts:
            with prefixed(f"{suite}: methods"):
                method_limits(loaded.methods, common, {})
        cases, texts = loaded.cases, texts or loaded.methods
        suite = name = loaded.name
        if time_limit is None:
            common, exceptions = loaded.time_limit, loaded.method_limits
    cases = select_cases(cases, only)
    texts = texts or [*default_methods(cases, proofs=proofs), *extensions.unaided()]
    limits = method_limits(texts, common, exceptions)
    plan = make_plan(cases, limits, extensions, seeds=seeds, threads=threads, proofs=proofs)
    return Selection(plan, extensions, suite, name)


def _split(flag: str, lists: Iterable[str]) -> list[str]:
    items = []
    for text in lists:
        if not (found := [item.strip() for item in text.split(",") if item.strip()]):
            raise InputError(f"{flag} is empty")
        items += found
    return items
