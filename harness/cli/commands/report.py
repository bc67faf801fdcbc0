"""`report`: the page, figures and tables of one or more results folders."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from harness.cli.exits import FAULT_FOUND


def report(
    *folders: Annotated[Path, Parameter(name="DIR")],
    out: Annotated[Path | None, Parameter(metavar="DIR")] = None,
) -> int:
    """Cross-check results, and write a page with every figure and table beside it.

    Parameters
    ----------
    folders
        Results folders. Several are merged into one report.
    out
        Where to write it. The default is `report` in the first folder.
    """
    from harness.campaign import reporting
    from harness.display.verdict import ReportDisplay

    made = reporting.report(folders, out, observer=ReportDisplay())
    return 0 if made.findings.sound else FAULT_FOUND
