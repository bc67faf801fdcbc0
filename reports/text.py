"""Numbers and users' words as text."""

import math
from collections.abc import Iterable

NOTHING = "\N{EN DASH}"


def printable(text: str) -> str:
    """One line with no control character: they would steer a terminal, or break an SVG file."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() else " " if c.isspace() else c.encode("unicode_escape").decode()
        for c in text
    )


def rounded(number: float) -> str:
    """Three significant digits, or all before the point. Only zero is written 0."""
    if math.isnan(number):
        return NOTHING
    if math.isinf(number):
        return "none"
    if number == 0:
        return "0"
    size = abs(float(f"{number:.3g}"))
    if size < 1e-4:
        return f"{number:.1e}"
    return f"{number:,.{max(0, 2 - math.floor(math.log10(size)))}f}"


def exact(number: float) -> str:
    """A value or a bound, with more digits than the tolerance can tell apart."""
    if math.isnan(number):
        return NOTHING
    if math.isinf(number):
        return "none"
    return str(int(number)) if number == int(number) and abs(number) < 1e16 else f"{number:.10g}"


def mean_value(number: float) -> str:
    """A mean of values, with five digits or a decimal, whichever is more."""
    return f"{number:.1f}" if 1e4 <= abs(number) < 1e16 else exact(float(f"{number:.5g}"))


def count(number: float) -> str:
    return NOTHING if math.isnan(number) else f"{number:,.0f}"


def probability(p: float) -> str:
    return "<0.0001" if p < 1e-4 else rounded(p)


def duration(seconds: float) -> str:
    return "no limit" if math.isinf(seconds) else f"{seconds:g} s"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(names: Iterable[str], most: int = 6) -> str:
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def spanned(counts: Iterable[int]) -> str:
    """As in `15` and `3 to 15`."""
    low, *others = sorted(set(counts))
    return f"{low:,} to {others[-1]:,}" if others else f"{low:,}"
