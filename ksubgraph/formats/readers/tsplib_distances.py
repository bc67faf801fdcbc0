"""The distances that TSPLIB defines (Reinelt, TSPLIB 95, section 2). Each is a whole number.

A formula takes one point and some others, and gives the distances from the one to each.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats

# TSPLIB's own values: better ones would change some of its distances.
PI, RADIUS_KM = 3.141592, 6378.388


class Formula(NamedTuple):
    dimensions: int
    distances: Callable[[Floats, Floats], Floats]


def degrees(places: Floats) -> Floats:
    """GEO writes degrees and minutes as DDD.MM."""
    whole = np.trunc(places)
    return whole + 5 * (places - whole) / 3


def _rounded_norm(order: float, point: Floats, others: Floats) -> Floats:
    return np.floor(np.linalg.norm(others - point, order, axis=1) + 0.5)


def _pseudo_euclidean(point: Floats, others: Floats) -> Floats:
    return np.ceil(np.sqrt(np.square(others - point).sum(axis=1) / 10))


def _geographical(point: Floats, others: Floats) -> Floats:
    here, there = PI * degrees(point) / 180, PI * degrees(others) / 180
    q1 = np.cos(here[1] - there[:, 1])
    q2, q3 = np.cos(here[0] - there[:, 0]), np.cos(here[0] + there[:, 0])
    cosine = np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1)
    return np.floor(RADIUS_KM * np.arccos(cosine) + 1)


def _crystallographic(speeds: tuple[float, ...], point: Floats, others: Floats) -> Floats:
    """The time that the slowest of three motors takes. The first can turn either way."""
    turns = np.abs(others - point)
    turns[:, 0] = np.minimum(turns[:, 0], np.abs(turns[:, 0] - 360))
    return np.floor(100 * (turns / speeds).max(axis=1) + 0.5)


FORMULAS = {
    "EUC_3D": Formula(3, partial(_rounded_norm, 2)),
    "MAN_2D": Formula(2, partial(_rounded_norm, 1)),
    "MAN_3D": Formula(3, partial(_rounded_norm, 1)),
    "MAX_2D": Formula(2, partial(_rounded_norm, np.inf)),
    "MAX_3D": Formula(3, partial(_rounded_norm, np.inf)),
    "ATT": Formula(2, _pseudo_euclidean),
    "GEO": Formula(2, _geographical),
    "XRAY1": Formula(3, partial(_crystallographic, (1, 1, 1))),
    "XRAY2": Formula(3, partial(_crystallographic, (1.25, 1.5, 1.15))),
}
