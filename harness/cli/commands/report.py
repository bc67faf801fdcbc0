"""`report`: the page, figures and tables of one or more results folders."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter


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
    from harness.cli.reporting import conclude

    return conclude(folders, out)
