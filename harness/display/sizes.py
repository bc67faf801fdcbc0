"""What `solve` shows for several sizes: a line as each ends, and then a table."""

from collections.abc import Iterator, Sequence
from typing import Any

from harness.campaign.runs import Run
from harness.display.answer import SolveDisplay, describe_question, name_vertices
from harness.display.terminal import console, say, table
from harness.display.ticker import Ticker
from harness.execution.isolation.task import Watch
from harness.results.records import Record
from harness.units import duration, number

HEADERS = ("k", "status", "value", "bound", "gain", "time", "came", "went")
# More labels than this in one cell would bury the numbers.
MOST_NAMED = 12


class SizesDisplay(SolveDisplay):
    """With `json`, each record is printed as soon as its size ends."""

    def __init__(self, *, json: bool) -> None:
        super().__init__()
        self._json, self._has_begun = json, False

    def submitted(self, run: Run, watch: Watch) -> None:
        if not self._has_begun:
            say(self._console, describe_question(run, several=True))
            self._has_begun = True
        Ticker.submitted(self, run, watch)

    def finished(self, run: Run, record: Record) -> None:
        say(self._console, f"k = {record.k}: {record.status}, value {number(record.value)}", "dim")
        if self._json:
            print(record.encode(), flush=True)


def show_sizes(records: Sequence[Record]) -> None:
    out, made = console(), table(HEADERS, size_rows(records), words=0)
    for column in made.columns:
        if column.header in ("status", "came", "went"):
            column.justify = "left"
    out.print(made)
    for line in size_notes(records):
        say(out, line)


def size_rows(records: Sequence[Record]) -> Iterator[list[str]]:
    """Gains and changes are from the last size that has a subset."""
    last: Record | None = None
    for record in records:
        gain, came, went = "-", "", ""
        if record.value is not None:
            now, before = record.vertices or [], (last and last.vertices) or []
            came, went = _only_in(now, before), _only_in(before, now)
            if last and last.value is not None:
                change = record.value - last.value
                gain = "+" * (change > 0) + number(change)
            last = record
        bound = None if record.status == "unsupported" else record.bound
        numbers = number(record.value), number(bound), gain, duration(record.seconds)
        yield [str(record.k), record.status, *numbers, came, went]


def size_notes(records: Sequence[Record]) -> Iterator[str]:
    for record in records:
        if record.message:
            yield f"k = {record.k}: {record.message}"
        if listed := record.alternatives:
            values = ", ".join(number(one["value"]) for one in listed)
            yield f"k = {record.k}: the best values are {values}"
        if record.proof:
            verdict = "checked" if record.verified else "FAILED"
            yield f"k = {record.k}: proof {record.proof} ({verdict})"


def _only_in(labels: list[Any], others: list[Any]) -> str:
    known = set(map(repr, others))
    own = [label for label in labels if repr(label) not in known]
    more = f" and {len(own) - MOST_NAMED:,} more" if len(own) > MOST_NAMED else ""
    return name_vertices(own[:MOST_NAMED]) + more if own else ""
