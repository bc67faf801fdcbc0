"""The value and the bound of one run, as they move."""

from rich.spinner import Spinner
from rich.text import Text

from harness.campaign.observer import Observer
from harness.campaign.runs import Run
from harness.display.live import LiveLines
from harness.display.run_status import compiling_notice, describe_standing, describe_watch
from harness.display.terminal import say
from harness.execution.isolation.task import Watch

# Away from a terminal a change is worth a line after this many seconds, and a share of the time.
PLAIN_INTERVAL = 1.0
PLAIN_SHARE = 0.2


class Ticker(Observer):
    """A run that ends within `delay` seconds shows nothing."""

    def __init__(self, delay: float = 0.0) -> None:
        self._lines = LiveLines(delay)
        self._console = self._lines.console
        self._spinner = Spinner("dots" if self._console.encoding.startswith("utf") else "line")
        self._told_compiling = False
        self._shown, self._next_line = "", PLAIN_INTERVAL

    def submitted(self, run: Run, watch: Watch) -> None:
        self._name, self._watch = run.spec.method.name, watch

    def tick(self, slots: int) -> None:
        watch = self._watch
        self._notice_compiling()
        if self._lines.possible:
            if self._lines.due:
                self._spinner.update(text=Text(describe_watch(watch)))
                self._lines.show(self._spinner)
        elif watch.elapsed >= self._next_line and describe_standing(watch) != self._shown:
            self._shown = describe_standing(watch)
            self._next_line = watch.elapsed + max(PLAIN_INTERVAL, PLAIN_SHARE * watch.elapsed)
            say(self._console, f"{watch.elapsed:.0f} s  {self._shown}")

    def stopped(self) -> None:
        self._notice_compiling()
        self._lines.clear()

    def _notice_compiling(self) -> None:
        if self._watch.compiled and not self._told_compiling:
            self._told_compiling = True
            say(self._console, compiling_notice(self._name, self._watch), "dim")
