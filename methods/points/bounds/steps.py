"""The compiled steps of the ascent: each moves weight between two points, within the quotas."""

import math

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.bounds.quotas import HIGH, LOW, PARENT
from methods.points.core import GRID
from methods.runtime.compiled import kernel

# The quotas' table, each point's smallest run, and the sum of x in each run.
Limits = tuple[Integers, Integers, Floats]


@kernel
def level_out(
    D: Floats, u: Floats, limits: Limits, x: Floats, g: Floats, level: float, steps: int
) -> None:
    """Step until no feasible pair's gradients differ by more than `level`. Changes x and g."""
    table, homes, totals = limits
    tops, bottoms, rooms = np.empty(len(table)), np.empty(len(table)), np.empty(len(table))
    takers = np.zeros(len(table), np.int64)
    for _ in range(steps):
        i = _steepest_taker(limits, x, g, level, tops, bottoms, takers)
        if i < 0:
            return
        _rooms_towards(homes[i], table, totals, rooms)
        j, best, length = -1, 0.0, 0.0
        for a in range(len(x)):
            slope = g[i] - g[a]
            if x[a] > 0 and slope > level:
                curvature = max(2 * D[i, a] - D[i, i] - D[a, a] + u[i] + u[a], slope / GRID)
                t = min(slope / curvature, 1 - x[i], x[a], rooms[homes[a]])
                rise = slope * slope / curvature
                if rise > best and t * GRID >= 1:
                    j, best, length = a, rise, t
        if j < 0:
            return
        t = math.floor(length * GRID) / GRID
        for point, change in ((i, t), (j, -t)):
            x[point] += change
            g[point] -= change * u[point]
            run = homes[point]
            while run >= 0:
                totals[run] += change
                run = table[run, PARENT]
        for a in range(len(x)):
            g[a] += t * (D[i, a] - D[j, a])


@kernel
def _steepest_taker(
    limits: Limits,
    x: Floats,
    g: Floats,
    level: float,
    tops: Floats,
    bottoms: Floats,
    takers: Integers,
) -> int:
    """The point that gains in the steepest feasible pair, or -1 if none is steeper than `level`.

    A run passes its best taker up unless it is full, and its worst giver unless it is at its low.
    """
    table, homes, totals = limits
    for run in range(len(table)):
        tops[run], bottoms[run] = -math.inf, math.inf
    for a in range(len(x)):
        run = homes[a]
        if g[a] > tops[run] and x[a] < 1:
            tops[run], takers[run] = g[a], a
        if g[a] < bottoms[run] and x[a] > 0:
            bottoms[run] = g[a]
    taker = -1
    for run in range(len(table)):
        if tops[run] - bottoms[run] > level:
            level, taker = tops[run] - bottoms[run], takers[run]
        parent = table[run, PARENT]
        if parent >= 0 and totals[run] < table[run, HIGH] and tops[run] > tops[parent]:
            tops[parent], takers[parent] = tops[run], takers[run]
        if parent >= 0 and totals[run] > table[run, LOW]:
            bottoms[parent] = min(bottoms[parent], bottoms[run])
    return taker


@kernel
def _rooms_towards(home: int, table: Integers, totals: Floats, rooms: Floats) -> None:
    """How much weight can move from each run's own points to a point of the run `home`."""
    for run in range(len(table)):
        rooms[run] = math.nan
    run, room = home, 1.0
    while run >= 0:
        rooms[run] = room
        room = min(room, table[run, HIGH] - totals[run])
        run = table[run, PARENT]
    for run in range(len(table) - 2, -1, -1):
        if math.isnan(rooms[run]):
            rooms[run] = min(rooms[table[run, PARENT]], totals[run] - table[run, LOW])
