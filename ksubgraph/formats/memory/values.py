"""Other libraries' values as plain labels and weights."""

import sys
from collections.abc import Callable, Hashable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.listing import check_weights
from ksubgraph.formats.text.numerals import EXACT_BELOW, rounding_note


def is_a(thing: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a library that the caller cannot have used."""
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], name))


def is_absent(value: object) -> bool:
    """None, NaN or pandas' NA."""
    is_nan = isinstance(value, float | np.floating) and value != value
    return is_nan or value is None or value is getattr(sys.modules.get("pandas"), "NA", None)


def plain(labels: Any) -> list[Hashable]:
    """numpy's scalars as Python's, which equal them and which JSON can hold."""
    kinds = (np.number, np.str_, np.bool_)
    return [label.item() if isinstance(label, kinds) else label for label in labels]


def floats(values: Any, place: Callable[[int], str], notes: list[str]) -> Floats:
    """A flat array of weights. `place` names one that is no real number."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        weights = values.astype(np.float64, copy=False)
        if values.dtype.kind in "bf":
            return weights
    else:
        weights = np.empty(len(values))
        for index, value in enumerate(values):
            try:
                if isinstance(value, np.complexfloating | np.datetime64 | np.timedelta64):
                    raise TypeError
                weights[index] = float(value)
            except (TypeError, ValueError, OverflowError):
                cause = f"the weight {quoted(plain([value])[0])} is not a real number"
                raise InputError(f"{place(index)}: {cause}") from None
    large = (values[index] for index in np.flatnonzero(np.abs(weights) >= EXACT_BELOW))
    notes += rounding_note(str(value) for value in large if isinstance(value, Integral))
    return weights


def vertex_floats(values: Any, labels: Sequence[Hashable], notes: list[str]) -> Floats | None:
    """Weights in the order of the labels, from a sequence, a dict or a Series."""
    if values is None:
        return None

    def place(vertex: int) -> str:
        return f"vertex {quoted(labels[vertex])}"

    if isinstance(values, dict) or is_a(values, "pandas", "Series"):
        if absent := [label for label in labels if label not in values]:
            raise InputError(f"vertex_weights has no weight for {quoted(absent[0])}")
        values = [values[label] for label in labels]
    if not hasattr(values, "__len__") or len(values) != len(labels):
        raise InputError(f"vertex_weights must hold a number for each of {len(labels)} vertices")
    weights = floats(values, place, notes)
    check_weights(weights, place)
    return weights
