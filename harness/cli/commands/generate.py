"""`generate`: a suite's instances as files."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter


def generate(
    *,
    suite: Annotated[str, Parameter(metavar="NAME|FILE.toml")],
    out: Annotated[Path, Parameter(metavar="DIR")],
    format: Annotated[str | None, Parameter(metavar="NAME")] = None,
) -> int:
    """Write a suite's instances as files, with a manifest.

    Parameters
    ----------
    suite
        A built-in suite's name, or a suite file.
    out
        The folder to write to. No file in it is replaced by a different one.
    format
        The files' format: by default rudy, or a table for points. `list formats` shows the others.
    """
    from generators import load_suite
    from generators.suites.manifest import write_suite
    from harness.display.terminal import console, say
    from ksubgraph.core.phrases import counted

    loaded = load_suite(suite)
    manifest = write_suite(loaded, out, format)
    say(console(), f"Wrote {counted(len(loaded.cases), 'instance')}, listed in {manifest}")
    return 0
