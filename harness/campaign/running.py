"""A campaign from beginning to end: the plan, the runs, the summary and the report."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from harness.campaign.dispatch import Dispatcher
from harness.campaign.plan import Plan, why_needed
from harness.campaign.resources import Resources
from harness.campaign.selection import Selection
from harness.display.outline import describe_length, describe_resumption, describe_runs
from harness.display.progress import Progress
from harness.display.summary import show_summary
from harness.display.terminal import console, say
from harness.execution.interruption import INTERRUPTED, deferred_interrupts
from harness.results.invocation import ARGUMENTS, command_line
from harness.results.records import Run, has_failed
from harness.results.store import (
    PACKED_FILE,
    RUNS_FILE,
    Identity,
    Record,
    Store,
    identity,
    read_records,
)
from ksubgraph.core.phrases import counted


class Resumption(NamedTuple):
    retry_errors: bool = False
    force: bool = False


def conduct(
    selection: Selection,
    resources: Resources,
    folder: Path,
    resumption: Resumption,
    *,
    dry_run: bool = False,
) -> int:
    """Return the exit status."""
    plan = selection.plan
    if dry_run:
        found = read_records(folder) if (folder / RUNS_FILE).exists() else []
        records = {identity(record): record for record in found}
        needed = _needed(plan, records, resources, resumption)
        _show([*describe_runs(plan), *describe_resumption(plan, needed, records)], stderr=False)
        _show(_describe_work([run for run, _ in needed], resources, None, folder), stderr=False)
        return 0
    with closing(Store(folder)) as store:
        if not store.records and (folder / PACKED_FILE).exists():
            _show([f"Warning: the runs in {folder / PACKED_FILE} are not resumed or reported."])
        left = carry_out(selection, resources, store, resumption)
        try:
            status = _conclude(plan, store)
        finally:
            if left:
                _advise(left, folder, resumption)
    return INTERRUPTED if left else status


def _needed(
    plan: Plan, records: Mapping[Identity, Record], resources: Resources, resumption: Resumption
) -> list[tuple[Run, str]]:
    needed = []
    for run in plan.runs:
        reason = why_needed(
            run,
            records.get(run.identity),
            memory_limit=resources.known_memory,
            retry_errors=resumption.retry_errors,
        )
        if reason or resumption.force:
            needed.append((run, reason or "because of --force"))
    return needed


def carry_out(
    selection: Selection, resources: Resources, store: Store, resumption: Resumption
) -> int:
    """Show the plan and make the runs that are needed. Return how many an interrupt left."""
    plan = selection.plan
    needed = _needed(plan, store.records, resources, resumption)
    _show([*describe_runs(plan), *describe_resumption(plan, needed, store.records)])
    if not (runs := [run for run, _ in needed]):
        return 0
    dispatcher = Dispatcher(
        plan,
        store,
        selection.extensions,
        resources.memory_limit,
        selection.suite,
        ARGUMENTS.get(),
    )
    with closing(resources.open_pool()) as pool, deferred_interrupts() as interrupted:
        _show(_describe_work(runs, resources, pool.slots(), store.folder))
        with Progress(plan, len(runs)) as progress:
            return dispatcher.make(runs, pool, progress, interrupted)


def _describe_work(
    runs: Sequence[Run], resources: Resources, slots: int | None, folder: Path
) -> list[str]:
    if not runs:
        return []
    lines = list(resources.describe(slots))
    if slots := slots or resources.jobs:
        lines += describe_length(runs, slots)
    return [*lines, f"  Results go to {folder}"]


def _conclude(plan: Plan, store: Store) -> int:
    failed = any(map(has_failed, show_summary(plan, store.records, store.folder)))
    if not store.records:
        return 0
    store.records.clear()  # the report reads them afresh, and needs the room
    from harness.campaign.reporting import report
    from harness.display.verdict import ReportDisplay

    return int(not report([store.folder], observer=ReportDisplay()).findings.sound or failed)


def _advise(left: int, folder: Path, resumption: Resumption) -> None:
    lines = [
        f"Interrupted with {counted(left, 'run')} to go. Every finished run is kept in {folder}."
    ]
    if resumption.force:
        lines.append("The runs that --force had not reached keep their earlier records.")
    _show([*lines, f"To go on: {command_line(without=['--force'])}"])


def _show(lines: Iterable[str], *, stderr: bool = True) -> None:
    where = console(stderr=stderr)
    for line in lines:
        say(where, line)
