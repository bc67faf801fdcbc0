"""The plan, as it is shown before anything runs."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from harness.campaign.against import shared_records
from harness.campaign.resources import Resources
from harness.campaign.resuming import NEW, Agenda
from harness.campaign.runs import Run
from harness.campaign.selection import Selection
from harness.execution.isolation.task import GRACE
from harness.execution.machine import usable_cores
from harness.units import duration, size
from ksubgraph.core.phrases import counted, quoted

MOST_REPEATS_NAMED = 3
ROOT = ":root=true"
# A terminal would fold a longer list in the middle of a name.
LIST_WIDTH = 80


def describe_plan(agenda: Agenda) -> Iterator[str]:
    plan = agenda.selection.plan
    factors = [counted(len(plan.cases), "instance"), counted(len(plan.limits), "method")]
    factors += [counted(len(plan.seeds), "seed")] * (len(plan.seeds) > 1)
    yield f"Plan: {' x '.join(factors)} = {counted(len(plan.runs), 'run')}"
    groups: dict[str, list[str]] = {}
    for spec, limit in plan.limits:
        heading = "no time limit" if limit is None else f"{duration(limit)} each"
        if spec.text.endswith(ROOT):
            heading += ", with root=true"
        groups.setdefault(heading, []).append(spec.text.removesuffix(ROOT))
    for heading, names in groups.items():
        yield from textwrap.wrap(
            f"{heading}: {', '.join(names)}",
            LIST_WIDTH,
            initial_indent="  ",
            subsequent_indent="    ",
            break_long_words=False,
            break_on_hyphens=False,
        )
    for name, twin in list(plan.repeats.items())[:MOST_REPEATS_NAMED]:
        yield f"  {name} is left out: it is the same instance as {twin}"
    if (more := len(plan.repeats) - MOST_REPEATS_NAMED) > 0:
        yield f"  and so are {more:,} more"
    yield from _describe_yardsticks(agenda.selection)
    yield from _describe_resumption(agenda)


def _describe_yardsticks(selection: Selection) -> Iterator[str]:
    planned = counted(len(selection.plan.cases), "instance")
    if own := selection.references:
        yield f"  {own.path} has values for {len(own.values):,} of {planned}"
        if own.outdone:
            yield f"  ksubgraph knows better values for {own.outdone:,} of them, and uses those"
        if own.unused:
            rows = counted(len(own.unused), "row")
            yield f"  Warning: no instance was found for {rows}, such as {quoted(own.unused[0])}"
    if against := selection.against:
        shared = shared_records(against, list(selection.plan.cases.values()))
        problems = len({(record.graph, record.question) for record in shared})
        runs = counted(len(shared), "run")
        yield f"  Against {against.name}, which has {runs} on {problems:,} of {planned}"


def _describe_resumption(agenda: Agenda) -> Iterator[str]:
    if agenda.kept:
        yield f"  {len(agenda.kept):,} already done, {len(agenda.needed):,} to do"
    for reason, how_many in Counter(why for _, why in agenda.needed if why != NEW).items():
        yield f"  making again: {counted(how_many, 'run')} {reason}"
    if failed := sum(record.failed for _, record in agenda.kept):
        yield f"  keeping {counted(failed, 'run')} that failed; --retry-errors makes them again"
    if other := sum(record.time_limit != run.time_limit for run, record in agenda.kept):
        yield f"  keeping {counted(other, 'run')} made with another time limit"


def describe_work(agenda: Agenda, slots: int | None) -> Iterator[str]:
    """`slots` is None where the cluster has not been asked."""
    if agenda.needed:
        yield from _describe_resources(agenda.selection.resources, slots)
        if slots := slots or agenda.selection.resources.jobs:
            yield from describe_length(agenda.runs, slots)
        yield f"  Results go to {agenda.selection.folder}"


def _describe_resources(resources: Resources, slots: int | None) -> Iterator[str]:
    memory = size(resources.memory_limit) if resources.memory_limit else "unlimited memory"
    memory = "a share of its worker's memory" if resources.share_per_machine else memory
    each = f"each with {counted(resources.threads, 'thread')} and {memory}"
    if resources.scheduler is None:
        yield f"  {resources.jobs} at a time, {each}"
    elif slots:
        yield f"  {slots} at a time on the cluster at {resources.scheduler}, {each}"
    else:
        waiting = ", which has no workers yet" * (slots == 0)
        yield f"  On the cluster at {resources.scheduler}{waiting}, {each}"
    if resources.crowded:
        cores = counted(usable_cores(), "usable core")
        yield f"  Warning: that is more threads than the {cores}, so times will be too long"


def describe_length(runs: Sequence[Run], slots: int) -> Iterator[str]:
    limits = [run.time_limit for run in runs if run.time_limit is not None]
    slots = max(1, min(slots, len(runs)))
    longest = _longest(limits, slots)
    if len(limits) < len(runs):
        endless = counted(len(runs) - len(limits), "run")
        rest = f"; at most {longest} for the rest" if limits else ""
        yield f"  No time limit on {endless}{rest}."
        return
    yield f"  At most {longest} plus warming up, and that only if every run hits its limit."
    # A longer limit is there to let a method finish, so it says little about the campaign's length.
    shortest = min(limits)
    if (short := [limit for limit in limits if limit == shortest]) != limits:
        yield f"  Of that, the runs of {duration(shortest)} take at most {_longest(short, slots)}."


def _longest(limits: Sequence[float], slots: int) -> str:
    """The longest that the runs can take, if each is started as soon as a slot is free."""
    spans = [limit + GRACE for limit in limits]
    return duration((sum(spans) + (slots - 1) * max(spans, default=0)) / slots)
