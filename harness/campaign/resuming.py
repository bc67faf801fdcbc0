"""Which of a plan's runs are still to be made, given the records that a folder has."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from harness.campaign.plan import endless
from harness.campaign.runs import Run
from harness.campaign.selection import Selection
from harness.results.records import Key, Record
from harness.results.stored_proofs import proof_loss
from ksubgraph.core.tolerance import optimal_by_wide_scale

NEW = "new"


@dataclass(frozen=True)
class Agenda:
    """`needed` has each run to make, with the reason. `kept` has the others, with their records."""

    selection: Selection
    needed: list[tuple[Run, str]]
    kept: list[tuple[Run, Record]]

    @property
    def runs(self) -> list[Run]:
        return [run for run, _ in self.needed]


def agenda_of(selection: Selection, records: Mapping[Key, Record]) -> Agenda:
    agenda, request = Agenda(selection, [], []), selection.request
    memory = selection.resources.known_memory
    for run in selection.plan.runs:
        if (record := records.get(run.key)) is None:
            agenda.needed.append((run, NEW))
        elif proof_loss(record, selection.folder):
            proving = replace(run, wants_proof=run.spec.method.proves)
            agenda.needed.append((proving, "whose proof is gone or damaged"))
        elif reason := why_again(run, record, memory, retry_errors=request.retry_errors):
            agenda.needed.append((run, reason))
        elif request.force:
            agenda.needed.append((run, "because of --force"))
        else:
            agenda.kept.append((run, record))
    return agenda


def why_again(run: Run, record: Record, memory_limit: float, *, retry_errors: bool) -> str | None:
    """Why a run must be made again, or None if its record stands."""
    if record.definition != run.definition:
        return "whose plugin or solver has changed"
    # A program that is not found now is no reason to give up what it once did.
    if run.program not in (None, record.program):
        return "whose program has been installed or changed"
    if record.labels not in (None, run.subject.labels) and record.source == run.subject.source:
        return "whose graph now names its vertices differently"
    if record.failed:
        return "that failed" if retry_errors else None
    if record.smallest_weight is None and optimal_by_wide_scale(record.fields()):
        return "that an older version took for optimal by too wide a tolerance"
    if record.status == "time_limit" and endless(run.time_limit) > endless(record.time_limit):
        return "that hit a shorter time limit"
    if record.status == "memory_limit" and memory_limit > endless(record.memory_limit):
        return "that hit a smaller memory limit"
    if run.wants_proof and record.status != "unsupported" and not record.proof_wanted:
        return "made without a proof"
    return None
