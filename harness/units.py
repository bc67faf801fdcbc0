"""Quantities, written as people say them."""


def number(value: float | None) -> str:
    """Integers in full, and real numbers to well within the tolerance."""
    if value is None:
        return "-"
    return str(int(value)) if value == int(value) and abs(value) < 2**53 else f"{value:.9g}"


def percent(share: float) -> str:
    """A gap that is not zero never reads as zero."""
    return f"{100 * share:.2g}%" if share < 1e-4 else f"{share:.2%}"


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{seconds:.2g} s" if seconds >= 0.001 else "<0.001 s"
    if seconds < 100:
        return f"{seconds:.3g} s"
    for unit, length, most in (("min", 60, 100), ("h", 3600, 48)):
        if seconds < most * length:
            return f"{seconds / length:.3g} {unit}"
    return f"{seconds / 86400:,.1f} days"


def size(byte_count: float) -> str:
    return f"{byte_count / 2**30:.1f} GB" if byte_count >= 2**30 else f"{byte_count / 2**20:.0f} MB"
