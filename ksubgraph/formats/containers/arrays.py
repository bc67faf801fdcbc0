"""numpy's npy and npz files, and scipy's sparse npz. Nothing is ever unpickled."""

import io
import math
from collections.abc import Hashable, Sequence
from tokenize import TokenError
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.containers import archives
from ksubgraph.formats.memory.tables import table_listing
from ksubgraph.formats.points.building import PointSet
from ksubgraph.formats.points.in_memory import table_points
from ksubgraph.formats.text.source import Source

MAGIC = b"\x93NUMPY"
_LABELS = ("labels", "names", "ids", "nodes")


def read_npy(data: bytes, source: Source) -> Listing | PointSet:
    return _read(_array(data, source.name), source)


def read_npz(data: bytes, source: Source) -> Listing | PointSet:
    with archives.opened(data, source.name) as archive:
        members = {name.removesuffix(".npy"): archive.read(name) for name in archive.namelist()}

    def array(name: str) -> np.ndarray:
        return _array(members[name], f"{source.name}, array {quoted(name)}")

    if {"format", "shape", "data"} <= set(members):
        for name in members:
            array(name)
        return _read(_sparse(data, source.name), source)
    name = _chosen(members, source)
    table, labels = array(name), _labels(members, name, source)
    listing = _read(table, source, labels)
    source.layout = f"array {quoted(name)}, {source.layout}"
    return listing


def _read(
    table: Any, source: Source, labels: Sequence[Hashable] | None = None
) -> Listing | PointSet:
    read = table_points if source.options.wants_points else table_listing
    return read(table, source, first=1, labels=labels)


def _chosen(members: dict[str, bytes], source: Source) -> str:
    if (wanted := source.options.sheet) is not None:
        if wanted not in members:
            raise InputError(f"{source.name}: {unknown_name('array', wanted, members)}")
        return wanted
    tables = [name for name, data in members.items() if len(_header(data, source.name)[0]) == 2]
    if len(names := tables or list(members)) > 1:
        raise InputError(
            f"{source.name}: it holds the arrays {', '.join(map(quoted, names[:25]))}: "
            f"choose one with {source.options.spell('sheet')}"
        )
    return names[0]


def _labels(members: dict[str, bytes], table: str, source: Source) -> Sequence[Hashable] | None:
    """The array beside a matrix that names its rows, if there is one."""
    rows = _header(members[table], source.name)[0][:1]
    for name in _LABELS:
        if name in members and name != table:
            shape, kind = _header(members[name], source.name)
            if shape == rows and kind.kind in "USiu":
                labels = _array(members[name], source.name).tolist()
                if len(set(labels)) == len(labels):
                    return [x.decode(errors="replace") if kind.kind == "S" else x for x in labels]
            source.notes.append(f"the array {quoted(name)} was not used, as it names no row apart")
    return None


def _header(data: bytes, where: str) -> tuple[tuple[int, ...], np.dtype]:
    shape, _, kind, _ = _layout(data, where)
    return shape, kind


def _layout(data: bytes, where: str) -> tuple[tuple[int, ...], bool, np.dtype, int]:
    """The shape, whether the columns are stored one by one, the type, and the first cell's byte."""
    stream, layout = io.BytesIO(data), np.lib.format
    try:
        is_first = layout.read_magic(stream) == (1, 0)
        shape, is_by_columns, kind = (
            layout.read_array_header_1_0 if is_first else layout.read_array_header_2_0
        )(stream)
    except (ValueError, TypeError, SyntaxError, TokenError):
        raise InputError(f"{where}: the array's header is damaged or cut short") from None
    return shape, is_by_columns, kind, stream.tell()


def _array(data: bytes, where: str) -> np.ndarray:
    shape, kind = _header(data, where)
    if kind.hasobject:
        raise InputError(
            f"{where}: it holds Python objects, and loading those could run any code: "
            "save numbers or text, as with array.astype(float)"
        )
    try:
        # numpy allocates what the header announces before it reads.
        if math.prod(shape) * max(kind.itemsize, 1) > len(data):
            raise ValueError
        if kind.kind not in "biuf":
            return np.load(io.BytesIO(data), allow_pickle=False)
        # A view of the bytes spares a copy of what may be hundreds of megabytes.
        _, is_by_columns, _, start = _layout(data, where)
        numbers = np.frombuffer(data, kind, math.prod(shape), start)
        return numbers.reshape(shape, order="F" if is_by_columns else "C")
    except (ValueError, EOFError):
        raise InputError(f"{where}: the array of shape {shape} is cut short") from None


def _sparse(data: bytes, where: str) -> Any:
    import scipy.sparse

    try:
        matrix = scipy.sparse.load_npz(io.BytesIO(data))  # which refuses pickles
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
    except (ValueError, KeyError, TypeError, NotImplementedError) as error:
        raise InputError(f"{where}: the sparse matrix is damaged ({error})") from None
    check_size(max(matrix.shape), where=where)
    return matrix
