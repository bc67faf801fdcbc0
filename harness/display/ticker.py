"""The value and the bound of `solve`, as they move."""

from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from harness.display.run_status import compiling_notice, describe_standing, describe_watch
from harness.display.terminal import console, say
from harness.execution.isolation.task import Watch
from harness.results.records import Run

# Away from a terminal a change is worth a line after this many seconds, and a share of the time.
PLAIN_INTERVAL = 1.0
PLAIN_SHARE = 0.2


class Ticker:
    """Call `tick` often, inside `with`."""

    def __init__(self, run: Run, watch: Watch) -> None:
        self._name, self._watch = run.spec.method.name, watch
        self._console = console(stderr=True)
        self._spinner = Spinner("dots" if self._console.encoding.startswith("utf") else "line")
        self._live = Live(
            self._spinner,
            console=self._console,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
        )
        self._told_compiling = False
        self._shown, self._next_line = "", PLAIN_INTERVAL

    def __enter__(self) -> "Ticker":
        if self._console.is_interactive:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._notice_compiling()
        self._live.stop()

    def tick(self) -> None:
        watch = self._watch
        self._notice_compiling()
        if self._live.is_started:
            self._spinner.update(text=Text(describe_watch(watch)))
            self._live.refresh()
        elif watch.elapsed >= self._next_line and describe_standing(watch) != self._shown:
            self._shown = describe_standing(watch)
            self._next_line = watch.elapsed + max(PLAIN_INTERVAL, PLAIN_SHARE * watch.elapsed)
            say(self._console, f"{watch.elapsed:.0f} s  {self._shown}")

    def _notice_compiling(self) -> None:
        if self._watch.compiled and not self._told_compiling:
            self._told_compiling = True
            say(self._console, compiling_notice(self._name, self._watch), "dim")
