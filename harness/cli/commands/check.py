"""`check`: the cross-check alone."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from harness.cli.exits import FAULT_FOUND


def check(*folders: Annotated[Path, Parameter(name="DIR")]) -> int:
    """Check the runs against each other, the reference values and the graphs. Write nothing.

    Parameters
    ----------
    folders
        Results folders, which are checked together.
    """
    from harness.campaign import reporting
    from harness.display.verdict import announce

    announce(findings := reporting.check(folders))
    return 0 if findings.sound else FAULT_FOUND
