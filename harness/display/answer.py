"""What `solve` shows: the question, and the answer."""

import json
import re
from collections.abc import Iterable

from harness.campaign.runs import Run
from harness.display.agreement import agreement, name_of, reference_of
from harness.display.alternatives import describe_alternatives
from harness.display.terminal import console, say
from harness.display.ticker import Ticker
from harness.execution.isolation.task import Watch
from harness.results.records import Record
from harness.units import duration, number, percent
from ksubgraph.core.phrases import counted
from ksubgraph.formats import GraphFile

LOG_LINES_SHOWN = 40
MEANINGS = {
    "optimal": "no subset is better",
    "finished": "the best that the method found, not proved optimal",
    "time_limit": "the best so far, not proved optimal; a longer time limit may do better",
}


class SolveDisplay(Ticker):
    def read(self, file: GraphFile) -> None:
        for line in file.describe().splitlines():
            say(self._console, line)

    def remarked(self, text: str) -> None:
        say(self._console, text)

    cautioned = remarked

    def submitted(self, run: Run, watch: Watch) -> None:
        say(self._console, describe_question(run))
        super().submitted(run, watch)


def describe_question(run: Run, *, several: bool = False) -> str:
    subject = run.subject
    goal = "lightest" if subject.minimize else "heaviest"
    size = (
        f"{'at most ' * subject.at_most}{subject.k:,} {'vertex' if subject.k == 1 else 'vertices'}"
    )
    if several:
        size = f"{'at most ' * subject.at_most}k vertices"
    if constraints := subject.question.constraints_in_words:
        size += f", with {constraints}"
    limit = "no time limit" if run.time_limit is None else f"up to {duration(run.time_limit)}"
    limit += " for each k" * several
    how = f"{run.spec.text}, {counted(run.threads, 'thread')}, {limit}"
    sought = f"{subject.top} {goal} subgraphs" if (subject.top or 1) > 1 else f"{goal} subgraph"
    return f"Looking for the {sought} of {size} ({how})"


def show_answer(record: Record, *, interrupted: bool) -> None:
    lines = describe_answer(record, interrupted=interrupted)
    out, width = console(), max(map(len, lines))
    for name, text in lines.items():
        say(out, f"{name:<{width}}  {text}")


def describe_answer(record: Record, *, interrupted: bool) -> dict[str, str]:
    """Each line's text, by its heading."""
    lines = {"status": _describe_status(record, interrupted)}
    if record.value is not None:
        lines["value"] = number(record.value)
    if record.bound is not None:
        gap = f" (gap {percent(record.gap)})" if record.gap and record.status != "optimal" else ""
        lines["bound"] = number(record.bound) + gap
    if record.root and record.root_bound is not None:
        lines["root bound"] = number(record.root_bound)
    if record.vertices is not None:
        lines["vertices"] = name_vertices(record.vertices)
    lines |= _describe_shape(record)
    credits = {"subset": record.subset_by, "bound": record.bound_by}
    if named := [f"{what} by {method}" for what, method in credits.items() if method]:
        lines["found"] = ", ".join(named)
    listed = [(one["value"], one["vertices"]) for one in record.alternatives or ()]
    lines |= describe_alternatives(
        listed, record.unlisted_bound, bool(record.all_listed), name_vertices
    )
    nodes = "" if record.nodes is None else f", {counted(record.nodes, 'node')}"
    lines["time"] = duration(record.seconds) + nodes
    if record.value is not None and (reference := reference_of(record)):
        verdict = agreement(record, reference).replace("short of", "falls short of")
        known = f"{name_of(reference)}, {number(reference.value)}"
        lines["reference"] = f"this {verdict} {known} ({reference.credit})"
    if record.proof:
        lines["proof"] = f"{record.proof} ({'checked' if record.verified else 'FAILED'})"
    return lines


def _describe_shape(record: Record) -> dict[str, str]:
    lines = {}
    # Where every pair is an edge, there is always one piece.
    if record.pieces and record.density < 100:
        apart = f"{record.pieces:,}, with no edge between them"
        lines["pieces"] = "1 (connected)" if record.pieces == 1 else apart
    if record.mean_distance is not None:
        lines["distance"] = f"{record.mean_distance:.6g} on average"
    if record.closest_pair:
        pair = " and ".join(map(_label, record.closest_pair))
        lines["closest"] = f"{pair}, {record.closest_distance:.6g} apart"
    return lines


def _describe_status(record: Record, interrupted: bool) -> str:
    status, value, bound = record.status, record.value, record.bound
    if interrupted and status != "optimal":
        return f"interrupted ({'no subset was found yet' if value is None else 'the best so far'})"
    explained = status == "finished" and record.message
    if status not in MEANINGS or record.verified is False or explained:
        return f"{status} ({record.message})"
    if value is None:
        return f"{status} (no subset was found)"
    if (
        record.top
        and status != "optimal"
        and bound is not None
        and not record.tolerance.beats(bound, value)
    ):
        return f"{status} (no subset is better than the first, but the list is not proved)"
    if (
        status == "optimal"
        and bound is not None
        and (doubt := record.tolerance.doubt(value, bound))
    ):
        return f"optimal (no subset is better by more than {doubt:.2g})"
    return f"{status} ({MEANINGS[status]})"


def show_log(record: Record, log: bytes) -> None:
    """What a user's own method prints is meant to be seen, as is the end of one that failed."""
    shown = record.failed or record.definition
    lines = log.decode(errors="replace").expandtabs().splitlines() if shown else []
    where = console(stderr=True)
    if len(lines) > LOG_LINES_SHOWN:
        say(where, f"The last {LOG_LINES_SHOWN} lines of the method's output:")
    for line in lines[-LOG_LINES_SHOWN:]:
        say(where, line, "dim")


def name_vertices(labels: Iterable[object]) -> str:
    return " ".join(map(_label, labels)) or "(none)"


def _label(label: object) -> str:
    """Quoted where it would not otherwise read as one word."""
    text = str(label)
    return text if re.fullmatch(r'[^\s"]+', text) else json.dumps(text, ensure_ascii=False)
