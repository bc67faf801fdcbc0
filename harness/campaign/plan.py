"""Which runs a campaign is made of, and in which order."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from generators import Case
from harness.campaign.runs import Run, subject_of
from harness.execution.extensions import Extensions, program_hash
from harness.results.records import Subject
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.question import Question
from methods.runtime.spec import Spec, parse_spec

Limits = list[tuple[Spec, float | None]]


@dataclass(frozen=True)
class Plan:
    """`repeats` maps the name of each instance that is left out to that of its twin."""

    runs: list[Run]
    cases: dict[Subject, Case]
    limits: Limits
    seeds: range
    repeats: dict[str, str]


def select_cases(cases: Sequence[Case], patterns: Sequence[str]) -> list[Case]:
    def matches(name: str, pattern: str) -> bool:
        return name == pattern or fnmatchcase(name, pattern)

    for pattern in patterns:
        if not any(matches(case.name, pattern) for case in cases):
            hint = unknown_name("instance", pattern, [case.name for case in cases])
            raise InputError(f"--only matches nothing: {hint}")
    return [c for c in cases if not patterns or any(matches(c.name, p) for p in patterns)]


def method_limits(
    texts: Iterable[str], common: float | None, exceptions: Mapping[str, float | None]
) -> Limits:
    """Each different method with its limit, the longest first, so that proofs come early."""
    specs: dict[str, Spec] = {}
    for spec in map(parse_spec, texts):
        specs.setdefault(spec.canonical, spec)
    names = {spec.method.name for spec in specs.values()}
    # An exception may be for a plugin's method that this campaign does without.
    own = {
        parse_spec(text).canonical: limit
        for text, limit in exceptions.items()
        if text.partition(":")[0].strip() in names
    }
    limits = [(spec, own.get(canonical, common)) for canonical, spec in specs.items()]
    return sorted(limits, key=lambda pair: (-endless(pair[1]), not pair[0].method.proves))


def make_plan(
    cases: Iterable[Case],
    limits: Limits,
    extensions: Extensions,
    *,
    seeds: range = range(1),
    threads: int = 1,
    proofs: bool = False,
) -> Plan:
    """Every method has its turn on one instance before any goes on to the next."""
    if proofs and not any(spec.method.proves for spec, _ in limits):
        raise InputError("--proofs needs a method that writes proofs, such as sdp-lowrank")
    first: dict[tuple[str, Question], Subject] = {}
    kept, repeats = {}, {}
    for case in cases:
        subject = subject_of(case)
        if (twin := first.setdefault((subject.graph, case.question), subject)) is subject:
            kept[subject] = case
        else:
            repeats[case.name] = twin.instance
    programs = {spec.canonical: program_hash(spec) for spec, _ in limits}
    subjects = _in_rounds(kept)
    runs = [
        Run(
            subject,
            spec,
            seed,
            threads,
            limit,
            extensions.definitions.get(spec.method.name),
            proofs and spec.method.proves,
            programs[spec.canonical],
        )
        for seed in seeds
        for subject in subjects
        for spec, limit in limits
    ]
    return Plan(runs, kept, limits, seeds, repeats)


def _in_rounds(subjects: Iterable[Subject]) -> list[Subject]:
    """One instance of each kind before a second of any, so that an early stop covers them all.

    Within a round the likeliest to be easy go first: few vertices, and a large k.
    """
    seen: Counter[tuple[object, ...]] = Counter()
    places = {}
    for subject in subjects:
        kind = subject.n, round(subject.density), subject.weights, subject.question
        places[subject] = seen[kind], subject.n, -subject.k
        seen[kind] += 1
    return sorted(places, key=places.__getitem__)


def endless(limit: float | None) -> float:
    return math.inf if limit is None else limit
