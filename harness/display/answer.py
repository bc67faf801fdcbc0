"""What `solve` shows: the question, and the answer."""

import json
import re
from collections.abc import Iterable

from harness.display.agreement import agreement, name_of, reference_of
from harness.display.terminal import console, duration, number, percent, say
from harness.results.records import Run
from harness.results.store import Record
from ksubgraph.core.phrases import counted
from ksubgraph.core.tolerance import Tolerance

LOG_LINES_SHOWN = 40
MEANINGS = {
    "optimal": "no subset is better",
    "finished": "the best that the method found, not proved optimal",
    "time_limit": "the best so far, not proved optimal; a longer --time-limit may do better",
}


def describe_question(run: Run) -> str:
    subject = run.subject
    goal = "lightest" if subject.minimize else "heaviest"
    size = (
        f"{'at most ' * subject.at_most}{subject.k:,} {'vertex' if subject.k == 1 else 'vertices'}"
    )
    limit = "no time limit" if run.time_limit is None else f"up to {duration(run.time_limit)}"
    how = f"{run.spec.text}, {counted(run.threads, 'thread')}, {limit}"
    return f"Looking for the {goal} subgraph of {size} ({how})"


def show_answer(record: Record, *, interrupted: bool) -> None:
    status, value = record["status"], record["value"]
    meaning = MEANINGS.get(status) if value is not None else "no subset was found"
    if interrupted and status != "optimal":
        status = "interrupted"
        meaning = "no subset was found yet" if value is None else "the best so far"
    elif status not in MEANINGS or record["verified"] is False:
        meaning = record["message"]
    elif status == "optimal":
        tolerance = Tolerance.from_fields(record)
        if doubt := tolerance.doubt(value, record["bound"]):
            meaning = f"no subset is better by more than {doubt:.2g}"
    lines = {"status": f"{status} ({meaning})"}
    if value is not None:
        lines["value"] = number(value)
    if record["bound"] is not None:
        gap = f" (gap {percent(record['gap'])})" if record["gap"] and status != "optimal" else ""
        lines["bound"] = number(record["bound"]) + gap
    if record["root"] and record["root_bound"] is not None:
        lines["root bound"] = number(record["root_bound"])
    if value is not None:
        lines["vertices"] = name_vertices(record["vertices"])
    nodes = "" if record["nodes"] is None else f", {counted(record['nodes'], 'node')}"
    lines["time"] = duration(record["seconds"]) + nodes
    if value is not None and (reference := reference_of(record)):
        verdict = agreement(record, reference).replace("short of", "falls short of")
        known = f"{name_of(reference)}, {number(reference.value)}"
        lines["reference"] = f"this {verdict} {known} ({reference.credit})"
    if record["proof"]:
        lines["proof"] = f"{record['proof']} ({'checked' if record['verified'] else 'FAILED'})"
    out, width = console(), max(map(len, lines))
    for name, text in lines.items():
        say(out, f"{name:<{width}}  {text}")


def show_log(log: bytes) -> None:
    lines = log.decode(errors="replace").expandtabs().splitlines()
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
