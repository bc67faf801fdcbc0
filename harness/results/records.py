"""A run as it is planned, and the record of it that is stored."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.execution.extensions import Extensions
from harness.execution.isolation.task import Outcome, Task
from harness.results.store import FORMAT, Identity, Record
from ksubgraph import Graph, Instance
from ksubgraph.core.statuses import FAILED
from methods.runtime.spec import Spec

# A command that names thousands of files would make each of thousands of records as long.
MOST_ARGUMENTS_KEPT = 200
# File systems allow a name 255 bytes.
LONGEST_PART_OF_NAME = 80
# Times are kept to the microsecond.
DIGITS = 6


@dataclass(frozen=True)
class Subject:
    """What a record says about its instance. It holds no graph, so a plan can hold many."""

    instance: str
    n: int
    k: int
    density: float
    weights: str
    edges: int
    graph: str
    labels: str
    source: str
    at_most: bool
    minimize: bool
    largest_weight: float
    granularity: int

    @classmethod
    def of(
        cls, instance: Instance, name: str, source: str, density: float | None = None
    ) -> "Subject":
        graph = instance.graph
        return cls(
            instance=name,
            n=graph.n,
            k=instance.k,
            density=graph.density if density is None else density,
            weights=graph.weight_family,
            edges=graph.edge_count,
            graph=graph.hash,
            labels=labels_hash(graph),
            source=source,
            at_most=instance.at_most,
            minimize=instance.minimize,
            largest_weight=graph.largest_weight,
            granularity=graph.granularity,
        )

    @property
    def question(self) -> tuple[str, int, bool, bool]:
        """The same for instances that differ in nothing but their names."""
        return self.graph, self.k, self.at_most, self.minimize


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

    @property
    def identity(self) -> Identity:
        return *self.subject.question, self.spec.canonical, self.seed, self.threads

    @property
    def file_name(self) -> str:
        """Readable, safe in any file system and shell, and different for each run."""
        words = (self.subject.instance, self.spec.canonical)
        safe = [re.sub(r"\W+", "_", word, flags=re.ASCII)[:LONGEST_PART_OF_NAME] for word in words]
        digest = hashlib.sha256(repr(self.identity).encode()).hexdigest()[:10]
        return "-".join([*safe, str(self.seed), digest])

    def task(
        self,
        instance: Instance,
        extensions: Extensions,
        memory_limit: int | None,
        proof: Path | None,
    ) -> Task:
        """What a worker is sent, with the settings that the record will state."""
        return Task(
            instance,
            self.spec.text,
            seed=self.seed,
            threads=self.threads,
            time_limit=self.time_limit,
            memory_limit=memory_limit,
            extensions=extensions,
            proof=proof,
        )


def make_record(
    run: Run,
    outcome: Outcome,
    *,
    command: Sequence[str],
    suite: str | None = None,
    log: str | None = None,
    proof: str | None = None,
) -> Record:
    result, method = outcome.result, run.spec.method
    return {
        "format": FORMAT,
        **vars(run.subject),
        "suite": suite,
        "method": run.spec.text,
        "spec": run.spec.canonical,
        "family": method.family,
        "kind": method.kind,
        "root": run.spec.root_only,
        "definition": run.definition,
        "program": run.program,
        "seed": run.seed,
        "time_limit": run.time_limit,
        "memory_limit": outcome.memory_limit,
        "threads": run.threads,
        "status": result.status,
        "value": result.value,
        "bound": result.bound,
        "root_bound": result.root_bound,
        "gap": result.gap,
        "seconds": round(result.seconds, DIGITS),
        "cpu_seconds": None if outcome.cpu_seconds is None else round(outcome.cpu_seconds, DIGITS),
        "peak_memory": outcome.peak_memory,
        "nodes": result.nodes,
        "counters": result.counters,
        "message": result.message,
        "vertices": result.vertices,
        "trace": [[round(seconds, DIGITS), value, bound] for seconds, value, bound in result.trace],
        "log": log,
        "proof_wanted": run.wants_proof,
        "proof": proof,
        "verified": outcome.verified,
        "finished_at": outcome.finished_at,
        "command": _abridged(command),
        "pinned": outcome.pinned,
        "machine": outcome.machine,
        "versions": outcome.versions,
    }


def labels_hash(graph: Graph) -> str:
    """The graph's own hash leaves the labels out, yet a record's subset is written in them."""
    text = "\0".join(map(str, graph.labels))
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:16]


def has_failed(record: Record) -> bool:
    return record["status"] in FAILED or record.get("verified") is False


def _abridged(command: Sequence[str]) -> list[str]:
    if len(command) <= MOST_ARGUMENTS_KEPT:
        return list(command)
    half = MOST_ARGUMENTS_KEPT // 2
    return [*command[:half], "...", *command[-half:]]
