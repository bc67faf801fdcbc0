"""Choose the runs of another campaign that are made again, to see how this machine compares."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from generators import Case
from harness.campaign.against import cases_of
from harness.campaign.plan import Plan, endless
from harness.campaign.resuming import Agenda, agenda_of
from harness.campaign.runs import Run, subject_of
from harness.campaign.selection import Selection
from harness.execution.machine import describe_machine
from harness.execution.versions import describe_versions
from harness.results.against import REPEATS_FOLDER, Against
from harness.results.pace import likeness
from harness.results.records import Key, Record
from ksubgraph import InputError
from methods.runtime.protocol import is_built_in
from methods.runtime.spec import Spec, parse_spec

# More runs would steady the median, and keep the user's own runs waiting.
RUNS, RUNS_OF_ONE_METHOD = 6, 2
# Seconds. A shorter run is mostly noise, and a longer one says no more.
IDEAL, SHORTEST_GOOD, LONGEST_GOOD = 1.0, 0.5, 10.0
# Seconds that the runs may have taken in all. The first is made whatever it took.
BUDGET = 30.0
# A run is stopped when it has taken this many times as long as it did, or at least `BUDGET`.
SLOWEST = 10


def repeats_of(selection: Selection, against: Against) -> Selection:
    """A campaign of its own, in a folder within the selection's."""
    runs: list[Run] = []
    cases, spent = {}, 0.0
    for record, spec, case in _repeatable(selection, against):
        spent += record.seconds
        if len(runs) == RUNS or (runs and spent > BUDGET):
            break
        cases[subject := subject_of(case)] = case
        patience = max(SLOWEST * record.seconds, min(BUDGET, endless(record.time_limit)))
        runs.append(Run(subject, spec, record.seed, record.threads, math.ceil(patience)))
    limits = list({run.spec.canonical: (run.spec, run.time_limit) for run in runs}.values())
    plan = Plan(runs, cases, limits, range(1), {})
    return replace(selection, plan=plan, folder=selection.folder / REPEATS_FOLDER)


def pending_repeats(repeats: Selection, records: Mapping[Key, Record], has_work: bool) -> Agenda:
    """They are made anew if the user's own runs are about to be made on another processor."""
    if has_work and repeats.resources.scheduler is None:
        cpu = describe_machine()["cpu"]
        records = {key: r for key, r in records.items() if (r.machine or {}).get("cpu") == cpu}
    return agenda_of(repeats, records)


def _repeatable(selection: Selection, against: Against) -> Iterator[tuple[Record, Spec, Case]]:
    """The best first. Their graphs are the selection's, or can be rebuilt."""
    cases = {(c.name, c.question): c for c in cases_of(against)}
    at_hand = {(s.graph, s.question): case for s, case in selection.plan.cases.items()}
    taken: Counter[str] = Counter()
    ranked = _ranked(against.records, selection.request.threads)
    most = max(RUNS_OF_ONE_METHOD, RUNS // max(1, len({record.spec for record in ranked})))
    for record in ranked:
        if taken[record.spec] == most:
            continue
        with suppress(InputError, KeyError):
            spec = parse_spec(record.spec)
            case = at_hand.get((record.graph, record.question))
            case = case or cases[record.instance, record.question]
            if is_built_in(spec.method) and case.instance().hash == record.graph:
                taken[record.spec] += 1
                yield record, spec, case


def _ranked(records: Sequence[Record], threads: int) -> list[Record]:
    """Those that ended by themselves. First come those whose code is likeliest to be the same."""
    versions = describe_versions()

    def merit(record: Record) -> tuple[bool, int, float]:
        is_good = SHORTEST_GOOD <= record.seconds <= LONGEST_GOOD
        return not is_good, -likeness(record, versions), abs(math.log(record.seconds / IDEAL))

    return sorted(
        (
            record
            for record in records
            if record.status in ("optimal", "finished")
            and record.seconds > 0
            and record.threads <= threads
            and not (record.definition or record.program or record.proof_wanted)
        ),
        key=merit,
    )
