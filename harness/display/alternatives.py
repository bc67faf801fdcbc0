"""A list of the best subsets, in words."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from harness.units import number

# More lines than this would bury the answer. The record holds them all.
MOST_SHOWN = 50


def describe_alternatives(
    listed: Sequence[tuple[float, Sequence[Any]]],
    unlisted_bound: float | None,
    all_listed: bool,
    name: Callable[[Iterable[object]], str],
) -> dict[str, str]:
    """Each line's text, by its heading. A subset is given by what it has beside the common ones."""
    if not listed:
        return {}
    common = set.intersection(*({repr(label) for label in labels} for _, labels in listed))
    lines, width = {}, max(len(number(value)) for value, _ in listed)
    if len(listed) > 1:
        lines[f"in all {len(listed)}"] = name(v for v in listed[0][1] if repr(v) in common)
        for place, (value, labels) in enumerate(listed[:MOST_SHOWN], 1):
            own = [label for label in labels if repr(label) not in common]
            words = (f"with {name(own)}" if own else "with no other") if common else name(own)
            lines[f"subset {place}"] = f"{number(value):>{width}}  {words}"
    if (more := len(listed) - MOST_SHOWN) > 0:
        lines["..."] = f"{more:,} more, down to {number(listed[-1][0])}"
    if all_listed:
        lines["others"] = "there is no other subset"
    elif unlisted_bound is None:
        lines["others"] = "no bound is known on the subsets that are not listed"
    else:
        lines["others"] = f"no other subset is better than {number(unlisted_bound)}"
    return lines
