"""The end of a campaign: a row for each method, and where to look if a run failed.

It only counts records. What they prove is for the cross-check, which follows it, to say.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from harness.campaign.selection import Selection
from harness.display.agreement import agreement, reference_of
from harness.display.terminal import console, say, table
from harness.results.kept_references import Kept
from harness.results.records import Record
from harness.units import duration
from ksubgraph.core.phrases import counted
from ksubgraph.core.statuses import STATUSES

MOST_LOGS_LISTED = 5


def show_summary(selection: Selection, records: Sequence[Record]) -> None:
    if not records:
        return
    names = {spec.canonical: spec.text for spec, _ in selection.plan.limits}
    by_method: dict[str, list[Record]] = {name: [] for name in names.values()}
    for record in records:
        by_method[names[record.spec]].append(record)
    statuses = [s for s in STATUSES if s == "optimal" or any(r.status == s for r in records)]
    known = selection.known_values()
    rows = [_row(name, own, statuses, known) for name, own in by_method.items() if own]
    headers = [header for header in rows[0] if any(row[header] for row in rows)]
    out = console()
    out.print()
    out.print(table(headers, ([row[header] or "-" for header in headers] for row in rows), words=1))
    out.print()
    for line in _logs([record for record in records if record.failed], selection.folder):
        say(out, line, "red")


def _row(name: str, records: list[Record], statuses: Sequence[str], known: Kept) -> dict[str, str]:
    """The cells by their headers. A column whose cells are all empty is not shown."""
    counts: Counter[str] = Counter(record.status for record in records)
    # A run that stops at the root does not look for the best subset, so it cannot miss it.
    searches = (r for r in records if r.status != "unsupported" and not r.root)
    equal = [
        agreement(record, reference) == "equals"
        for record in searches
        if (reference := reference_of(record, known))
    ]
    checked = [record.verified is True for record in records if record.proof_wanted]
    return {
        "method": name,
        "runs": f"{len(records):,}",
        **{status: f"{counts[status]:,}" if counts[status] else "-" for status in statuses},
        "= reference": _share(equal),
        "proof checked": _share(checked),
        "total time": duration(sum(record.seconds for record in records)),
    }


def _share(flags: Sequence[bool]) -> str:
    return f"{sum(flags):,} of {len(flags):,}" if flags else ""


def _logs(failed: list[Record], folder: Path) -> Iterator[str]:
    if not failed:
        return
    logs = [record.log for record in failed if record.log]
    yield f"--retry-errors would make {counted(len(failed), 'failed run')} again." + (
        " Logs:" if logs else ""
    )
    yield from (f"  {folder / log}" for log in logs[:MOST_LOGS_LISTED])
    if len(logs) > MOST_LOGS_LISTED:
        yield f"  and {len(logs) - MOST_LOGS_LISTED:,} more"
