"""How long a vertex that has just moved must stay where it is.

The longest tenure is a base times a step. The steps cycle through 1, 2, 4 and 8, with a very short
one before each: short tenures search one region closely, and long ones leave it. Each tenure is
drawn between about half the longest and the longest.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Integers
from methods.runtime.compiled import step_kernel

STEPS = tuple(step for long in (1, 2, 1, 4, 1, 2, 1, 8) for step in (0.3, long))
# A step lasts 2**STEP_BITS moves.
STEP_BITS = 7
# The base for a vertex that left, and for one that entered. On large sparse graphs a small k gains
# from brief stays and a large k from long ones, so there the cycles take turns.
MATRIX_BASES = ((15, 10),)
LIST_BASES = ((15, 3), (21, 21))
# On a side with few vertices the base is this share of them, or nearly all would be tabu.
BASE_SHARE = 1 / 12
MOST_TABU_SHARE = 0.7
# Added to every longest tenure, so that even a small side does not go straight back.
LEAST = 2
# Sides with more vertices than this all get the same tenures.
ROOMIEST = 255
# Releases are booked in a circular calendar of this many moves: a power of two above any tenure.
CALENDAR = 256


class Calendar(NamedTuple):
    """When tabu vertices are set free. Each day heads a linked list of them, which -1 ends."""

    first: Integers
    following: Integers


def empty_calendar(n: int) -> Calendar:
    return Calendar(np.full(CALENDAR, -1, np.int32), np.empty(n, np.int32))


def longest_tenures(cycles: tuple[tuple[int, int], ...]) -> Integers:
    """Indexed by step, by side (1 for the chosen vertices) and by the size of that side."""
    room = np.arange(ROOMIEST + 1)
    bases = np.minimum(np.array(cycles)[:, None, :, None], BASE_SHARE * room)
    longest = np.array(STEPS)[:, None, None] * bases + LEAST
    return np.minimum(np.concatenate(longest), MOST_TABU_SHARE * room).astype(np.int64)


@step_kernel
def longest_tenure(tenures: Integers, move: int, side: int, room: int) -> int:
    """For a vertex that has just joined a side, which has `room` vertices."""
    return tenures[(move >> STEP_BITS) % len(tenures), side, min(room, ROOMIEST)]


@step_kernel
def choices_of_tenure(longest: int) -> int:
    """How many tenures there are to draw from, the longest and those below it."""
    return longest // 2 + 2


@step_kernel
def book_release(calendar: Calendar, vertex: int, move: int, longest: int, sooner: int) -> None:
    """The tenure is `sooner` moves below the longest, but one move at least if there is room."""
    day = (move + max(longest - sooner, min(longest, 1))) % CALENDAR
    calendar.following[vertex], calendar.first[day] = calendar.first[day], vertex


@step_kernel
def take_due(calendar: Calendar, move: int) -> int:
    """Take this move's list off the calendar, and return its first vertex."""
    vertex, calendar.first[move % CALENDAR] = calendar.first[move % CALENDAR], -1
    return vertex
