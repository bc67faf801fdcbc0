"""From the rows of a list, in a file or in memory, to a listing with its final labels."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from ksubgraph.core.arrays import Flags
from ksubgraph.core.phrases import counted
from ksubgraph.formats.building import labels
from ksubgraph.formats.building.listing import Listing


def merged(listing: Listing, names: Sequence[Hashable]) -> Listing:
    """The listing with these names for its vertices. Those with equal names become one."""
    places = {name: place for place, name in enumerate(dict.fromkeys(names))}
    if len(places) == len(names):
        return replace(listing, labels=names)
    numbers = np.fromiter(map(places.__getitem__, names), np.int32, len(names))
    tails, heads = numbers[listing.tails], numbers[listing.heads]
    return replace(listing, labels=list(places), tails=tails, heads=heads)


def on_both_sides(listing: Listing) -> list[Hashable]:
    """The first label that stands in both columns of ends, if any does."""
    is_head = np.zeros(len(listing.labels), bool)
    is_head[listing.heads] = True
    return [listing.labels[vertex] for vertex in listing.tails[is_head[listing.tails]][:1]]


def in_two_modes(listing: Listing, modes: tuple[str, str]) -> Listing:
    """Each column of ends gets vertices of its own, such as `user 1` and `film 1`."""
    (left, tails), (right, heads) = (
        np.unique(ends, return_inverse=True) for ends in (listing.tails, listing.heads)
    )
    names = [f"{modes[0]} {listing.labels[vertex]}" for vertex in left]
    names += [f"{modes[1]} {listing.labels[vertex]}" for vertex in right]
    return replace(listing, labels=names, tails=tails, heads=heads + len(left))


def without_unused_half(listing: Listing, missing: Flags, notes: list[str]) -> Listing | None:
    """A stacked triangle has rows without a weight. None unless each is a loop or has a mirror."""
    n = len(listing.labels)
    tails, heads = listing.tails.astype(np.int64), listing.heads.astype(np.int64)
    is_mirrored = np.isin((heads * n + tails)[missing], (tails * n + heads)[~missing])
    if not (is_mirrored.any() and (is_mirrored | (tails == heads)[missing]).all()):
        return None
    notes.append(f"{counted(missing.sum(), 'row')} without a weight only mirrored others")
    kept = np.flatnonzero(~missing)
    return replace(
        listing,
        tails=listing.tails[kept],
        heads=listing.heads[kept],
        weights=listing.weights[kept],
        place=lambda entry: listing.place(int(kept[entry])),
    )


def in_natural_order(listing: Listing) -> Listing:
    return labels.renumbered(listing, labels.natural_order(listing.labels))
