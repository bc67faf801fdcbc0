"""The file from which a search goes on. docs/long-proofs.md gives the format.

A run can make several searches, since weights that were tamed may be tamed again. So the file
holds one for each instance that the reductions have made.
"""

import json
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import msgspec

from ksubgraph import InputError, Instance
from ksubgraph.core.arrays import Integers
from methods.runtime.context import Best, Context
from methods.search.frontier import Frontier, Node, node_size
from methods.search.journal import Journal
from methods.search.warm_starts import pack

# A path, a bound or None for none, and the blobs of a leaf and of a warm start.
SavedNode = tuple[tuple[int, ...], float | None, int | None, int | None]


class SavedSearch(msgspec.Struct, eq=False):
    """Vertices outside `kept` are in no subset above `elimination`. Paths number the rest anew.

    No closed node is above `cutoff`. If it is `certified`, the blobs `closed` hold their leaves.
    Only `best` is in terms of the original instance.
    """

    reduced: str
    certified: bool
    kept: list[int]
    elimination: float
    cutoff: float = 0.0
    best: Best = Best()
    visited: int = 0
    closed: list[int] = []
    open: list[SavedNode] = []

    @classmethod
    def new(cls, context: Context, kept: Integers) -> "SavedSearch":
        name = _name_of_search(context) if context.checkpoint else ""
        return cls(name, bool(context.proof), kept.tolist(), context.cutoff)

    def blobs(self) -> set[int]:
        held = (blob for node in self.open for blob in node[2:] if blob is not None)
        return {*self.closed, *held}


class State(msgspec.Struct):
    n: int
    graph: str
    question: dict[str, Any]
    searches: list[SavedSearch] = []


class Checkpoint:
    """Opens or makes the file, and raises `InputError` unless it is whole and for this instance."""

    def __init__(self, path: Path, instance: Instance) -> None:
        self.path = path
        question = json.loads(json.dumps(instance.question.fields()))
        wanted = State(instance.n, instance.hash, question)
        try:
            self._journal = Journal(path, msgspec.to_builtins(wanted))
        except OSError as error:
            raise InputError(f"cannot use the checkpoint {path}: {error.strerror}") from None
        self._state = msgspec.convert(self._journal.state, State)
        if difference := _difference(self._state, wanted):
            self.close()
            raise InputError(
                f"the checkpoint {path} is of another instance: it is for {difference}. "
                "It is left as it is: name another file"
            )
        # Leaves and warm starts are written once, and known again by their identity.
        self._written: dict[int, tuple[object, int]] = {}

    def close(self) -> None:
        self._journal.close()

    @property
    def searches(self) -> list[SavedSearch]:
        return self._state.searches

    def resume(self, context: Context) -> SavedSearch | None:
        """Report the best subset saved, and give the search that can go on, if there is one.

        One without certificates cannot give a proof. It stays in the file for runs that want none.
        """
        own = [search for search in self.searches if search.reduced == _name_of_search(context)]
        for search in own:
            context.adopt(search.best)
        usable = [search for search in own if search.certified or not context.proof]
        # A release with a wider tolerance may have closed nodes that this one must not.
        usable = [search for search in usable if search.cutoff <= context.cutoff]
        return min(usable, key=lambda search: (bool(search.open), -search.visited), default=None)

    def frontier(self, search: SavedSearch) -> Frontier:
        numbers = search.blobs() - set(search.closed)
        blobs: dict[int | None, bytes] = {number: self._journal.read(number) for number in numbers}
        self._written = {id(blob): (blob, n) for n, blob in blobs.items() if n is not None}

        def node(saved: SavedNode) -> Node:
            path, bound, leaf, start = *saved[:2], blobs.get(saved[2], b""), blobs.get(saved[3])
            size = node_size(len(start or b""), leaf)
            return Node(path, math.inf if bound is None else bound, leaf, start, size)

        return Frontier(tuple(map(node, search.open)), visited=search.visited)

    def closed_leaves(self, search: SavedSearch) -> Iterator[bytes]:
        return map(self._journal.read, search.closed)

    def save(
        self, search: SavedSearch, frontier: Frontier, context: Context, *, tidy: bool = True
    ) -> None:
        """`frontier` has the leaves that were closed since the last time."""
        # Read after the snapshot, the subset is at least as good as any that closed a node.
        search.cutoff, search.best = context.cutoff, context.best
        if frontier.closed:
            search.closed.append(self._journal.add(b"".join(frontier.closed)))
        search.open, search.visited = self._saved(frontier.open), frontier.visited
        if search not in self.searches:
            self.searches.append(search)
        live = {blob for other in self.searches for blob in other.blobs()}
        self._journal.commit(msgspec.to_builtins(self._state), live, tidy=tidy)

    def _saved(self, nodes: tuple[Node, ...]) -> list[SavedNode]:
        earlier, self._written = self._written, {}

        def blob(part: Any, encode: Callable[[Any], bytes]) -> int | None:
            if not part:
                return None
            if (key := id(part)) not in self._written:
                self._written[key] = earlier.get(key) or (part, self._journal.add(encode(part)))
            return self._written[key][1]

        return [
            (
                node.path,
                float(node.bound) if node.bound < math.inf else None,
                blob(node.leaf, bytes),
                blob(node.warm_start, pack),
            )
            for node in nodes
        ]


def _name_of_search(context: Context) -> str:
    """Identifies the instance that the method was handed."""
    instance = context.reduction.instance
    return f"{instance.hash} {instance.k} {instance.padding}"


def _difference(saved: State, wanted: State) -> str | None:
    if saved.n != wanted.n:
        return f"a graph of {saved.n:,} vertices, not {wanted.n:,}"
    if saved.graph != wanted.graph:
        return "a graph with other edges or weights"
    for name in saved.question | wanted.question:
        was, now = saved.question.get(name), wanted.question.get(name)
        if was != now:
            return f"{name} = {was}, not {now}" if isinstance(now, int) else f"other {name}"
    return None
