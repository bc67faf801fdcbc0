"""Check a search of a core. Its points stand in a row, and a branch cuts on one run of that row."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.proofs.records import ProofError, Record, Records
from ksubgraph.proofs.tangent.concavity import MOST_STORED
from ksubgraph.proofs.tangent.limits import Limits
from ksubgraph.proofs.tangent.pairs import numbers, places
from ksubgraph.proofs.tangent.planes import Core, plane


class Branch(NamedTuple):
    """A subset has `more` than `most` of the points ranked start..end - 1, or else no more."""

    start: int
    end: int
    most: int
    more: bool


Path = tuple[Branch, ...]


def check_tree(core: Core, u: Floats, records: Records) -> list[float]:
    """Read a tree and its leaves, and give the bound of each."""
    count = len(core.free)
    tree = records.take("tree")
    row = np.argsort(places(tree, "ranks", count))
    if len(row) != count:
        raise ProofError("the tree does not rank every point")
    groups = core.limits
    limits = Limits(row, core.need, []) if tree.get("priced") else groups.along(row)
    core = core.stored() if count <= MOST_STORED else core
    bounds, closed = list[float](), set[Path]()
    while records.next_kind == "leaf":
        record = records.take("leaf")
        try:
            path = _path(record["path"], count, limits)
            bounds.append(_leaf_bound(_charged(core, groups, record), u, limits, path, record))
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


def _path(steps: Any, count: int, limits: Limits) -> Path:
    path = tuple(Branch(*step) for step in steps)
    runs = [run[:2] for run in (*path, *limits.groups)]
    for start, end, most, more in path:
        if [type(part) for part in (start, end, most, more)] != [int, int, int, bool]:
            raise ProofError("a branch is not three whole numbers and a side")
        if not 0 <= start < end <= count:
            raise ProofError("it branches on points that do not exist")
        if any(start < first < end < last or first < start < last < end for first, last in runs):
            raise ProofError("two of its runs overlap, and neither holds the other")
    return path


def _charged(core: Core, groups: Limits, record: Record) -> Core:
    if "prices" not in record:
        return core
    prices, refund = groups.charges(numbers(record, "prices", len(groups.groups)))
    return replace(core, prices=prices, refund=refund)


def _leaf_bound(core: Core, u: Floats, limits: Limits, path: Path, record: Record) -> float:
    row, need = limits.row, core.need
    named = list({b.start for b in path if b.more and (b.end - b.start, b.most) == (1, 0)})
    runs = [(b.start, b.end, *((b.most + 1, need) if b.more else (0, b.most))) for b in path]
    if len(barred := core.constraints.partners(core.free[row[named]])):
        ranks = np.flatnonzero(np.isin(core.free[row], barred)).tolist()
        runs += [(rank, rank + 1, 0, 0) for rank in ranks]
    limits = limits._replace(branches=runs)
    if not limits.are_feasible:
        return -math.inf
    if "support" in record:
        return plane(core.moved(core.x_of(record)), u, limits).bound
    if len(named) < need:
        raise ProofError("it has no plane, and more than one subset")
    return core.constraints.value(np.r_[core.chosen, core.free[row[named]]])
