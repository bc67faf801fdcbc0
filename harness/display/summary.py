"""The end of a campaign: a row for each method, and where to look if a run failed.

It only counts records. What they prove is for the cross-check, which follows it, to say.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from harness.campaign.plan import Plan
from harness.display.agreement import agreement, reference_of
from harness.display.terminal import console, duration, say, table
from harness.results.records import has_failed
from harness.results.store import Identity, Record
from ksubgraph.core.phrases import counted
from ksubgraph.core.statuses import STATUSES

MOST_LOGS_LISTED = 5


def show_summary(plan: Plan, stored: Mapping[Identity, Record], folder: Path) -> list[Record]:
    """Summarise those of the plan's runs that have records, and return the records."""
    by_method: dict[str, list[Record]] = {spec.text: [] for spec, _ in plan.limits}
    for run in plan.runs:
        record = stored.get(run.identity)
        if record and record.get("definition") == run.definition:
            by_method[run.spec.text].append(record)
    records = [record for own in by_method.values() for record in own]
    if not records:
        return records
    statuses = [s for s in STATUSES if s == "optimal" or any(r["status"] == s for r in records)]
    rows = [_row(name, own, statuses) for name, own in by_method.items() if own]
    headers = [header for header in rows[0] if any(row[header] for row in rows)]
    out = console()
    out.print()
    out.print(table(headers, ([row[header] or "-" for header in headers] for row in rows), words=1))
    out.print()
    for line in _logs([record for record in records if has_failed(record)], folder):
        say(out, line, "red")
    return records


def _row(name: str, records: list[Record], statuses: Sequence[str]) -> dict[str, str]:
    """The cells by their headers. A column whose cells are all empty is not shown."""
    counts = Counter(record["status"] for record in records)
    # A run that stops at the root does not look for the best subset, so it cannot miss it.
    searches = (r for r in records if r["status"] != "unsupported" and not r.get("root"))
    equal = [
        agreement(record, reference) == "equals"
        for record in searches
        if (reference := reference_of(record))
    ]
    checked = [record["verified"] is True for record in records if record.get("proof_wanted")]
    return {
        "method": name,
        "runs": f"{len(records):,}",
        **{status: f"{counts[status]:,}" if counts[status] else "-" for status in statuses},
        "= reference": _share(equal),
        "proof checked": _share(checked),
        "total time": duration(sum(record["seconds"] for record in records)),
    }


def _share(flags: Sequence[bool]) -> str:
    return f"{sum(flags):,} of {len(flags):,}" if flags else ""


def _logs(failed: list[Record], folder: Path) -> Iterator[str]:
    if not failed:
        return
    logs = [record["log"] for record in failed if record["log"]]
    yield f"--retry-errors would make {counted(len(failed), 'failed run')} again." + (
        " Logs:" if logs else ""
    )
    yield from (f"  {folder / log}" for log in logs[:MOST_LOGS_LISTED])
    if len(logs) > MOST_LOGS_LISTED:
        yield f"  and {len(logs) - MOST_LOGS_LISTED:,} more"
