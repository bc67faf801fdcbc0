"""The feasible subsets one step from a given one. It takes a row of weights at a time."""

from collections.abc import Iterable, Iterator

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Flags, Floats


class Neighbourhood:
    """Changes and gains are times the sense, so that more is better, and are only as exact as sums.

    `gains` is what each vertex adds to the other members of the subset.
    """

    def __init__(self, instance: Instance, subset: Iterable[int]) -> None:
        self._instance, self._question = instance, instance.question
        question, self.members = instance.question, sorted(subset)
        self.gains: Floats = instance.sense * instance.vertex_weights
        for vertex in self.members:
            self.gains += self._row(vertex)
        self._apart = np.array(question.apart, np.int64).reshape(-1, 2)
        # The last group is of the vertices in none.
        self._group = np.full(instance.n, len(question.groups))
        for number, group in enumerate(question.groups):
            self._group[list(group)] = number
        self._low, self._high = np.array([*question.quotas, (0, instance.n)]).T

    def grow(self) -> bool:
        """Add the vertex that gains most, if any may join."""
        if not len(entering := np.flatnonzero(self._may_join(self.members))):
            return False
        vertex = int(entering[self.gains[entering].argmax()])
        self.members.append(vertex)
        self.gains += self._row(vertex)
        return True

    def steps(self, most: int) -> Iterator[list[tuple[float, int | None, int | None]]]:
        """As (change, leaving, entering): the best few for each vertex that leaves, or for none."""
        question = self._question
        if len(self.members) < question.k:
            yield self._entries(None, self.members, 0.0, self.gains, most)
        for leaving in sorted(set(self.members) - set(question.require)):
            rest, loss = [v for v in self.members if v != leaving], float(self.gains[leaving])
            found = self._entries(leaving, rest, loss, self.gains - self._row(leaving), most)
            if question.at_most and (self._counts(rest) >= self._low).all():
                found.append((-loss, leaving, None))
            yield found

    def after(self, leaving: int | None, entering: int | None) -> list[int]:
        rest = [vertex for vertex in self.members if vertex != leaving]
        return rest if entering is None else [*rest, entering]

    def _entries(
        self, leaving: int | None, rest: list[int], loss: float, gains: Floats, most: int
    ) -> list[tuple[float, int | None, int | None]]:
        entering = np.flatnonzero(self._may_join(rest))
        if len(entering) > most:
            entering = entering[np.argpartition(-gains[entering], most)[:most]]
        return [(float(gains[vertex]) - loss, leaving, vertex) for vertex in entering.tolist()]

    def _may_join(self, rest: list[int]) -> Flags:
        """The vertices outside the subset with which `rest` meets the constraints."""
        counts = self._counts(rest)
        short = counts < self._low
        allowed: Flags = (short if short.any() else counts < self._high)[self._group]
        allowed[[*self.members, *self._question.forbid]] = False
        allowed[self._apart[np.isin(self._apart, rest)[:, ::-1]]] = False
        return allowed

    def _counts(self, vertices: list[int]) -> np.ndarray:
        return np.bincount(self._group[vertices], minlength=len(self._low))

    def _row(self, vertex: int) -> Floats:
        return self._instance.sense * self._instance.weights.row(vertex)
