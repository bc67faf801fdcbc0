"""The command that is being carried out, for its records and for advice on repeating it."""

import shlex
import sys
from collections.abc import Collection
from contextvars import ContextVar
from pathlib import Path

# Without the program's name.
ARGUMENTS: ContextVar[tuple[str, ...]] = ContextVar("arguments", default=())


def command_line(without: Collection[str] = ()) -> str:
    """The command as it can be typed again."""
    started = Path(sys.argv[0])
    program = f"python -m {started.parent.name}" if started.stem == "__main__" else "ksubgraph"
    return f"{program} {shlex.join(word for word in ARGUMENTS.get() if word not in without)}"
