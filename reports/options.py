"""What a report is asked to show, from flags or keywords."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted

INCHES = {"cm": 1 / 2.54, "mm": 1 / 25.4, "in": 1.0, "pt": 1 / 72.27}
# Narrower than this, the labels leave no room for the curves.
NARROWEST_CM, WIDEST_CM = 7, 100

Names = str | Iterable[str] | None


@dataclass(frozen=True)
class Options:
    """Methods are named as the user typed them. `figure_width` is in inches."""

    methods: tuple[str, ...] = ()
    rename: Mapping[str, str] = field(default_factory=dict)
    baseline: str | None = None
    counters: tuple[str, ...] = ()
    figure_width: float | None = None

    @classmethod
    def of(
        cls,
        *,
        methods: Names = None,
        rename: Names | Mapping[str, str] = None,
        baseline: str | None = None,
        counters: Names = None,
        figure_width: str | float | None = None,
    ) -> "Options":
        return cls(
            _names(methods, "methods"),
            _new_names(rename),
            None if baseline is None else str(baseline).strip(),
            _names(counters, "counters"),
            None if figure_width is None else _inches(figure_width),
        )


def _texts(given: Names) -> list[str]:
    if given is None:
        return []
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    return [str(text) for text in given] if is_list else [str(given)]


def _names(given: Names, what: str) -> tuple[str, ...]:
    """A comma parts two names, except within a grid's braces or a set-up's brackets."""
    parts = (part for text in _texts(given) for part in re.split(r",(?![^{(]*[})])", text))
    names = tuple(dict.fromkeys(filter(None, map(str.strip, parts))))
    if given is not None and not names:
        raise InputError(f"name at least one of the {what} to show")
    return names


def _new_names(given: Names | Mapping[str, str]) -> dict[str, str]:
    if isinstance(given, Mapping):
        pairs = [(str(old), "=", str(new)) for old, new in given.items()]
    else:
        pairs = [text.rpartition("=") for text in _texts(given)]
    for old, sign, new in pairs:
        if not (old.strip() and new.strip()):
            raise InputError(f"to rename a method, write OLD=NEW, not {quoted(old + sign + new)}")
    return {old.strip(): new.strip() for old, _, new in pairs}


def _inches(width: str | float) -> float:
    """A bare number is in centimetres."""
    found = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*(cm|mm|in|pt)?\s*", str(width).lower())
    inches = float(found[1]) * INCHES[found[2] or "cm"] if found else math.nan
    if not NARROWEST_CM <= round(inches / INCHES["cm"], 6) <= WIDEST_CM:
        raise InputError(
            f"a figure's width must be from {NARROWEST_CM} to {WIDEST_CM} cm, such as 8.5cm, "
            f"85mm, 3.3in or 240pt, not {quoted(width)}"
        )
    return inches
