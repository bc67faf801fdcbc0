"""The record of a run, field by field as docs/records.md describes it."""

from __future__ import annotations

import gzip
import hashlib
import json
import re
import reprlib
import sys
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Annotated, Any, Literal, NamedTuple, TypedDict

from msgspec import Meta, Struct, ValidationError, convert, structs

from ksubgraph.core.errors import InputError
from ksubgraph.core.question import MOST_LISTED, Question
from ksubgraph.core.statuses import FAILED, Status
from ksubgraph.core.tolerance import Tolerance

# A record is of format 2 only if a script for format 1 would take it for a plain question.
FORMATS = (1, 2)

# A whole number stays whole. The limits are those of a frame's columns, and refuse NaN too.
_WHOLE, _REAL = 2**63 - 1, sys.float_info.max
Count = Annotated[int, Meta(ge=0, le=_WHOLE)]
Positive = Annotated[int, Meta(ge=1, le=_WHOLE)]
Real = Annotated[float, Meta(ge=-_REAL, le=_REAL)]
Number = int | Real
Amount = Count | Annotated[float, Meta(ge=0, le=_REAL)]


class Key(NamedTuple):
    """What makes two runs the same run."""

    graph: str
    question: Question
    spec: str
    seed: int
    threads: int

    @property
    def digest(self) -> str:
        """It is in the names of stored logs and proofs, so it must never change."""
        parts = self.graph, *self.question.key, self.spec, self.seed, self.threads
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:10]


class Constraints(Struct, frozen=True):
    """Those of a `Question`, by vertex number, with some labels as text for whoever reads them."""

    require: tuple[Count, ...] = ()
    forbid: tuple[Count, ...] = ()
    apart: tuple[tuple[Count, Count], ...] = ()
    groups: tuple[tuple[Count, ...], ...] = ()
    per_group: tuple[Any, ...] = ()
    group_names: tuple[str, ...] = ()
    require_labels: tuple[str, ...] = ()
    forbid_labels: tuple[str, ...] = ()


class Listed(TypedDict):
    value: Number
    vertices: list[Any]


def question_fields(question: Question, labels: Sequence[object]) -> dict[str, Any]:
    """What a `Subject` holds of a question."""
    fields = question.fields()
    if question.constrained:
        fields["constraints"] = Constraints(
            **fields["constraints"],
            require_labels=tuple(str(labels[vertex]) for vertex in question.require),
            forbid_labels=tuple(str(labels[vertex]) for vertex in question.forbid),
        )
    return fields


class Subject(Struct, frozen=True, kw_only=True):
    """What a record says about its instance. It holds no weights, so a plan can hold many."""

    instance: str
    n: Count
    k: Count
    density: Amount
    weights: Literal["0-1", "weighted", "signed"] | None = None
    edges: Count | None = None
    graph: str
    labels: str | None = None
    source: str | None = None
    at_most: bool
    minimize: bool
    constraints: Constraints | None = None
    top: Annotated[int, Meta(ge=1, le=MOST_LISTED)] | None = None
    largest_weight: Amount
    smallest_weight: Amount | None = None
    granularity: Count

    @property
    def question(self) -> Question:
        return Question.from_fields({**structs.asdict(self), "constraints": self._constraints()})

    def _constraints(self) -> dict[str, Any] | None:
        stated = structs.asdict(self.constraints) if self.constraints else {}
        return {name: value for name, value in stated.items() if value} or None


class Record(Subject, frozen=True, kw_only=True):
    """Older records lack some fields. `others` keeps those that this version does not know."""

    suite: str | None = None
    method: str | None = None
    spec: str
    family: str | None = None
    kind: Literal["exact", "bounding", "heuristic"] | None = None
    root: bool | None = None
    definition: str | None = None
    program: str | None = None
    seed: Count
    time_limit: Positive | Annotated[float, Meta(gt=0, le=_REAL)] | None = None
    memory_limit: Amount | None = None
    threads: Positive
    status: Status
    value: Number | None = None
    bound: Number | None = None
    root_bound: Number | None = None
    gap: Amount | None = None
    seconds: Amount
    cpu_seconds: Amount | None = None
    peak_memory: Amount | None = None
    nodes: Count | None = None
    counters: dict[str, Number] | None = None
    message: str | None = None
    subset_by: str | None = None
    bound_by: str | None = None
    vertices: list[Any] | None = None
    alternatives: list[Listed] | None = None
    unlisted_bound: Number | None = None
    all_listed: bool | None = None
    pieces: Count | None = None
    mean_distance: Amount | None = None
    closest_pair: list[Any] | None = None
    closest_distance: Amount | None = None
    trace: list[tuple[Amount, Number | None, Number | None]] | None = None
    log: str | None = None
    proof_wanted: bool | None = None
    proof: str | None = None
    proof_hash: str | None = None
    verified: bool | None = None
    finished_at: str | None = None
    command: list[str] | None = None
    pinned: list[Count] | None = None
    machine: dict[str, Any] | None = None
    versions: dict[str, Any] | None = None
    others: dict[str, Any] = {}

    @classmethod
    def from_fields(cls, stored: dict[str, Any]) -> Record:
        """Raises `Impossible` unless some run could have left this record."""
        others = {name: value for name, value in stored.items() if name not in _KNOWN}
        try:
            record = convert({**stored, "others": others}, cls)
        except ValidationError as error:
            named = re.search(r"(?:at `\$\.|required field `)(\w+)", str(error))
            raise Impossible(named[1] if named else "field", stored) from None
        except UnicodeEncodeError as error:  # half a character, where one of a few words belongs
            field = next((name for name in stored if stored[name] == error.object), "field")
            raise Impossible(field, stored) from None
        if inconsistent := record._inconsistent_field():
            raise Impossible(inconsistent, stored)
        return record

    def fields(self) -> dict[str, Any]:
        """As it is stored."""
        fields = {"format": 1, **structs.asdict(self), **self.others}
        if constraints := self._constraints():
            fields.update(format=2, constraints=constraints)
        else:
            del fields["constraints"]
        if self.top:
            fields["format"] = 2
        else:
            for name in ("top", "alternatives", "unlisted_bound", "all_listed"):
                del fields[name]
        if "others" not in self.others:
            del fields["others"]
        return fields

    def encode(self) -> str:
        """One line of strict JSON. A label that JSON has no type for is written as text."""
        return json.dumps(self.fields(), allow_nan=False, separators=(",", ":"), default=_plain)

    @property
    def key(self) -> Key:
        return Key(self.graph, self.question, self.spec, self.seed, self.threads)

    @property
    def tolerance(self) -> Tolerance:
        return Tolerance.from_fields(structs.asdict(self))

    @property
    def failed(self) -> bool:
        return self.status in FAILED or self.verified is False

    def _inconsistent_field(self) -> str | None:
        """Whether its claims are true is for the cross-check to say."""
        possible = {
            "k": self.k <= self.n,
            "constraints": self.constraints is None or self._has_possible_constraints(),
            "alternatives": len(self.alternatives or ()) <= (self.top or 0)
            and all(abs(one["value"]) <= _REAL for one in self.alternatives or ()),
            "unlisted_bound": abs(self.unlisted_bound or 0) <= _REAL,
            "density": self.density <= 100,
            "smallest_weight": (self.smallest_weight or 0) <= self.largest_weight,
            "value": self.vertices is None if self.value is None else abs(self.value) <= _REAL,
            "bound": abs(self.bound or 0) <= _REAL,
            "finished_at": self.finished_at is None or _is_date(self.finished_at),
        }
        return next((field for field, holds in possible.items() if not holds), None)

    def _has_possible_constraints(self) -> bool:
        try:
            return self.question.last_vertex < self.n
        except (InputError, TypeError):
            return False


_KNOWN = {"format", *Record.__struct_fields__} - {"others"}


class Impossible(ValueError):
    """Its message goes on from "the record"."""

    def __init__(self, field: str, stored: dict[str, Any]) -> None:
        found = "missing" if stored.get(field) is None else reprlib.repr(stored[field])
        super().__init__(f"has no valid {field!r} (it is {found})")


def packed(records: Iterable[Record]) -> bytes:
    """Without a date, the same records give the same bytes."""
    return gzip.compress("".join(record.encode() + "\n" for record in records).encode(), mtime=0)


def labels_hash(labels: Sequence[object]) -> str:
    """The weights' own hash leaves the labels out, yet a record's subset is written in them."""
    text = "\0".join(map(str, labels))
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:16]


def _is_date(text: str) -> bool:
    try:
        return bool(datetime.fromisoformat(text))
    except ValueError:
        return False


def _plain(label: Any) -> Any:
    return label.item() if hasattr(label, "item") else str(label)
