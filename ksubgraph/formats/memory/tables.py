"""Frames and arrays, which hold a matrix or a list of edges, told apart as a file's rows are."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing, unweighted
from ksubgraph.formats.layout.decision import LISTS, decide
from ksubgraph.formats.layout.edges import EdgeLayout
from ksubgraph.formats.layout.matrices import MatrixLayout
from ksubgraph.formats.layout.points import PointLayout
from ksubgraph.formats.memory.frames import edge_listing
from ksubgraph.formats.memory.grid import Grid
from ksubgraph.formats.memory.matrices import is_sparse, matrix_listing
from ksubgraph.formats.memory.values import is_a
from ksubgraph.formats.readers.matrix import read_matrix
from ksubgraph.formats.readers.table import check_matrix_options, points_refusal
from ksubgraph.formats.text.source import Source


def table_listing(
    data: Any, source: Source, *, first: int = 0, labels: Sequence[Hashable] | None = None
) -> Listing:
    """From a DataFrame, a stacked Series, an array, a sparse matrix or a list of rows.

    The rows of a matrix without labels count from `first`.
    """
    source.unit = None
    if is_sparse(data) or _is_labelled_alike(data, source):
        source.layout = "a sparse matrix" if is_sparse(data) else "a square matrix"
        return _matrix(data, source, first, labels)
    if isinstance(data, np.ndarray) and data.ndim == 1 and not data.dtype.names:
        return _matrix(_from_condensed(data, source), source, first, labels)
    grid = Grid.of(data, source.name)
    table = grid.as_cells(source)
    layout = decide(table)
    if isinstance(layout, PointLayout):
        raise points_refusal(table, layout)
    source.layout = layout.describe()
    if isinstance(layout, EdgeLayout):
        return edge_listing(grid, table, layout)
    if grid.is_square_of_numbers and layout.size == grid.height:
        return _matrix(data, source, first, labels)
    return _as_text(grid, source, layout, first)


def _is_labelled_alike(data: Any, source: Source) -> bool:
    """Whether a frame has the same labels on both sides, and not just the default numbers."""
    return (
        is_a(data, "pandas", "DataFrame")
        and source.options.format not in LISTS
        and source.options.columns is None
        and len(data) == len(data.columns)
        and all(kind.kind in "biuf" for kind in data.dtypes)
        and set(data.index) == set(data.columns) != set(range(len(data)))
    )


def _matrix(data: Any, source: Source, first: int, labels: Sequence[Hashable] | None) -> Listing:
    check_matrix_options(source)
    listing = matrix_listing(data, labels, source.name, source.notes)
    if first and labels is None:
        listing = replace(listing, labels=range(first, first + len(listing.labels)))
    return unweighted(listing) if source.options.weight == "none" else listing


def _as_text(grid: Grid, source: Source, layout: MatrixLayout, first: int) -> Listing:
    """A matrix with labels or text among its cells, which are then read as a file's."""
    check_matrix_options(source)
    check_size(edges=layout.size * (layout.size - 1) // 2, where=source.name)
    listing = read_matrix(grid.as_cells(source, whole=True), layout)
    if not (layout.names or layout.margin):
        listing = replace(listing, labels=range(first, first + layout.size))
    return unweighted(listing) if source.options.weight == "none" else listing


def _from_condensed(values: np.ndarray, source: Source) -> np.ndarray:
    """The upper triangle, row by row, as scipy's `pdist` gives it."""
    n = (1 + math.isqrt(1 + 8 * len(values))) // 2
    spell, found = source.options.spell, f"{source.name}: this is one row of {len(values):,} values"
    if n * (n - 1) // 2 != len(values) or values.dtype.kind not in "biuf":
        raise InputError(f"{found}, not a table. If they are points, they need {spell('metric')}")
    if source.options.format != "matrix":
        raise InputError(
            f"{found}. If they are the pairs of {n:,} vertices, as from pdist, pass "
            f"{spell('format', 'matrix')}; if they are points, they need {spell('metric')}"
        )
    check_size(n, len(values), where=source.name)
    matrix = np.zeros((n, n), values.dtype)
    rows, columns = np.triu_indices(n, 1)
    matrix[rows, columns] = matrix[columns, rows] = values
    source.layout = "a condensed upper triangle"
    return matrix
