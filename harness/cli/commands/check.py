"""`check`: the cross-check alone."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter


def check(*folders: Annotated[Path, Parameter(name="DIR")]) -> int:
    """Check the runs against each other, the reference values and the graphs. Write nothing.

    Parameters
    ----------
    folders
        Results folders, which are checked together.
    """
    from harness.cli.reporting import announce, load_campaign

    return announce(load_campaign(folders))
