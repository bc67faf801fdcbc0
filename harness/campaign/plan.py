"""Which runs a campaign is made of, in which order, and which of them are still to do."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from generators import Case
from harness.execution.extensions import Extensions, program_hash
from harness.results.records import Run, Subject, has_failed
from harness.results.store import Identity, Record
from ksubgraph.core.errors import InputError, unknown_name
from methods.runtime.choice import choose_method
from methods.runtime.spec import Spec, parse_spec

# Without --methods these run beside the method that `solve` would choose, as a yardstick.
YARDSTICKS = ("tabu", "greedy")

Limits = list[tuple[Spec, float | None]]


@dataclass(frozen=True)
class Plan:
    """`repeats` maps the name of each instance that is left out to that of its twin."""

    runs: list[Run]
    cases: dict[Subject, Case]
    limits: Limits
    seeds: int
    repeats: dict[str, str]


def select_cases(cases: Sequence[Case], patterns: Sequence[str]) -> list[Case]:
    def matches(name: str, pattern: str) -> bool:
        return name == pattern or fnmatchcase(name, pattern)

    for pattern in patterns:
        if not any(matches(case.name, pattern) for case in cases):
            hint = unknown_name("instance", pattern, [case.name for case in cases])
            raise InputError(f"--only matches nothing: {hint}")
    return [c for c in cases if not patterns or any(matches(c.name, p) for p in patterns)]


def default_methods(cases: Iterable[Case], *, proofs: bool) -> list[str]:
    chosen = (choose_method(case.instance(), proof=proofs) for case in cases)
    return [*dict.fromkeys(chosen), *YARDSTICKS]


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
    return sorted(limits, key=lambda pair: (-_endless(pair[1]), not pair[0].method.proves))


def make_plan(
    cases: Iterable[Case],
    limits: Limits,
    extensions: Extensions,
    *,
    seeds: int = 1,
    threads: int = 1,
    proofs: bool = False,
) -> Plan:
    """Every method has its turn on one instance before any goes on to the next."""
    if proofs and not any(spec.method.proves for spec, _ in limits):
        raise InputError("--proofs needs a method that writes proofs, such as sdp-lowrank")
    first: dict[Identity, Subject] = {}
    kept, repeats = {}, {}
    for case in cases:
        subject = Subject.of(case.instance(), case.name, case.source, case.density)
        if twin := first.get(subject.question):
            repeats[case.name] = twin.instance
        else:
            first[subject.question], kept[subject] = subject, case
    definitions = {spec.method.name: extensions.definition(spec.method) for spec, _ in limits}
    programs = {spec.canonical: program_hash(spec) for spec, _ in limits}
    subjects = _in_rounds(kept)
    runs = [
        Run(
            subject,
            spec,
            seed,
            threads,
            limit,
            definitions[spec.method.name],
            proofs and spec.method.proves,
            programs[spec.canonical],
        )
        for seed in range(seeds)
        for subject in subjects
        for spec, limit in limits
    ]
    return Plan(runs, kept, limits, seeds, repeats)


def why_needed(
    run: Run, record: Record | None, *, memory_limit: float, retry_errors: bool = False
) -> str | None:
    """Why a run must be made, or None if its record stands."""
    if record is None:
        return "new"
    if record.get("definition") != run.definition:
        return "whose plugin or solver has changed"
    # A program that is not found now is no reason to give up what it once did.
    if run.program not in (None, record.get("program")):
        return "whose program has been installed or changed"
    renamed = record.get("labels") not in (None, run.subject.labels)
    if renamed and record.get("source") == run.subject.source:
        return "whose file now names its vertices differently"
    if has_failed(record):
        return "that failed" if retry_errors else None
    status = record["status"]
    if status == "time_limit" and _endless(run.time_limit) > _endless(record["time_limit"]):
        return "that hit a shorter time limit"
    if status == "memory_limit" and memory_limit > _endless(record["memory_limit"]):
        return "that hit a smaller memory limit"
    if run.wants_proof and status != "unsupported" and not record.get("proof_wanted"):
        return "made without a proof"
    return None


def _in_rounds(subjects: Iterable[Subject]) -> list[Subject]:
    """One instance of each kind before a second of any, so that an early stop covers them all.

    Within a round the likeliest to be easy go first: few vertices, and a large k.
    """
    seen: Counter[tuple[object, ...]] = Counter()
    places = {}
    for subject in subjects:
        kind = subject.n, round(subject.density), subject.weights, *subject.question[1:]
        places[subject] = seen[kind], subject.n, -subject.k
        seen[kind] += 1
    return sorted(places, key=places.__getitem__)


def _endless(limit: float | None) -> float:
    return math.inf if limit is None else limit
