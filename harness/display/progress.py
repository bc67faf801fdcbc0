"""Results as they come: a line for each, and on a terminal a bar and the runs in progress."""

import re
import textwrap
import time
from datetime import timedelta

from rich.console import Group, RenderableType
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from harness.campaign.observer import Observer
from harness.campaign.resuming import Agenda
from harness.campaign.runs import Run
from harness.display.live import LiveLines
from harness.display.run_status import compiling_notice, describe_result, describe_watch
from harness.display.terminal import in_notebook, printable, say
from harness.execution.isolation.task import Watch
from harness.results.records import Key, Record

MOST_RUNS_SHOWN = 8
# Longer names push the rest of their line along, instead of widening every line.
WIDEST_COLUMN = 36
FIGURE = re.compile(r"(value|bound|gap|reference|=|\d(?= s\b)) (?=\S)")
# Holds two words together while a line is broken. Printable text never has it.
GLUE = "\0"


class Progress(Observer):
    def began(self, agenda: Agenda, slots: int) -> None:
        plan = agenda.selection.plan
        self._lines = LiveLines()
        self._console = self._lines.console
        self._total, self._done, self._failed = len(plan.runs), len(agenda.kept), 0
        self._known = agenda.selection.known_values()
        self._several_seeds = plan.seeds != range(1)
        self._widths = [
            min(WIDEST_COLUMN, max(map(len, names)))
            for names in ([s.instance for s in plan.cases], [spec.text for spec, _ in plan.limits])
        ]
        self._active: dict[Key, tuple[Run, Watch]] = {}
        self._told_compiling: set[str] = set()
        self._began = time.monotonic()

    def submitted(self, run: Run, watch: Watch) -> None:
        self._active[run.key] = run, watch

    def finished(self, run: Run, record: Record) -> None:
        self._notice_compiling(*self._active.pop(run.key))
        self._done += 1
        self._failed += record.failed
        if in_notebook() and not record.failed:
            return  # a notebook keeps every line for good
        text, style = describe_result(record, self._known)
        place = f"[{self._done:>{len(str(self._total))}}/{self._total}]"
        for line in folded(f"{place} {self._label(run)} {text}", self._console.width):
            say(self._console, line, style)

    def tick(self, slots: int) -> None:
        for run, watch in self._active.values():
            self._notice_compiling(run, watch)
        if self._lines.due:
            self._lines.show(self._draw(slots))

    def stopped(self) -> None:
        self._lines.clear()

    def _notice_compiling(self, run: Run, watch: Watch) -> None:
        name = run.spec.method.name
        if watch.compiled and name not in self._told_compiling:
            self._told_compiling.add(name)
            say(self._console, compiling_notice(name, watch), "dim")

    def _label(self, run: Run) -> str:
        names = run.subject.instance, run.spec.text
        label = " ".join(name.ljust(width) for name, width in zip(names, self._widths, strict=True))
        return f"{label} seed {run.seed}" if self._several_seeds else label

    def _draw(self, slots: int) -> RenderableType:
        elapsed = timedelta(seconds=int(time.monotonic() - self._began))
        figures = f"{self._done:,} of {self._total:,} runs, {elapsed}"
        figures += f", {self._failed:,} failed" * bool(self._failed)
        figures += ", waiting for workers" * (slots == 0)
        bar = Table.grid(padding=(0, 1))
        bar.add_row(ProgressBar(self._total, self._done, width=30), Text(figures, no_wrap=True))
        busy = [(run, watch) for run, watch in self._active.values() if watch.phase != "waiting"]
        lines = [f"  {self._label(run)} {describe_watch(watch)}" for run, watch in busy]
        if (more := len(lines) - MOST_RUNS_SHOWN) > 0:
            lines[MOST_RUNS_SHOWN:] = [f"  and {more} more"]
        texts = (Text(printable(line), "dim", no_wrap=True, overflow="ellipsis") for line in lines)
        return Group(bar, *texts)


def folded(line: str, width: int) -> list[str]:
    """Broken between words and before a figure's name: a terminal would cut a number in two."""
    lines = textwrap.wrap(
        FIGURE.sub(rf"\1{GLUE}", printable(line)),
        width,
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [part.replace(GLUE, " ") for part in lines]
