"""Square arrays, sparse matrices and frames, under the same rules as a file's matrix."""

import sys
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building.dense import dense_listing, unused_cells
from ksubgraph.formats.building.labels import numeric_order, renumbered
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.layout.matrix_labels import vertex_names
from ksubgraph.formats.memory.values import floats, is_a, is_absent, plain, vertex_floats


def is_sparse(matrix: object) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(matrix)


def matrix_listing(
    matrix: Any,
    labels: Sequence[Hashable] | None,
    where: str,
    notes: list[str],
    vertex_weights: Any = None,
) -> Listing:
    if is_a(matrix, "pandas", "DataFrame"):
        own, matrix = _aligned(matrix)
        labels = own if labels is None else labels
    if not is_sparse(matrix):
        try:
            matrix = np.asarray(np.ma.filled(matrix, 0))
        except ValueError:
            raise InputError(f"the rows of {where} have different lengths") from None
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{where}: a matrix must be square, but its shape is {matrix.shape}")
    n = matrix.shape[0]
    check_size(n, where=where)
    names = range(n) if labels is None else plain(labels)
    if len(names) != n or (labels is not None and len(set(names)) != n):
        raise InputError(f"{where} needs {n} distinct labels, but has {len(set(names))}")
    listing = (_sparse if is_sparse(matrix) else _dense)(matrix, names, where, notes)
    listing = replace(listing, vertex_weights=vertex_floats(vertex_weights, names, notes))
    return renumbered(listing, None if labels is None else numeric_order(names))


def _aligned(frame: Any) -> tuple[list[Hashable], Any]:
    """A square frame's labels, and its values with the columns in the order of the rows."""
    rows, names = frame.index.tolist(), frame.columns.tolist()
    if len(rows) != len(names) or rows == names:
        return names, frame.to_numpy()
    if set(rows) == set(names):
        return rows, frame[rows].to_numpy()
    if names == list(range(len(names))) or list(map(str, rows)) == names:
        return rows, frame.to_numpy()
    if rows == list(range(len(rows))):
        return names, frame.to_numpy()
    if match := vertex_names(list(map(str, rows)), list(map(str, names))):
        return rows if match.by_side else names, frame.to_numpy()[:, match.columns]
    raise InputError("the rows and the columns of the matrix have different labels")


def _dense(matrix: np.ndarray, names: Sequence[Hashable], where: str, notes: list[str]) -> Listing:
    n, cells = len(matrix), matrix.ravel()
    if cells.dtype == object:
        cells = np.where([is_absent(cell) for cell in cells], np.nan, cells)
    values = floats(cells, lambda i: f"{where}, entry {list(divmod(i, n))}", notes).reshape(n, n)
    given = None
    if not np.isfinite(values).all():
        absent = np.isnan(values) | np.diag(np.isinf(values.diagonal()))
        given = ~(absent & unused_cells(absent))
    return dense_listing(values, names, lambda i, j: f"entry [{i}, {j}]", given)


def _sparse(matrix: Any, names: Sequence[Hashable], where: str, notes: list[str]) -> Listing:
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()  # scipy defines a repeated entry as the sum

    def place(entry: int) -> str:
        return f"entry [{entries.row[entry]}, {entries.col[entry]}]"

    weights = floats(entries.data, lambda entry: f"{where}, {place(entry)}", notes)
    return Listing(
        names, entries.row, entries.col, weights, place, two_sided=True, absent_is_zero=True
    )
