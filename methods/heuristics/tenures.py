"""How long a vertex that has just moved must stay where it is.

The longest tenure is a base times a step. The steps cycle through 1, 2, 4 and 8, with a very short
one before each: short tenures search one region closely, and long ones leave it. Each tenure is
drawn between about half the longest and the longest.
"""

import numpy as np

from ksubgraph.core.arrays import Integers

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


def longest_tenures(cycles: tuple[tuple[int, int], ...]) -> Integers:
    """Indexed by step, by side (1 for the chosen vertices) and by the size of that side."""
    room = np.arange(ROOMIEST + 1)
    bases = np.minimum(np.array(cycles)[:, None, :, None], BASE_SHARE * room)
    longest = np.array(STEPS)[:, None, None] * bases + LEAST
    return np.minimum(np.concatenate(longest), MOST_TABU_SHARE * room).astype(np.int64)
