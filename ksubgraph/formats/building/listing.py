"""Edges as an input lists them, and the one set of rules that turns them into a graph."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from ksubgraph.core.arrays import Flags, Floats, Integers
from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import LARGEST_WEIGHT, Graph
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.options import ReadOptions
from ksubgraph.formats.text.numerals import written

# Real weights this close, relatively, are one weight: computed matrices are symmetric no further.
ROUNDING = 1e-12
# A few roundings in single precision. An entry and its mirror that are this close are averaged.
SINGLE_ROUNDING = 2.0**-21


@dataclass(frozen=True)
class Listing:
    """Entry e runs from `tails[e]` to `heads[e]`, and `place(e)` says where it stands.

    There may be loops and repeated pairs. A `two_sided` input is meant to give each pair in both
    directions, and if `absent_is_zero`, a direction that it leaves out has weight 0.
    """

    labels: Sequence[Hashable]
    tails: Integers
    heads: Integers
    weights: Floats
    place: Callable[[int], str]
    _: KW_ONLY
    vertex_weights: Floats | None = None
    k: int | None = None
    directed: bool = False
    two_sided: bool = False
    absent_is_zero: bool = False


def by_line(lines: Integers) -> Callable[[int], str]:
    return lambda entry: f"line {lines[entry]}"


def unweighted(listing: Listing) -> Listing:
    """Every edge gets weight 1. An entry of 0 is no edge, and stays 0."""
    return replace(listing, weights=(listing.weights != 0).astype(np.float64))


def check_weights(weights: Floats, place: Callable[[int], str]) -> None:
    usable = np.abs(weights) <= LARGEST_WEIGHT
    if not usable.all():
        index = int(np.argmin(usable))
        value = weights[index]
        cause = f"is over {LARGEST_WEIGHT:g} in size" if np.isfinite(value) else "is not finite"
        raise InputError(
            f"{place(index)}: the weight {'NaN' if np.isnan(value) else value} {cause}"
        )


def assemble(
    listing: Listing, name: str, options: ReadOptions, notes: list[str]
) -> tuple[Graph, int]:
    """The graph, and the number of listed pairs that it lacks because their weight is 0."""
    n = len(listing.labels)
    check_size(n, where=name)
    check_weights(listing.weights, lambda entry: f"{name}, {listing.place(entry)}")
    loops = listing.tails == listing.heads
    if dropped := np.count_nonzero(listing.weights[loops]):
        what = ("diagonal entry", "diagonal entries") if listing.two_sided else ("loop",)
        notes.append(f"{counted(dropped, *what)} dropped")
    entries, starts = _grouped_by_pair(listing, loops)
    check_size(edges=len(starts), where=name)

    firsts = entries[starts]
    weights = listing.weights[firsts]
    if len(starts) < len(entries) or listing.absent_is_zero:
        pairs = _Pairs(listing, entries, starts)
        if options.duplicates:
            weights = pairs.combine(options.duplicates)
        else:
            weights = pairs.average_rounding(weights, notes)
            pairs.require_agreement(name, options)
        notes.extend(pairs.notes(options))
    if listing.directed:
        notes.append("the directions of edges were ignored")
    check_weights(weights, lambda pair: f"{name}, {listing.place(firsts[pair])}")
    graph = Graph.from_edges(
        n,
        listing.tails[firsts],
        listing.heads[firsts],
        weights,
        vertex_weights=listing.vertex_weights,
        labels=listing.labels,
    )
    return graph, len(firsts) - graph.edge_count


def _grouped_by_pair(listing: Listing, loops: Flags) -> tuple[Integers, Integers]:
    """The entries other than loops, sorted by pair, and where each pair's entries start."""
    entries = np.flatnonzero(~loops)
    pairs = np.minimum(listing.tails, listing.heads).astype(np.int64) * len(listing.labels)
    pairs = (pairs + np.maximum(listing.tails, listing.heads))[entries]
    order = np.argsort(pairs, kind="stable")
    return entries[order], np.flatnonzero(np.diff(pairs[order], prepend=-1))


class _Pairs:
    """What is listed for each pair of vertices."""

    def __init__(self, listing: Listing, entries: Integers, starts: Integers) -> None:
        self.listing, self.entries, self.starts = listing, entries, starts
        self.weights = listing.weights[entries]
        self.counts = np.diff(starts, append=len(entries))
        upward = (listing.tails < listing.heads)[entries]
        upward_counts = np.add.reduceat(upward, starts, dtype=np.int32)
        self.repeated = np.maximum(upward_counts, self.counts - upward_counts) > 1
        one_way = (upward_counts == 0) | (upward_counts == self.counts)
        self.implied_zero = one_way & listing.absent_is_zero
        self.low, self.high = low, high = self._extreme(np.minimum), self._extreme(np.maximum)
        self.whole = whole = (low == np.rint(low)) & (high == np.rint(high))
        self.differing = high - low > np.where(whole, 0, ROUNDING * np.abs(high))

    def _extreme(self, pick: np.ufunc) -> Floats:
        listed = pick.reduceat(self.weights, self.starts)
        return np.where(self.implied_zero, pick(listed, 0), listed)

    def combine(self, rule: str) -> Floats:
        if rule in ("min", "max"):
            return self.low if rule == "min" else self.high
        sums = np.add.reduceat(self.weights, self.starts)
        if rule == "sum":
            return sums
        # The mean of three times 0.1 must be 0.1, as it is without a rule.
        return np.where(self.low == self.high, self.low, sums / (self.counts + self.implied_zero))

    def average_rounding(self, weights: Floats, notes: list[str]) -> Floats:
        """Settles the mirrored entries that differ only as single precision makes them differ."""
        if not self.differing.any():
            return weights
        # A small distance is the difference of larger numbers, and has their rounding error.
        scale = np.maximum(np.abs(self.high), np.median(np.abs(self.weights)))
        close = self.differing & ~self.whole & ~self.repeated
        close &= self.high - self.low <= SINGLE_ROUNDING * scale
        self.differing &= ~close
        if count := np.count_nonzero(close):
            notes.append(f"{counted(count, 'pair')} that differed only by rounding got their mean")
        return np.where(close, (self.low + self.high) / 2, weights)

    def require_agreement(self, name: str, options: ReadOptions) -> None:
        if len(conflicts := np.flatnonzero(self.differing)):
            lasts = self.entries[self.starts[conflicts] + self.counts[conflicts] - 1]
            raise InputError(
                f"{name}, {self._conflict(int(conflicts[np.argmin(lasts)]))}. Say how to combine "
                f"such weights with {options.spell('duplicates', 'sum')}, or mean, min or max"
            )

    def notes(self, options: ReadOptions) -> Iterator[str]:
        """What became of the pairs that are listed more than once."""
        rule = options.duplicates
        if differing := np.count_nonzero(self.differing):
            yield f"{counted(differing, 'pair')} with different weights got their {rule}"
        equal = (self.counts > 1) & ~self.differing
        mirrored = np.count_nonzero(equal & ~self.repeated)
        repeated = np.count_nonzero(equal & self.repeated)
        if mirrored and rule == "sum":
            yield (
                f"{counted(mirrored, 'pair')} with one weight in both directions got twice that "
                f"weight; {options.spell('duplicates', 'max')} counts it once"
            )
        elif mirrored and not self.listing.two_sided:
            yield f"{counted(mirrored, 'pair')} listed in both directions counted once"
        if repeated and rule == "sum":
            yield f"{counted(repeated, 'pair')} repeated with one weight got the sum of the repeats"
        elif repeated:
            yield (
                f"{counted(repeated, 'pair')} repeated with one weight counted once; "
                f"{options.spell('duplicates', 'sum')} adds repeats up"
            )

    def _conflict(self, pair: int) -> str:
        listing = self.listing
        entries = self.entries[self.starts[pair] :][: self.counts[pair]]
        first = int(entries[0])
        last = int(entries[np.argmax(np.abs(listing.weights[entries] - listing.weights[first]))])
        ends = (listing.labels[listing.tails[last]], listing.labels[listing.heads[last]])
        here = f"({quoted(ends[0])}, {quoted(ends[1])}) has weight {written(listing.weights[last])}"
        if first == last:
            return f"{listing.place(last)}: the matrix is not symmetric: {here}, its mirror 0"
        there = f"{written(listing.weights[first])} at {listing.place(first)}"
        if listing.two_sided and listing.tails[first] != listing.tails[last]:
            return f"{listing.place(last)}: the matrix is not symmetric: {here}, its mirror {there}"
        return f"{listing.place(last)}: the pair {here} here, but {there}"
