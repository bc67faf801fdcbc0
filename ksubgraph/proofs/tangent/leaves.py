"""Check a search of a core. Its points stand in a row, and a branch cuts on one run of that row."""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.weights import Weights
from ksubgraph.proofs.records import ProofError, Record, Records
from ksubgraph.proofs.tangent.concavity import MOST_STORED
from ksubgraph.proofs.tangent.pairs import places
from ksubgraph.proofs.tangent.planes import Core, plane


class Branch(NamedTuple):
    """A subset has `more` than `most` of the points ranked start..end - 1, or else no more."""

    start: int
    end: int
    most: int
    more: bool


Path = tuple[Branch, ...]


def check_tree(core: Core, u: Floats, weights: Weights, records: Records) -> list[float]:
    """Read a tree and its leaves, and give the bound of each."""
    count = len(core.free)
    row = np.argsort(places(records.take("tree"), "ranks", count))
    if len(row) != count:
        raise ProofError("the tree does not rank every point")
    core = core.stored() if count <= MOST_STORED else core
    bounds, closed = list[float](), set[Path]()
    while records.next_kind == "leaf":
        record = records.take("leaf")
        try:
            path = _path(record["path"], count)
            bounds.append(_leaf_bound(core, u, weights, row, path, record))
        except ProofError as error:
            raise ProofError(f"leaf {len(bounds) + 1} fails: {error}") from None
        # A node is closed when both of its children are. The root is the empty path.
        while path and (other := (*path[:-1], path[-1]._replace(more=not path[-1].more))) in closed:
            closed.remove(other)
            path = path[:-1]
        closed.add(path)
    if () not in closed:
        records.expect(records.next_kind or "claim")
        raise ProofError("the leaves do not cover every subset: one is missing")
    return bounds


def _path(steps: Any, count: int) -> Path:
    path = tuple(Branch(*step) for step in steps)
    for start, end, most, more in path:
        if [type(part) for part in (start, end, most, more)] != [int, int, int, bool]:
            raise ProofError("a branch is not three whole numbers and a side")
        if not 0 <= start < end <= count:
            raise ProofError("it branches on points that do not exist")
        if any(start < other.start < end < other.end for other in path):
            raise ProofError("two of its runs overlap, and neither holds the other")
    return path


def _leaf_bound(
    core: Core, u: Floats, weights: Weights, row: Integers, path: Path, record: Record
) -> float:
    best_of = partial(_best_subset, row, path, core.need)
    feasible = best_of(np.zeros(len(row)))
    if len(feasible) != core.need:
        return -math.inf
    if "support" in record:
        return plane(core.moved(core.x_of(record)), u, best_of).bound
    named = {start for start, end, most, more in path if more and (end - start, most) == (1, 0)}
    if len(named) < core.need:
        raise ProofError("it has no plane, and more than one subset")
    return weights.value(np.r_[core.chosen, core.free[feasible]])


def _best_subset(row: Integers, path: Path, need: int, g: Floats) -> Integers:
    """The places of the feasible subset with the largest sum of g; none if there is no such subset.

    From the shortest run up, each takes the best points that it must, and bars the worst that it
    cannot take. The runs are nested or disjoint, so no later run could regret that.
    """
    scores = g[row]
    taken, undecided = np.zeros(len(row), bool), np.ones(len(row), bool)
    limits = [(b.start, b.end, *((b.most + 1, need) if b.more else (0, b.most))) for b in path]
    limits.sort(key=lambda limit: limit[1] - limit[0])
    for start, end, low, high in [*limits, (0, len(row), need, need)]:
        have, able = int(taken[start:end].sum()), start + np.flatnonzero(undecided[start:end])
        if max(have, low) > high or have + len(able) < low:
            return row[:0]
        able, must = able[np.argsort(-scores[able])], max(low - have, 0)
        taken[able[:must]] = True
        undecided[able[:must]] = undecided[able[high - have :]] = False
    return row[taken]
