"""The one message that bad input gets on the command line."""

import difflib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import get_args

from cyclopts import MissingArgumentError, UnusedCliTokensError

# How every reader says that a path does not exist.
MISSING = re.compile(r"no such file|there is no (results )?folder", re.IGNORECASE)
# Below this likeness a neighbour is more often another file than the one that was meant.
LEAST_LIKENESS = 0.75


def explain(error: Exception, arguments: Sequence[str]) -> str:
    """The error's own message, unless it speaks of the parser or lacks a name that would help."""
    if isinstance(error, UnusedCliTokensError):
        words = " ".join(map(repr, error.unused_tokens or ()))
        return (
            f"did not expect {words}. A value follows its flag, and a list has commas and no "
            f"spaces: see `{arguments[0]} --help`"
        )
    if isinstance(error, MissingArgumentError) and error.argument and not error.tokens_so_far:
        choices = [choice for choice in get_args(error.argument.hint) if isinstance(choice, str)]
        needed = error.argument.name
        if needed in arguments:
            needed = f"a value after {needed}"
        advice = f"choose from {', '.join(choices)}" if choices else f"see `{arguments[0]} --help`"
        return f"{arguments[0]} needs {needed}: {advice}"
    message = str(error)
    if MISSING.search(message):
        for argument in arguments[1:]:
            path = Path(argument.partition("=")[2] if argument.startswith("--") else argument)
            named = re.search(rf"(^|\s){re.escape(str(path))}($|[\s:])", message)
            if named and (nearest := _nearest(path)):
                return f"{message}. Did you mean {str(nearest)!r}?"
    return message


def _nearest(path: Path) -> Path | None:
    """The path with its first missing part replaced by the most similar name in that folder."""
    try:
        missing = next((p for p in [*reversed(path.parents), path] if not p.exists()), None)
        if missing is None:
            return None
        names = {entry.name.casefold(): entry for entry in missing.parent.iterdir()}
    except (OSError, ValueError):
        return None
    close = difflib.get_close_matches(missing.name.casefold(), names, n=1, cutoff=LEAST_LIKENESS)
    return names[close[0]] / path.relative_to(missing) if close else None
