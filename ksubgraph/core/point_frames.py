"""Split a DataFrame of points into coordinates, labels and vertex weights."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ksubgraph.core.column_names import names_a_class, names_an_id
from ksubgraph.core.coordinates import Origin, holds_arrays
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.phrases import quoted


class PointTable(NamedTuple):
    coordinates: Any
    labels: Sequence[Hashable] | None
    weights: Any
    origin: Origin


def split_frame(frame: Any, metric: str, labels: Any, weights: Any) -> PointTable:
    """`labels` and `weights` may name columns. The index labels the points by default.

    A column without any number is no coordinate, except under `hamming`, where it holds
    categories. The first such column whose cells all differ stands in for an index of row numbers.
    Whole numbers that are named as ids or as classes are no coordinates either.
    """
    import pandas as pd

    notes: list[str] = []
    if frame.columns.has_duplicates:
        name = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"two columns are named {quoted(name)}")
    whole = frame.copy(deep=False)
    frame, labels = _take_column(frame, labels)
    frame, weights = _take_column(frame, weights)
    index = frame.index
    if isinstance(weights, pd.Series) and index.is_unique and set(weights.index) == set(index):
        weights = weights.loc[index]

    vectors = [name for name in frame.columns if holds_arrays(frame[name].to_numpy())]
    if vectors:
        if frame.shape[1] > 1:
            notes.append(f"the coordinates are the vectors in column {quoted(vectors[0])}")
        labels = index if labels is None and index.is_unique else labels
        origin = Origin(None, lambda row: f"row {quoted(index.tolist()[row])}", notes, whole.take)
        return PointTable(frame[vectors[0]].to_numpy(), labels, weights, origin)

    texts = [name for name in frame.columns if _is_text(frame[name])]
    ids = [name for name in frame.columns if _is_id(frame[name])]
    if labels is None and index.name is None and index.dtype.kind in "iu":
        for name in [name for name in texts + ids if frame[name].nunique() == len(frame)][:1]:
            notes.append(f"column {quoted(name)} names the points")
            frame, labels = frame.drop(columns=[name]), frame[name]
    if labels is None and index.is_unique:
        labels = index
    elif labels is None:
        notes.append("the index repeats a label, so the points count from 0")

    if tags := [
        name
        for name in frame.columns
        if (name not in texts or metric == "hamming")
        and (name in ids or (names_a_class(name, metric) and _is_whole(frame[name])))
    ]:
        notes.append(f"left out as ids or classes: {', '.join(map(quoted, tags))}")
        frame = frame.drop(columns=tags)
    texts = [name for name in texts if name in frame.columns]
    if metric == "hamming":
        frame = frame.copy()
        for name in texts:
            frame[name] = np.where(frame[name].isna(), np.nan, pd.factorize(frame[name])[0])
    elif texts:
        notes.append(f"left out for holding no numbers: {', '.join(map(quoted, texts))}")
        frame = frame.drop(columns=texts)
    if frame.shape[1] == 0:
        raise InputError("the frame has no column of numbers to take as a coordinate")
    used = frame.columns.tolist()

    def cells(name: str) -> list[Any]:
        column = _take_column(whole, name)[1]
        if name in used:
            cause = f"column {quoted(name)} is a coordinate of these points"
            raise InputError(f"{cause}: leave it out of them, and pass the column itself")
        return column.tolist()

    origin = Origin(
        used, lambda row: f"row {quoted(index.tolist()[row])}", notes, whole.take, cells
    )
    return PointTable(_cells(frame), labels, weights, origin)


def _take_column(frame: Any, given: Any) -> tuple[Any, Any]:
    if not isinstance(given, str | int):
        return frame, given
    if given not in frame.columns:
        raise unknown_name("column", str(given), map(str, frame.columns))
    return frame.drop(columns=[given]), frame[given]


def _is_whole(column: Any) -> bool:
    return column.dtype.kind != "f" or not (column % 1 > 0).any()


def _is_id(column: Any) -> bool:
    return (
        names_an_id(column.name, is_unique=True)
        and names_an_id(column.name, is_unique=column.is_unique)
        and _is_whole(column)
    )


def _is_text(column: Any) -> bool:
    import pandas as pd

    if column.dtype.kind in "biufc" or column.isna().all():
        return False
    return column.dtype.kind in "mM" or pd.to_numeric(column, errors="coerce").isna().all()


def _cells(frame: Any) -> Any:
    if all(kind == np.float32 for kind in frame.dtypes):
        return frame.to_numpy()
    if all(kind.kind in "biuf" for kind in frame.dtypes):
        return frame.to_numpy(np.float64, na_value=np.nan)
    return np.where(frame.isna(), None, frame.to_numpy(object))
