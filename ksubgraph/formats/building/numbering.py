"""A number for each name in a long stream of names.

Looking up every name in a large dict mostly waits for memory. A short ASCII name fits in a 64-bit
integer, and sorting those finds the distinct ones several times faster.
"""

from collections import defaultdict
from itertools import count

import numpy as np

from ksubgraph.core.arrays import Integers

PACKED_LENGTH = 8
# Names are sorted this many at a time: more save look-ups, and take memory.
MOST_WAITING = 2**22


class Numbering:
    """`numbers` holds names in the order of their first appearance: all, after `finish`."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = defaultdict(count().__next__)
        self._settled: list[Integers] = []
        self._waiting: list[np.ndarray] = []
        self._waiting_names = 0
        self._packs = True

    def add(self, names: list[str]) -> None:
        if self._packs and (packed := _packed(names)) is not None:
            self._waiting.append(packed)
            self._waiting_names += len(names)
            if self._waiting_names >= MOST_WAITING:
                self._settle()
        else:
            self._packs = False
            self._settle()
            self._settled.append(self._look_up(names))

    def finish(self) -> Integers:
        """The number of each name, in the order in which they were added."""
        self._settle()
        return np.concatenate(self._settled)

    def _look_up(self, names: list[str]) -> Integers:
        return np.fromiter(map(self.numbers.__getitem__, names), np.int32, len(names))

    def _settle(self) -> None:
        if self._waiting:
            distinct, places = np.unique(np.concatenate(self._waiting), return_inverse=True)
            firsts = np.full(len(distinct), len(places))
            np.minimum.at(firsts, places, np.arange(len(places)))
            order = np.argsort(firsts)
            names = distinct[order].view(f"S{PACKED_LENGTH}").astype(str).tolist()
            numbers = np.empty(len(order), np.int32)
            numbers[order] = self._look_up(names)
            self._settled.append(numbers[places])
            self._waiting, self._waiting_names = [], 0


def _packed(names: list[str]) -> np.ndarray | None:
    """Each name as one integer, unless one does not fit. No name holds a NUL."""
    try:
        letters = np.array(names, f"S{PACKED_LENGTH + 1}").view(np.uint8)
    except UnicodeEncodeError:
        return None
    letters = letters.reshape(-1, PACKED_LENGTH + 1)
    if letters[:, -1].any():
        return None
    return np.ascontiguousarray(letters[:, :-1]).view(np.uint64).ravel()
