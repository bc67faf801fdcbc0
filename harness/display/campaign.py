"""All that is shown of a campaign, from its plan to its report."""

from collections.abc import Iterable

from harness.campaign.resuming import Agenda
from harness.campaign.selection import Selection
from harness.display.outline import describe_plan, describe_work
from harness.display.progress import Progress
from harness.display.summary import show_summary
from harness.display.terminal import console, say
from harness.display.verdict import ReportDisplay
from harness.results.reading import PACKED_FILE
from harness.results.records import Record
from ksubgraph.core.phrases import counted


class CampaignDisplay(Progress, ReportDisplay):
    """`resume` is what to do after an interrupt."""

    def __init__(self, resume: str) -> None:
        self._resume = resume
        self._repeats: Agenda | None = None

    def planned(self, agenda: Agenda) -> None:
        if not agenda.kept and (packed := agenda.selection.folder / PACKED_FILE).exists():
            _tell([f"Warning: the runs in {packed} are not resumed or reported."])
        _tell(describe_plan(agenda))

    def measuring(self, repeats: Agenda) -> None:
        self._repeats = repeats
        runs = counted(len(repeats.needed), "run")
        _tell([f"To see how this machine compares, making {runs} of that campaign again:"])

    def began(self, agenda: Agenda, slots: int) -> None:
        if agenda is not self._repeats:
            _tell(describe_work(agenda, slots))
        super().began(agenda, slots)

    def concluded(self, selection: Selection, records: list[Record]) -> None:
        show_summary(selection, records)

    def interrupted(self, selection: Selection, left: int) -> None:
        kept = f"Every finished run is kept in {selection.folder}."
        _tell([f"Interrupted with {counted(left, 'run')} to go. {kept}"])
        if selection.request.force:
            _tell(["The runs that --force had not reached keep their earlier records."])
        _tell([f"To go on: {self._resume}"])


def show_preview(agenda: Agenda) -> None:
    _tell([*describe_plan(agenda), *describe_work(agenda, None)], stderr=False)


def _tell(lines: Iterable[str], *, stderr: bool = True) -> None:
    where = console(stderr=stderr)
    for line in lines:
        say(where, line)
