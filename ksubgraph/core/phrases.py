"""Labels and counts, as messages and notes show them."""

from typing import SupportsInt

# Longer text is cut in messages.
MOST_QUOTED = 40


def quoted(text: object) -> str:
    """A user's text or label for a message: short, and with control characters spelt out."""
    if isinstance(text, str) and len(text) > MOST_QUOTED:
        return repr(text[:MOST_QUOTED] + "...")
    return repr(text)


def counted(count: SupportsInt, noun: str, plural: str | None = None) -> str:
    """As in `1 edge` and `14,484 edges`."""
    return f"{int(count):,} {noun if count == 1 else plural or noun + 's'}"
