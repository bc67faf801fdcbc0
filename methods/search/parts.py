"""Hand part of an instance to another method, within the time of the run that needs it."""

import math
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from ksubgraph import Instance
from methods.runtime.context import Context
from methods.runtime.execution import execute
from methods.runtime.ledger import Event
from methods.runtime.spec import parse_spec


class PartResult(NamedTuple):
    """In terms of the part. Without a subset or a bound, the numbers are infinite.

    `proof` is a whole proof of the bound, for `ProofWriter.add`; the checker's `check_part` reads
    it. It is empty if none was asked for, or if the method declined the part.
    """

    subset: list[int] | None
    value: float
    bound: float
    nodes: int
    proof: bytes
    declined: str | None


def solve_part(
    part: Instance,
    context: Context,
    method: str = "sdp-lowrank",
    *,
    floor: float | None = None,
    seconds: float = math.inf,
    threads: int | None = None,
    on_subset: Callable[[list[int]], object] = lambda subset: None,
    on_bound: Callable[[float], object] = lambda bound: None,
) -> PartResult:
    """Run a SPEC on `part`, for at most `seconds` of what remains to `context`.

    The search ends once it has shown that no subset beats `floor` or its own best. The caller's
    warm-up must include that of `method`.
    """

    def pass_on(event: Event) -> None:
        if event.kind == "solution":
            on_subset(event.payload)
        elif event.kind in ("bound", "root_bound") and (bound := inner.ledger.bound) is not None:
            on_bound(bound)

    spec = parse_spec(method)
    with ExitStack() as stack:
        path = None
        if context.proof and spec.method.proves:
            path = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "part.proof"
        inner = Context(
            part,
            min(seconds, context.remaining),
            seed=context.seed,
            threads=threads or context.threads,
            proof=path,
            listener=pass_on,
            floor=floor,
            within=context,
        )
        ending, _, message = execute(spec, part, inner)
        ledger, declined = inner.ledger, ending == "unsupported"
        if ending == "error" or ledger.fault:
            raise RuntimeError(f"{method} failed on a part: {ledger.fault or message}")
        return PartResult(
            ledger.subset,
            -part.sense * math.inf if ledger.value is None else ledger.value,
            part.sense * math.inf if ledger.bound is None else ledger.bound,
            int(ledger.counters.get("nodes", 0)),
            path.read_bytes() if path and path.exists() and not declined else b"",
            message if declined else None,
        )
