"""How a record stands to the reference value of its instance."""

from typing import Literal

from generators.references import Reference, reference_for, strongest
from harness.results.kept_references import Kept
from harness.results.records import Record

Agreement = Literal["equals", "short of", "improves on", "contradicts"]


def reference_of(record: Record, own: Kept | None = None) -> Reference | None:
    shipped = reference_for(record.graph, record.question, record.source or "")
    given = own.get((record.graph, record.question)) if own else None
    given = given and given.beside(record.value, record.bound, record.question.sense)
    return strongest([shipped, given], record.question)


def agreement(record: Record, reference: Reference) -> Agreement:
    beats = record.tolerance.beats
    value, bound = record.value, record.bound
    if bound is not None and beats(reference.value, bound):
        return "contradicts"
    if value is None or beats(reference.value, value):
        return "short of"
    if beats(value, reference.value):
        return "contradicts" if reference.proven else "improves on"
    return "equals"


def name_of(reference: Reference) -> str:
    return "the known optimum" if reference.proven else "the best known value"
