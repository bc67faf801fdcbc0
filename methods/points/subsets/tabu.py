"""A tabu search of swaps in a stored core. It keeps the quotas, and pays for each broken pair."""

import math

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.core import Core
from methods.points.distances import Stored
from methods.runtime.compiled import kernel

# A point that has left stays out for up to this many moves; one that has come in stays for fewer.
TENURE_OUT, TENURE_IN = 14, 4

# Each point's group, and how many members each group may still gain and may still lose.
Room = tuple[Integers, Integers, Integers]


def clash_weight(core: Core) -> float:
    """More than a swap gains."""
    return 2 * float(np.ptp(core.gradient) + 2 * core.distances.reach) or 1.0


def tabu_search(core: Core, moves: int, rng: np.random.Generator) -> Floats:
    """The best x met in this many moves from the subset that the core is at."""
    assert isinstance(core.distances, Stored)
    if not core.leaves_a_choice:
        return core.x
    D, g, members = core.distances.matrix, core.gradient, np.flatnonzero(core.x)
    room: tuple[Integers, Integers, Integers]
    room = np.zeros(len(g), np.int64), np.zeros(1, np.int64), np.zeros(1, np.int64)
    if rules := core.rules:
        counts, weight = rules.counts(members), clash_weight(core)
        room = rules.groups, rules.high - counts, counts - rules.low
        D, g = D.copy(), g - weight * rules.clashes(core.x)
        D[rules.apart, rules.apart[:, ::-1]] -= weight
    # Some point on each side must stay free to move.
    longest = np.array([[min(TENURE_IN, core.need)], [min(TENURE_OUT, len(g) - core.need)]])
    _walk(D, g, room, members, rng.integers(0, longest, (2, moves)))
    best = np.zeros(len(g))
    best[members] = 1
    return best


@kernel
def _walk(D: Floats, g: Floats, room: Room, best: Integers, tenures: Integers) -> None:
    """Add the best outsider and drop the worst member, over and over. Overwrites `best`.

    Each group's gradients are taken net of the cheapest member that one of its points can replace.
    """
    groups, gains, losses = room
    members, moves = best.copy(), tenures.shape[1]
    barred, held = np.zeros(len(g), np.int64), np.zeros(len(members), np.int64)
    prices = np.zeros(len(gains))
    for member in members:
        barred[member] = moves
    gain = record = 0.0
    for move in range(moves):
        if len(prices) > 1:
            _price_groups(g, room, members, held, move, prices)
        i, top = -1, -math.inf
        for a in range(len(g)):
            net = g[a] - prices[groups[a]] if len(prices) > 1 else g[a]
            if net > top and barred[a] <= move:
                i, top = a, net
        place, least = -1, math.inf
        for p in range(len(members) if i >= 0 else 0):
            a = members[p]
            loss = g[a] + D[i, a] - D[a, a] / 2
            if loss < least and held[p] <= move and _may_swap(room, i, a):
                place, least = p, loss
        if place < 0:
            continue
        j, members[place] = members[place], i
        gain += g[i] + D[i, i] / 2 - least
        for point, change in ((i, 1), (j, -1)):
            gains[groups[point]] -= change
            losses[groups[point]] += change
        barred[i], barred[j] = moves, move + 1 + tenures[1, move]
        held[place] = move + 1 + tenures[0, move]
        for a in range(len(g)):
            g[a] += D[i, a] - D[j, a]
        if gain > record:
            record = gain
            for p in range(len(members)):
                best[p] = members[p]


@kernel
def _may_swap(room: Room, entering: int, leaving: int) -> bool:
    groups, gains, losses = room
    to, of = groups[entering], groups[leaving]
    return to == of or (gains[to] > 0 and losses[of] > 0)


@kernel
def _price_groups(
    g: Floats, room: Room, members: Integers, held: Integers, move: int, prices: Floats
) -> None:
    groups, gains, losses = room
    for group in range(len(prices)):
        prices[group] = math.inf
    cheapest = math.inf
    for p in range(len(members)):
        if held[p] <= move:
            group = groups[members[p]]
            prices[group] = min(prices[group], g[members[p]])
            if losses[group] > 0:
                cheapest = min(cheapest, g[members[p]])
    for group in range(len(prices)):
        if gains[group] > 0:
            prices[group] = min(prices[group], cheapest)
