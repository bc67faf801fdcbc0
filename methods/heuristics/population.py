"""The population of `memetic`: who has children, what they inherit, and whom they replace."""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Integers

# A child that shares all but this part of its vertices with a member competes with that member
# alone. A larger part keeps the population varied for longer, and slows its convergence.
KINSHIP = 0.1


class Member(NamedTuple):
    vertices: Integers
    score: float


class Population:
    def __init__(self, size: int, rng: np.random.Generator) -> None:
        self.members: list[Member] = []
        self._size, self._rng = size, rng

    def child(self) -> Integers:
        """The vertices that two random members share, and half of those that only one has."""
        first, second = (
            self.members[index].vertices
            for index in self._rng.choice(len(self.members), 2, replace=len(self.members) < 2)
        )
        shared = np.intersect1d(first, second, assume_unique=True)
        others = self._rng.permutation(np.setxor1d(first, second, assume_unique=True))
        return np.concatenate([shared, others[: len(others) // 2]])

    def offer(self, newcomer: Member) -> bool:
        """Take a subset in if there is room or it beats its rival, and say whether it got in."""
        distances = [_distance(newcomer.vertices, member.vertices) for member in self.members]
        if distances and min(distances) <= KINSHIP * len(newcomer.vertices):
            rival = int(np.argmin(distances))
        elif len(self.members) < self._size:
            self.members.append(newcomer)
            return True
        else:
            rival = min(range(self._size), key=lambda index: self.members[index].score)
        if newcomer.score <= self.members[rival].score:
            return False
        self.members[rival] = newcomer
        return True


def _distance(first: Integers, second: Integers) -> float:
    """The number of swaps between two subsets."""
    return len(np.setxor1d(first, second, assume_unique=True)) / 2
