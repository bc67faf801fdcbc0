"""Check a table of coordinates against its metric, and put it in the form that `Points` keeps."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Flags, Floats
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.metrics import BLOCK, METRICS
from ksubgraph.core.phrases import quoted

# Within these sizes, squared distances neither overflow nor vanish.
LARGEST_COORDINATE, LEAST_EXTENT = 1e90, 1e-100
_LATITUDE, _LONGITUDE = {"lat", "latitude"}, {"lon", "long", "lng", "longitude"}


@dataclass(frozen=True)
class Origin:
    """How messages name the columns and rows of a table, and the list that takes notes on it.

    `take` gives some rows of the whole table as a DataFrame, by their places from 0.
    """

    columns: Sequence[Hashable] | None = None
    row: Callable[[int], str] = "row {}".format
    notes: list[str] = field(default_factory=list)
    take: Callable[[list[int]], Any] | None = None
    cells: Callable[[str], Sequence[Any]] | None = None  # a column of the table, by its name

    def column(self, place: int) -> str:
        return f"column {place if self.columns is None else quoted(self.columns[place])}"


def checked_coordinates(table: Any, metric: str, standardize: bool, origin: Origin) -> Floats:
    """A row for each point, in an array that nobody else can change."""
    if metric not in METRICS:
        raise unknown_name("metric", str(metric), METRICS)
    if standardize and metric in ("tanimoto", "haversine"):
        raise InputError(f"{metric} takes its coordinates as they are, so cannot standardize them")
    array = _numbers(table, origin)
    places = list(range(array.shape[1]))
    if metric == "haversine":
        places = _latitude_and_longitude(array, origin)
        array = np.ascontiguousarray(array[:, places])
    elif geographic_columns(origin.columns or ()):
        origin.notes.append(
            f"latitude and longitude are taken as plain numbers under {metric}; "
            "the metric haversine gives kilometres on the globe"
        )

    def refuse(cells: Flags, reason: str) -> None:
        if cells.any():
            row, place = divmod(int(cells.argmax()), cells.shape[1])
            number = array[row, place]
            fault = "is missing" if np.isnan(number) else f"is {number:g}, but {reason}"
            raise InputError(f"{origin.row(row)}, {origin.column(places[place])} {fault}")

    if not max(-float(array.min()), float(array.max())) <= LARGEST_COORDINATE:
        usable = np.abs(array) <= np.float64(LARGEST_COORDINATE)
        refuse(~usable, f"a coordinate is at most {LARGEST_COORDINATE:g} in size")
    if metric == "tanimoto":
        refuse((array != 0) & (array != 1), "tanimoto takes only 0 and 1")
    if metric == "haversine":
        refuse(np.abs(array) > (90, np.inf), "a latitude is within -90..90 degrees")
        refuse(np.abs(array) > 360, "a longitude is within -360..360 degrees")
    if standardize:
        array = _standardized(array, origin)
    if metric in ("cosine", "angular") and not (directed := array.any(axis=1)).all():
        state = "is the mean of all rows" if standardize else "is all zeros"
        raise InputError(
            f"{origin.row(int(directed.argmin()))} {state}, so has no direction under {metric}"
        )
    if metric == "euclidean" and 0 < float(np.ptp(array, axis=0).max()) < LEAST_EXTENT:
        raise InputError(f"the points lie within {LEAST_EXTENT:g} of each other: scale them up")
    if metric in ("cosine", "angular", "haversine") and _nearly_one_direction(array, metric):
        raise InputError(
            f"the points lie within {LEAST_EXTENT:g} radians of each other, which is too close "
            f"for {metric} to measure"
        )
    array.flags.writeable = False
    return array


def _nearly_one_direction(array: Floats, metric: str) -> bool:
    embed, extent = METRICS[metric].embed, 0.0
    for first in range(0, len(array), BLOCK):
        offsets = embed(array[first : first + BLOCK]) - embed(array[:1])
        if (extent := max(extent, float(np.abs(offsets).max()))) >= LEAST_EXTENT:
            return False
    return extent > 0


def geographic_columns(names: Sequence[Hashable]) -> list[int] | None:
    """The places of the latitude and of the longitude, if one column is named like each."""
    found = [_named_like(names, words) for words in (_LATITUDE, _LONGITUDE)]
    return [found[0][0], found[1][0]] if all(len(places) == 1 for places in found) else None


def _named_like(names: Sequence[Hashable], words: set[str]) -> list[int]:
    """As are `Lat`, `pickup_latitude`, `decimalLatitude` and `lat (deg)`, but not `plate`."""
    parts = (re.findall("[A-Z]?[a-z]+|[A-Z]+", str(name)) for name in names)
    return [place for place, name in enumerate(parts) if words & set(map(str.lower, name))]


def _latitude_and_longitude(array: Floats, origin: Origin) -> list[int]:
    names, count = origin.columns or (), array.shape[1]
    if places := geographic_columns(names):
        if others := [origin.column(place) for place in range(count) if place not in places]:
            origin.notes.append(f"haversine leaves out {', '.join(others)}")
        return places
    if count != 2:
        raise InputError(
            f"haversine takes two columns, latitude and longitude, but there are {count}"
        )
    swapped = _named_like(names, _LONGITUDE) == [0] or _named_like(names, _LATITUDE) == [1]
    return [1, 0] if swapped else [0, 1]


def _numbers(table: Any, origin: Origin) -> Floats:
    """Single precision is kept where it loses nothing, since it halves the memory."""
    if hasattr(table, "toarray"):
        table = table.toarray()
    if np.ma.isMaskedArray(table):
        table = np.ma.filled(table.astype(float), np.nan)
    try:
        array = np.asarray(table)
        if holds_arrays(array):
            array = np.array(array.tolist())
    except ValueError:
        raise InputError("the rows of coordinates are not all of one length") from None
    if array.ndim == 1:
        array = array[:, None]
    if array.ndim != 2 or not array.size:
        raise InputError(f"expected a row of coordinates for each point, not shape {array.shape}")
    if array.dtype.kind in "OUS":
        return _parsed(array.astype(object), origin)
    if array.dtype.kind not in "biuf":
        raise InputError(f"coordinates must be real numbers, not {array.dtype}")
    kind = np.float32 if np.can_cast(array.dtype, np.float32) else np.float64
    owner = array.base if isinstance(array.base, np.ndarray) else array
    frozen = not owner.flags.writeable and (owner.base is None or isinstance(owner.base, bytes))
    return np.array(array, kind, order="C", copy=None if frozen and array.flags.aligned else True)


def holds_arrays(column: np.ndarray) -> bool:
    """Whether each cell is a whole vector, as in a frame's column of embeddings."""
    is_column = column.dtype == object and column.ndim == 1 and len(column) > 0
    return is_column and isinstance(column[0], list | tuple | np.ndarray)


def _parsed(cells: Any, origin: Origin) -> Floats:
    array = np.empty(cells.shape)
    for (row, place), cell in np.ndenumerate(cells):
        try:
            array[row, place] = np.nan if cell is None or str(cell).strip() == "" else float(cell)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"{origin.row(row)}, {origin.column(place)} is {quoted(cell)}, not a number"
            ) from None
    return array


def _standardized(array: Floats, origin: Origin) -> Floats:
    constant = np.ptp(array, axis=0) == 0
    if constant.any():
        first, others = origin.column(int(constant.argmax())), int(constant.sum()) - 1
        subject = f"{first} and {others} more are" if others else f"{first} is"
        origin.notes.append(f"{subject} constant, and standardized to 0")
    scaled = array - array.mean(axis=0, dtype=np.float64)
    scaled[:, constant] = 0
    scaled /= np.where(constant, 1, np.ptp(scaled, axis=0))  # so that no square vanishes
    scaled /= np.where(constant, 1, np.sqrt(np.einsum("ij,ij->j", scaled, scaled) / len(scaled)))
    return scaled
