"""The open nodes of a search: as a value that can be saved and sent, and as a queue."""

import heapq
import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

# What an open node takes besides its warm start and its leaf.
NODE_BYTES = 1000


@dataclass(frozen=True)
class Node:
    """In `path`, i + 1 chooses vertex i and -(i + 1) drops it.

    `bound` is the best that an ancestor proved, and `leaf` is that ancestor's record for the proof.
    `warm_start` only saves time, and is bytes once it has been saved or sent.
    """

    path: tuple[int, ...]
    bound: float
    leaf: bytes = field(default=b"", repr=False)
    warm_start: Any = field(default=None, repr=False)
    size: int = 0


def node_size(start_bytes: int, leaf: bytes) -> int:
    """Two siblings share their warm start and their leaf."""
    return NODE_BYTES + (start_bytes + len(leaf)) // 2


@dataclass(frozen=True)
class Frontier:
    """What has become of some nodes, after `visited` visits to them and their descendants.

    Each of their subsets lies in an `open` node, or in a closed one. If a proof is wanted, `closed`
    holds the records of those.
    """

    open: tuple[Node, ...] = ()
    closed: tuple[bytes, ...] = field(default=(), repr=False)
    visited: int = 0


class OpenNodes:
    """Highest bound first, and depth-first beyond `most_bytes`. Its length counts those waiting.

    A node that was taken is still open until it is replaced, so that nothing is lost with it.
    """

    def __init__(self, nodes: Iterable[Node], most_bytes: float = math.inf) -> None:
        self._waiting: list[tuple[float, int, Node]] = []
        self._dive: list[Node] = []
        self.taken: dict[tuple[int, ...], Node] = {}
        self._ticket = itertools.count()
        self._bytes, self._most_bytes = 0, most_bytes
        self.replace((), nodes)

    def __len__(self) -> int:
        return len(self._waiting) + len(self._dive)

    def take(self) -> Node:
        node = self._dive.pop() if self._dive else heapq.heappop(self._waiting)[2]
        self._bytes -= node.size
        self.taken[node.path] = node
        return node

    def replace(self, taken: Iterable[Node], nodes: Iterable[Node]) -> None:
        for node in taken:
            del self.taken[node.path]
        for node in nodes:
            self._bytes += node.size
            if self._bytes > self._most_bytes:
                self._dive.append(node)
            else:
                heapq.heappush(self._waiting, (-node.bound, -next(self._ticket), node))

    def all(self) -> tuple[Node, ...]:
        """In the order of their coming, which another queue needs to break ties alike."""
        waiting = sorted(self._waiting, key=lambda entry: -entry[1])
        return (*(node for *_, node in waiting), *self._dive, *self.taken.values())

    @property
    def bound(self) -> float:
        nodes = [*(node for *_, node in self._waiting[:1]), *self._dive, *self.taken.values()]
        return max((node.bound for node in nodes), default=-math.inf)
