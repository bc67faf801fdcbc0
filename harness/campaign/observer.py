"""How the library tells of its work. It prints nothing itself."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from harness.campaign.reporting import Findings
    from harness.campaign.resuming import Agenda
    from harness.campaign.runs import Run
    from harness.campaign.selection import Selection
    from harness.execution.isolation.task import Watch
    from harness.results.records import Record
    from ksubgraph.formats import GraphFile


class Observer:
    """Is called from one thread, in this order. This one shows nothing; see `harness.display`."""

    def read(self, file: GraphFile) -> None:
        """`solve` has read its file."""

    def remarked(self, text: str) -> None:
        """Something that `solve` found before it starts, and that is as expected."""

    def cautioned(self, text: str) -> None:
        """The same, but the user may not expect it."""

    def planned(self, agenda: Agenda) -> None: ...

    def measuring(self, repeats: Agenda) -> None:
        """Runs of another campaign are made again. `began` to `stopped` come for these first."""

    def began(self, agenda: Agenda, slots: int) -> None:
        """A campaign has runs to make, and can make `slots` at once."""

    def submitted(self, run: Run, watch: Watch) -> None: ...

    def tick(self, slots: int) -> None:
        """Comes several times a second while runs are being made."""

    def finished(self, run: Run, record: Record) -> None: ...

    def stopped(self) -> None:
        """No more runs are being made, for whatever reason."""

    def concluded(self, selection: Selection, records: list[Record]) -> None: ...

    def checked(self, findings: Findings) -> None:
        """The cross-check is done, and the report is about to be drawn."""

    def reported(self, page: Path) -> None: ...

    def interrupted(self, selection: Selection, left: int) -> None: ...


SILENT = Observer()
