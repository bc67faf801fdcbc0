"""Graphs from pandas frames with an edge in each row, under the same rules as CSV files."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.graph import Graph
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.labels import natural_order, renumbered
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.layout import columns
from ksubgraph.formats.memory.objects import built, floats, is_a, plain
from ksubgraph.formats.options import ReadOptions
from ksubgraph.formats.text.cells import SAMPLE_ROWS


def from_pandas(
    frame: Any,
    source: Hashable | None,
    target: Hashable | None,
    weight: Hashable | None,
    options: ReadOptions,
    notes: list[str],
) -> Graph:
    if not is_a(frame, "pandas", "DataFrame"):
        raise InputError(f"expected a pandas DataFrame, not a {type(frame).__name__}")
    import pandas as pd

    tail, head, weight_column = _frame_columns(frame, source, target, weight, notes)

    def place(row: int) -> str:
        return f"row {quoted(plain([frame.index[row]])[0])}"

    ends = pd.concat([frame.iloc[:, tail], frame.iloc[:, head]])
    if frame.dtypes.iloc[tail] != frame.dtypes.iloc[head]:
        # Joining integers with floats would round the large ones.
        both = [*frame.iloc[:, tail].tolist(), *frame.iloc[:, head].tolist()]
        ends = pd.Series(both, dtype=object)
    numbers, names = ends.factorize()
    if (numbers < 0).any():
        raise InputError(
            f"the frame, {place(int(np.argmin(numbers)) % len(frame))}: an end of the edge is "
            "missing. If it is a name such as NA, read the file with keep_default_na=False"
        )
    weights: Floats = np.ones(len(frame))
    if weight_column is not None:
        cells = frame.iloc[:, weight_column].to_numpy()
        weights = floats(cells, lambda row: f"the frame, {place(row)}")
    listing = Listing(plain(names), numbers[: len(frame)], numbers[len(frame) :], weights, place)
    return built(renumbered(listing, natural_order(listing.labels)), "the frame", options, notes)


def _frame_columns(
    frame: Any,
    source: Hashable | None,
    target: Hashable | None,
    weight: Hashable | None,
    notes: list[str],
) -> tuple[int, int, int | None]:
    keys = frame.columns.tolist()
    names = [str(key) for key in keys]
    for key in (source, target, weight):
        if key is not None and key not in keys:
            raise unknown_name("column", str(key), names)
    chosen = None if weight is None else keys.index(weight)
    cells = [list(map(str, frame.iloc[:SAMPLE_ROWS, i])) for i in range(len(keys))]
    found = columns.find_ends(["" if i == chosen else name for i, name in enumerate(names)], cells)
    # In id,person,friend,minutes of numbers, the id may be a row's or a vertex. Callers rely on
    # the second reading, and a file gets the first.
    if (
        found
        and source is None
        and target is None
        and found != columns.find_ends(names, cells, chosen)
    ):
        shown = " and ".join(quoted(names[end]) for end in found)
        notes.append(f"the ends were taken to be {shown}; source= and target= name others")
    tail, head = (
        keys.index(key) if key is not None else found[end] if found else None
        for end, key in enumerate((source, target))
    )
    if tail is None or head is None or tail == head:
        raise InputError("name the frame's two columns of ends with source= and target=")
    if chosen is None:
        others = [i for i in range(len(keys)) if i not in (tail, head)]
        samples = [
            (names[i], list(map(str, frame.iloc[:, i].dropna().head(SAMPLE_ROWS)))) for i in others
        ]
        index = columns.find_weight(samples, "the frame", "name the column with weight=", notes)
        chosen = None if index is None else others[index]
    return tail, head, chosen
