"""How the library tells of its work. It prints nothing itself."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from harness.campaign.reporting import Findings


class Observer:
    """Is called from one thread, in this order. This one shows nothing; see `harness.display`."""

    def checked(self, findings: Findings) -> None:
        """The cross-check is done, and the report is about to be drawn."""

    def reported(self, page: Path) -> None: ...


SILENT = Observer()
