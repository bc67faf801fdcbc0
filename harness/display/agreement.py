"""How a record stands to the reference value of its instance."""

from typing import Literal

from generators import Reference, find_reference
from harness.results.store import Record
from ksubgraph.core.tolerance import Tolerance

Agreement = Literal["equals", "short of", "improves on", "contradicts"]


def reference_of(record: Record) -> Reference | None:
    problem = record["graph"], record["k"], record["at_most"], record["minimize"]
    return find_reference(*problem, source=record.get("source") or "")


def agreement(record: Record, reference: Reference) -> Agreement:
    beats = Tolerance.from_fields(record).beats
    value, bound = record["value"], record["bound"]
    if bound is not None and beats(reference.value, bound):
        return "contradicts"
    if value is None or beats(reference.value, value):
        return "short of"
    if beats(value, reference.value):
        return "contradicts" if reference.proven else "improves on"
    return "equals"


def name_of(reference: Reference) -> str:
    return "the known optimum" if reference.proven else "the best known value"
