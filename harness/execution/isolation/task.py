"""What a supervisor is given, what can be seen of it meanwhile, and what it gives back."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

from harness.execution.extensions import Extensions
from harness.execution.machine import describe_machine
from harness.execution.versions import describe_versions
from ksubgraph import Instance
from methods.runtime.carrying import Smaller
from methods.runtime.ledger import Ledger, Result

# Far beyond any compilation on a busy machine, yet a stuck import cannot hold up a campaign.
WARM_UP_LIMIT = 600.0
# Seconds that a run has after its limit to hand in its best.
GRACE = 2.0

Phase = Literal["waiting", "sent", "starting", "compiling", "running", "verifying"]


@dataclass(frozen=True)
class Task:
    """All that one run needs, so that it can be made on any machine. None means no limit."""

    instance: Instance
    spec: str
    seed: int = 0
    threads: int = 1
    time_limit: float | None = None
    memory_limit: int | None = None
    extensions: Extensions = field(default_factory=Extensions)
    proof: Path | None = None
    warm_up_limit: float = WARM_UP_LIMIT
    checkpoint: Path | None = None
    scheduler: str | None = None
    smaller: Smaller | None = None


@dataclass
class Watch:
    """A run in progress. The supervisor writes here, and any thread may read."""

    cancelled: Callable[[], bool] = lambda: False
    phase: Phase = "waiting"
    # The phase in which numba began to compile, if it did.
    compiled: Phase | None = None
    started: float | None = None
    # What the clock shows while the method has stopped it.
    paused_at: float | None = None
    ledger: Ledger | None = None

    @property
    def elapsed(self) -> float:
        if self.paused_at is not None:
            return self.paused_at
        return 0.0 if self.started is None else time.monotonic() - self.started


@dataclass(frozen=True)
class Outcome:
    """`verified` is None unless the task's proof file was written and checked."""

    result: Result
    cpu_seconds: float | None = None
    peak_memory: int | None = None
    memory_limit: int | None = None
    pinned: list[int] | None = None
    log: bytes = b""
    verified: bool | None = None
    cancelled: bool = False
    machine: dict[str, Any] = field(default_factory=describe_machine)
    versions: dict[str, Any] = field(default_factory=describe_versions)
    finished_at: str = field(
        default_factory=lambda: datetime.now(UTC).isoformat(timespec="milliseconds")
    )
