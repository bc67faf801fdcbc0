"""`pack`: a copy of a results folder that is fit to publish."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter


def pack(
    folder: Annotated[Path, Parameter(name="DIR")],
    /,
    *,
    out: Annotated[Path, Parameter(metavar="DIR")],
) -> int:
    """Copy results for publishing: compressed, and without your host's name or your folders.

    `report`, `check` and `compare` read the copy like any other results folder.

    Parameters
    ----------
    folder
        A results folder. It is left as it is.
    out
        The folder for the copy.
    """
    from harness.display.terminal import console, say
    from harness.results.packing import pack_side_files, write_packed
    from harness.results.reading import expanded, read_records, records_file
    from ksubgraph import InputError
    from ksubgraph.core.phrases import counted

    if not (records := read_records(folder)):
        raise InputError(f"there is no finished run in {folder}")
    path = write_packed(records, expanded(out))
    pack_side_files(records_file(folder).parent, path.parent)
    say(console(), f"Packed {counted(len(records), 'run')} into {path}")
    return 0
