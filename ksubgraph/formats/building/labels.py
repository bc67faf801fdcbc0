"""The names of vertices, and the order in which vertices are numbered.

The order decides a graph's hash. It follows the labels where they are numbers, so that a copy of a
published graph has the hash of the original in every format and with its edges in any order.
"""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import takewhile
from numbers import Real
from typing import Any, cast

import numpy as np

from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.listing import Listing

# Only what prints back unchanged, and fits in 64 bits, becomes an int: 007 and +7 stay text.
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_NUMERAL = re.compile(r"[-+]?[0-9]+(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?")
# Without a leading zero or a plus, which belong to codes and telephone numbers.
_WHOLE = re.compile(r"-?(?:0|[1-9][0-9]{0,99})(?:,0|(?:\.[0-9]{0,99})?(?:[eE][-+]?[0-9]{1,2})?)")
# Longer whole numbers may differ and yet be one float.
_FLOAT_DIGITS = 15


def whole_number(name: str) -> str | None:
    """`2` for 2, 2.0 and 2e+00. None for a name that is no whole number."""
    if _PLAIN_INTEGER.fullmatch(name):
        return name
    if not _WHOLE.fullmatch(name):
        return None
    number = Decimal(name.replace(",", "."))
    return str(int(number)) if number == int(number) else None


def whole_numbers(names: Sequence[str]) -> list[str] | None:
    """Each name in its one spelling, if all are whole numbers."""
    wholes = list(takewhile(bool, map(whole_number, names)))
    return cast(list[str], wholes) if len(wholes) == len(names) else None


def typed(names: Sequence[str], notes: list[str]) -> Sequence[Hashable]:
    """Labels from a file's names: all `int` if that changes none of them, or else all `str`."""
    if all(map(_PLAIN_INTEGER.fullmatch, names)):
        return list(map(int, names))
    seen: dict[object, str] = {}
    words, alike = [], ""
    for name in names:
        text = unicodedata.normalize("NFKC", name).casefold()
        plain: object = text
        if not _NUMERAL.fullmatch(text):
            words.append(name)
        elif len(text) <= _FLOAT_DIGITS or not text.isdecimal():
            plain = float(text)
        if (other := seen.setdefault(plain, name)) != name and not alike:
            alike = f"{quoted(other)} and {quoted(name)} look alike, but are two vertices"
    if alike:
        notes.append(alike)
    if 0 < 2 * len(words) < len(names):
        notes.append(f"most vertices are numbers, but {quoted(words[0])} was taken as a vertex too")
    return names


def numeric_order(labels: Sequence[Any]) -> list[int] | None:
    """The positions of the labels in ascending order, if they are all numbers."""
    kinds = set(map(type, labels))
    if all(issubclass(kind, Real) for kind in kinds):
        return _order(labels)
    if kinds == {str} and all(map(_NUMERAL.fullmatch, labels)):
        return _order([(float(label), len(label), label) for label in labels])
    return None


def natural_order(labels: Sequence[Any]) -> list[int] | None:
    """Numbers by size, and text alphabetically but with v2 before v10. None for anything else."""
    if (order := numeric_order(labels)) is not None or set(map(type, labels)) != {str}:
        return order
    return _order([f"{label.rstrip('0123456789')}\0{len(label):6}{label}" for label in labels])


def _order(keys: Sequence[Any]) -> list[int]:
    return sorted(range(len(keys)), key=keys.__getitem__)


def renumbered(listing: Listing, order: list[int] | None) -> Listing:
    """The same listing with its vertices in this order."""
    if order is None:
        return listing
    numbers = np.empty(len(order), np.int32)
    numbers[order] = np.arange(len(order))
    weights = listing.vertex_weights
    return replace(
        listing,
        labels=[listing.labels[old] for old in order],
        tails=numbers[listing.tails],
        heads=numbers[listing.heads],
        vertex_weights=None if weights is None else weights[order],
    )


def are_distinct(names: Sequence[str], notes: list[str]) -> bool:
    """Whether names can stand for the vertices in an answer. If not, the notes say why."""
    seen = set()
    for name in names:
        if name in seen:
            notes.append(f"several vertices are called {quoted(name)}, so their ids are the labels")
            return False
        seen.add(name)
    return True
