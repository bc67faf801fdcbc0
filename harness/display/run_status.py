"""How a run stands, in a few words: while it is made, and when it has ended."""

from harness.display.agreement import agreement, name_of, reference_of
from harness.execution.isolation.task import Watch
from harness.results.kept_references import Kept
from harness.results.records import Record
from harness.units import duration, number, percent

COMPILING = "Compiling {} (once: it is cached for next time, and is not on the clock)"
COMPILING_ON_THE_CLOCK = "{} is compiling on the clock: give it a warm-up"
PHASES = {
    "sent": "on the cluster",
    "starting": "warming up",
    "compiling": "compiling",
    "verifying": "checking the proof",
}


def compiling_notice(name: str, watch: Watch) -> str:
    return (COMPILING_ON_THE_CLOCK if watch.compiled == "running" else COMPILING).format(name)


def describe_watch(watch: Watch) -> str:
    if watch.phase != "running" or watch.ledger is None:
        return PHASES.get(watch.phase, watch.phase)
    return f"{watch.elapsed:.0f} s  {describe_standing(watch)}".rstrip()


def describe_standing(watch: Watch) -> str:
    """The value and the bound so far, and whether a cluster's search has nobody to do it."""
    if (ledger := watch.ledger) is None:
        return ""
    value, bound = ledger.value, ledger.bound
    gap = None if value is None or bound is None else ledger.tolerance.gap(value, bound)
    waiting = "  waiting for workers" * (ledger.counters.get("workers_present") == 0)
    return _figures(value, bound, gap) + waiting


def describe_result(record: Record, own: Kept | None = None) -> tuple[str, str]:
    """A finished run in a few words, and the style to show them in."""
    status, reference = record.status, reference_of(record, own)
    if status == "unsupported":
        return f"{status}: {record.message}", "dim"
    bound, gap = (None, None) if status == "optimal" else (record.bound, record.gap)
    parts = [
        f"{status:<10} {duration(record.seconds):>8}",
        _figures(record.value, bound, gap),
    ]
    style = "green" if status == "optimal" else ""
    if reference and record.value is not None:
        verdict = agreement(record, reference)
        if verdict == "equals":
            parts.append("= reference")
        elif verdict == "short of":
            parts.append(f"(reference {number(reference.value)})")
        else:
            parts.append(f"{verdict.upper()} {name_of(reference)}, {number(reference.value)}")
            style = "bold red" if verdict == "contradicts" else "bold"
    if record.verified:
        parts.append("proof checked")
    if record.failed:
        parts.append(record.message or "")
        style = "red"
    return "  ".join(filter(None, parts)), style


def _figures(value: float | None, bound: float | None, gap: float | None) -> str:
    named = (("value", value, number), ("bound", bound, number), ("gap", gap, percent))
    return "  ".join(f"{name} {show(x)}" for name, x, show in named if x is not None)
