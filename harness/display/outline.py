"""The plan, as it is shown before anything runs."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from harness.campaign.plan import Plan
from harness.display.terminal import duration
from harness.execution.isolation.task import GRACE
from harness.results.records import Run, has_failed
from harness.results.store import Identity, Record
from ksubgraph.core.phrases import counted

MOST_REPEATS_NAMED = 3
ROOT = ":root=true"
# A terminal would fold a longer list in the middle of a name.
LIST_WIDTH = 80


def describe_runs(plan: Plan) -> Iterator[str]:
    factors = [counted(len(plan.cases), "instance"), counted(len(plan.limits), "method")]
    factors += [counted(plan.seeds, "seed")] * (plan.seeds > 1)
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


def describe_resumption(
    plan: Plan, needed: Sequence[tuple[Run, str]], records: Mapping[Identity, Record]
) -> Iterator[str]:
    again = {run.identity for run, _ in needed}
    done = [(run, records[run.identity]) for run in plan.runs if run.identity not in again]
    if done:
        yield f"  {len(done):,} already done, {len(needed):,} to do"
    for reason, how_many in Counter(reason for _, reason in needed if reason != "new").items():
        yield f"  making again: {counted(how_many, 'run')} {reason}"
    if failed := sum(has_failed(record) for _, record in done):
        yield f"  keeping {counted(failed, 'run')} that failed; --retry-errors makes them again"
    if other := sum(record["time_limit"] != run.time_limit for run, record in done):
        yield f"  keeping {counted(other, 'run')} made with another time limit"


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
