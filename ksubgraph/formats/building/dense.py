"""From a square array, in a file or in memory, to a listing."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from ksubgraph.core.arrays import Flags, Floats
from ksubgraph.formats.building.listing import Listing


def dense_listing(
    matrix: Floats,
    names: Sequence[Hashable],
    place: Callable[[int, int], str],
    given: Flags | None = None,
) -> Listing:
    """The entries of the pairs that are not 0 both ways. Those not `given` are left out."""
    wanted = matrix != 0 if given is None else (matrix != 0) & given
    wanted |= wanted.T
    tails, heads = np.nonzero(wanted if given is None else wanted & given)
    return Listing(
        names,
        tails.astype(np.int32),
        heads.astype(np.int32),
        matrix[tails, heads],
        lambda entry: place(int(tails[entry]), int(heads[entry])),
        two_sided=True,
    )


def unused_cells(absent: Flags) -> Flags:
    """Where NA or NaN is no fault: on the diagonal, and in a half that holds nothing else."""
    n = len(absent)
    unused = np.eye(n, dtype=bool)
    lower = np.tri(n, k=-1, dtype=bool)
    for half in (lower.T, lower):
        if n > 2 and absent[half].all():
            return unused | half
    return unused
