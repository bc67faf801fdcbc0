"""Frames and arrays with an edge in each row, under the same rules as a file's list."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building import edge_rows
from ksubgraph.formats.building.labels import whole_numbers
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.layout.edges import EdgeLayout
from ksubgraph.formats.layout.ends import find_ends, guess_ends, split_joined
from ksubgraph.formats.layout.heading import find_heading
from ksubgraph.formats.memory.grid import Grid
from ksubgraph.formats.memory.values import floats, is_a, is_absent, plain
from ksubgraph.formats.readers.edge_list import with_modes
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.source import Source


def edge_listing(grid: Grid, table: Cells, layout: EdgeLayout) -> Listing:
    import pandas as pd

    source = table.source
    tails, heads = _split(grid, layout, source) if layout.is_joined else _ends(grid, layout)
    numbers, names = pd.factorize(np.concatenate([tails, heads]))
    if (numbers < 0).any():
        raise InputError(
            f"{source.name}, {grid.place(int(np.argmin(numbers)) % grid.height)}: an end of the "
            "edge is missing. If it is a name such as NA, read the file with keep_default_na=False"
        )
    first, second = numbers.reshape(2, -1)
    listing = Listing(names, first, second, np.ones(grid.height), grid.place)
    listing = edge_rows.merged(listing, _labels(names))
    if layout.weight is not None:
        listing = _with_weights(listing, grid.columns[layout.weight], source)
    return with_modes(table, layout, listing)


def _ends(grid: Grid, layout: EdgeLayout) -> list[np.ndarray]:
    tails, heads = (grid.columns[end] for end in layout.ends)
    # Joining integers with floats would round the large ones.
    is_alike = tails.dtype == heads.dtype and tails.dtype.kind in "iufM"
    return [ends if is_alike else ends.astype(object) for ends in (tails, heads)]


def _split(grid: Grid, layout: EdgeLayout, source: Source) -> list[np.ndarray]:
    pairs = [split_joined(str(row[layout.ends[0]]), row) for row in zip(*grid.columns, strict=True)]
    if None in pairs:
        cause = "expected an edge such as 'A (pp) B'"
        raise InputError(f"{source.name}, {grid.place(pairs.index(None))}: {cause}")
    return list(np.array(pairs, object).T)


def _labels(names: np.ndarray) -> Sequence[Hashable]:
    """The caller's own objects, unless they are whole numbers in other spellings, such as 2.0."""
    if names.dtype.kind == "M":
        import pandas as pd

        return pd.Index(names).tolist()
    labels = plain(names)
    kinds = set(map(type, labels))
    texts = list(map(str, labels))
    whole = whole_numbers(texts) if kinds <= {int, float, str} else None
    if whole and (whole != texts or len(set(whole)) < len(whole)):
        return list(map(int, whole))
    return labels


def _with_weights(listing: Listing, cells: np.ndarray, source: Source) -> Listing:
    if cells.dtype == object:
        cells = np.where([is_absent(cell) for cell in cells], np.nan, cells)
    weights = floats(cells, lambda row: f"{source.name}, {listing.place(row)}", source.notes)
    listing, missing = replace(listing, weights=weights), np.isnan(weights)
    if not missing.any():
        return listing
    return edge_rows.without_unused_half(listing, missing, source.notes) or listing


def named_columns(
    frame: Any, keys: tuple[Hashable | None, Hashable | None], source: Source
) -> tuple[str, ...] | None:
    """The option `columns` for `from_pandas`, whose caller may name one end, both or neither."""
    if not is_a(frame, "pandas", "DataFrame"):
        raise InputError(f"expected a pandas DataFrame, not a {type(frame).__name__}")
    for key in keys:
        if key is not None and key not in frame.columns:
            raise unknown_name("column", str(key), map(str, frame.columns))
    if None not in keys:
        return tuple(map(str, keys))
    if source.options.columns:
        return source.options.columns
    heading = find_heading(Grid.of(frame, source.name).as_cells(source))
    names, weight = heading.names, source.options.weight
    place = names.index(weight) if weight in names else None
    found = guess_ends(heading, place)
    if keys != (None, None):
        if found is None:
            raise InputError("name the frame's two columns of ends with source= and target=")
        return tuple(names[found[end]] if key is None else str(key) for end, key in enumerate(keys))
    if found is None or found == find_ends(heading, place):
        return None
    # In id,person,friend,minutes of numbers, the id may be a row's or a vertex. Callers rely on
    # the second reading, and a file gets the first.
    shown = " and ".join(quoted(names[end]) for end in found[:2])
    source.notes.append(f"the ends were taken to be {shown}; source= and target= name others")
    return names[found.first], names[found.second]
