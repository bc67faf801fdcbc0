"""The TOML in a suite file, however an editor saved it."""

import logging
import re
import tomllib
from pathlib import Path
from typing import Any

from ksubgraph.core.errors import InputError
from ksubgraph.formats.text.source import decode

log = logging.getLogger(__name__)

# Bytes. No suite is this long, so a longer file was given by mistake.
_LONGEST = 2**24
_MOST_SHOWN = 80
_QUOTED_OR_SPACE = re.compile(r"""("[^"\n]*"|'[^'\n]*')|\xa0""")


def read_document(path: Path, kind: str = "suite file") -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            content = file.read(_LONGEST + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"cannot read the {kind}: {reason}") from None
    if len(content) > _LONGEST:
        raise InputError(f"this is too large for a {kind}. Graphs go with --instances")
    source = decode(content, f"the {kind}")
    for note in source.notes:
        log.warning("note: %r: %s", str(path), note)
    # Text copied from a web page has no-break spaces, which TOML takes only within quotes.
    text = _QUOTED_OR_SPACE.sub(lambda found: found[1] or " ", source.text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not valid TOML: {error}{_culprit(str(error), text)}") from None


def _culprit(message: str, text: str) -> str:
    """The line that the parser's message points at, since that shows the key."""
    place, lines = re.search(r"at line (\d+)", message), text.split("\n")
    line = lines[int(place[1]) - 1] if place else next(filter(None, reversed(lines)), "")
    advice = ""
    if "\\" in line:
        advice = ". Write paths with / or in single quotes"
    elif re.search("[\u2018\u2019\u201c\u201d]", line):
        advice = ". Use straight quotes"
    elif message.startswith(("Invalid value", "Expected newline", "Unclosed array")):
        advice = '. Text goes in quotes, as do "25%" and "10s"'
    return f", in {line[:_MOST_SHOWN]!r}{advice}"
