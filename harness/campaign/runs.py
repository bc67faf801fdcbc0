"""A run as it is planned: what its worker is sent, and the record that is made of its outcome."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from msgspec import structs

from generators import Case
from harness.execution.extensions import Extensions
from harness.execution.isolation.task import Outcome, Task
from harness.results.records import Key, Listed, Record, Subject, labels_hash, question_fields
from ksubgraph import Instance
from methods.runtime.spec import Spec

# A command that names thousands of files would make each of thousands of records as long.
MOST_ARGUMENTS_KEPT = 200
# File systems allow a name 255 bytes.
LONGEST_PART_OF_NAME = 80
# Times are kept to the microsecond.
DIGITS = 6


def subject_of(case: Case) -> Subject:
    weights = case.instance().weights
    family: Any = weights.weight_family
    return Subject(
        instance=case.name,
        source=case.source,
        n=weights.n,
        density=weights.density if case.density is None else case.density,
        weights=family,
        edges=weights.edge_count,
        graph=weights.hash,
        labels=labels_hash(weights.labels),
        largest_weight=weights.largest_weight,
        smallest_weight=weights.smallest_weight,
        granularity=weights.granularity,
        **question_fields(case.question, weights.labels),
    )


@dataclass(frozen=True)
class Run:
    """`definition` and `program` are the method's hashes, from `harness.execution.extensions`."""

    subject: Subject
    spec: Spec
    seed: int
    threads: int
    time_limit: float | None
    definition: str | None = None
    wants_proof: bool = False
    program: str | None = None

    @cached_property
    def key(self) -> Key:
        subject = self.subject
        return Key(subject.graph, subject.question, self.spec.canonical, self.seed, self.threads)

    @property
    def file_name(self) -> str:
        """Readable, safe in any file system and shell, and different for each run."""
        words = (self.subject.instance, self.spec.canonical)
        safe = [re.sub(r"\W+", "_", word, flags=re.ASCII)[:LONGEST_PART_OF_NAME] for word in words]
        return "-".join([*safe, str(self.seed), self.key.digest])

    def task(
        self,
        instance: Instance,
        extensions: Extensions,
        memory_limit: int | None,
        proof: Path | None,
    ) -> Task:
        """What a worker is sent, with the settings that the record will state."""
        limits = self.time_limit, memory_limit
        return Task(instance, self.spec.text, self.seed, self.threads, *limits, extensions, proof)

    def record(self, outcome: Outcome, command: Sequence[str], **more: Any) -> Record:
        """`more` holds the suite, and what is known of the log and the proof."""
        result, method, cpu = outcome.result, self.spec.method, outcome.cpu_seconds
        listed = [
            Listed(value=one.value, vertices=one.vertices) for one in result.alternatives or ()
        ]
        return Record(
            **structs.asdict(self.subject),
            method=self.spec.text,
            spec=self.spec.canonical,
            family=method.family,
            kind=method.kind,
            root=self.spec.root_only,
            definition=self.definition,
            program=self.program,
            seed=self.seed,
            time_limit=self.time_limit,
            memory_limit=outcome.memory_limit,
            threads=self.threads,
            status=result.status,
            value=result.value,
            bound=result.bound,
            root_bound=result.root_bound,
            gap=result.gap,
            seconds=_time(result.seconds),
            cpu_seconds=None if cpu is None else _time(cpu),
            peak_memory=outcome.peak_memory,
            # Some solvers say -1, or 1e20, for a count that they do not know.
            nodes=result.nodes if 0 <= (result.nodes or 0) < 2**63 else None,
            counters=result.counters,
            message=result.message,
            subset_by=result.subset_by,
            bound_by=result.bound_by,
            vertices=result.vertices,
            alternatives=listed if self.subject.top else None,
            unlisted_bound=result.unlisted_bound,
            all_listed=result.all_listed,
            trace=[(_time(seconds), value, bound) for seconds, value, bound in result.trace],
            proof_wanted=self.wants_proof,
            verified=outcome.verified,
            finished_at=outcome.finished_at,
            command=_abridged(command),
            pinned=outcome.pinned,
            machine=outcome.machine,
            versions=outcome.versions,
            **more,
        )


def _time(seconds: float) -> float:
    return max(0.0, round(seconds, DIGITS))


def _abridged(command: Sequence[str]) -> list[str]:
    if len(command) <= MOST_ARGUMENTS_KEPT:
        return list(command)
    half = MOST_ARGUMENTS_KEPT // 2
    return [*command[:half], "...", *command[-half:]]
