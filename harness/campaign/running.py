"""A campaign from beginning to end. `run` and `ks.run` are both `run(select(request))`."""

from __future__ import annotations

from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

from harness.campaign.dispatch import dispatch
from harness.campaign.observer import SILENT, Observer
from harness.campaign.repeats import pending_repeats, repeats_of
from harness.campaign.resuming import Agenda, agenda_of
from harness.campaign.selection import Selection
from harness.execution.interruption import deferred_interrupts
from harness.results.kept_references import REFERENCES_FILE, encode_references
from harness.results.reading import RUNS_FILE, read_records
from harness.results.records import Record
from harness.results.store import Store

if TYPE_CHECKING:
    from harness.campaign.reporting import Report


class Conclusion(NamedTuple):
    """`records` are those of the plan's runs. `left` counts the runs that an interrupt left."""

    records: list[Record]
    left: int
    report: Report | None

    @property
    def sound(self) -> bool:
        failed = any(record.failed for record in self.records)
        return not failed and (self.report is None or self.report.findings.sound)


def preview(selection: Selection) -> Agenda:
    """What `run` would do. Nothing is written."""
    found = read_records(selection.folder) if (selection.folder / RUNS_FILE).exists() else []
    return agenda_of(selection, {record.key: record for record in found})


def run(selection: Selection, observer: Observer = SILENT) -> Conclusion:
    """Make the runs that the folder lacks, and then report on the whole folder."""
    with closing(Store(selection.folder)) as store:
        agenda = agenda_of(selection, store.records)
        observer.planned(agenda)
        _keep_yardsticks(selection, store)
        left = _measure_machine(agenda, observer)
        if agenda.needed:
            left += len(agenda.needed) if left else _make(agenda, store, observer)
        try:
            records, written = _records_of_plan(selection, store), None
            observer.concluded(selection, records)
            if selection.request.report and store.records:
                from harness.campaign.reporting import report  # it brings pandas

                written = report([store.folder], observer=observer)
        finally:
            if left:
                observer.interrupted(selection, left)
    return Conclusion(records, left, written)


def _keep_yardsticks(selection: Selection, store: Store) -> None:
    files = selection.against.files() if selection.against else {}
    if selection.references:
        files[REFERENCES_FILE] = encode_references(selection.known_values())
    for name, content in files.items():
        store.save_file(name, content)


def _measure_machine(agenda: Agenda, observer: Observer) -> int:
    """Make a few of the other campaign's runs again, and return how many an interrupt left."""
    if (against := agenda.selection.against) is None:
        return 0
    repeats = repeats_of(agenda.selection, against)
    with closing(Store(repeats.folder)) as store:
        if not (pending := pending_repeats(repeats, store.records, bool(agenda.needed))).needed:
            return 0
        observer.measuring(pending)
        return _make(pending, store, observer)


def _make(agenda: Agenda, store: Store, observer: Observer) -> int:
    with closing(agenda.selection.resources.open_pool()) as pool, deferred_interrupts() as stop:
        observer.began(agenda, pool.slots())
        try:
            return dispatch(agenda, store, pool, observer, stop)
        finally:
            observer.stopped()


def _records_of_plan(selection: Selection, store: Store) -> list[Record]:
    """A record of an earlier definition is not of this plan's method."""
    definitions = {run.key: run.definition for run in selection.plan.runs}
    return [
        record
        for key, record in store.records.items()
        if key in definitions and record.definition == definitions[key]
    ]
