"""Dijkhuizen and Faigle's cutting planes on edge variables, as Park, Lee and Park restate them."""

from collections.abc import Iterator
from math import comb

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.errors import Unsupported
from methods.cutting.natural_cuts import PATH_CLASSES, partition_cuts, path_cuts
from methods.cutting.relaxation import Relaxation, Row, among, pair_columns, pair_values
from methods.cutting.rounds import add_cuts, report_gaps
from methods.mip.numerics import scaled
from methods.runtime.context import Context

# The largest graphs of the paper. There are 200 million S-inequalities at this size.
MOST_VERTICES = 30


def solve_natural(instance: Instance, context: Context, maxt: int, root: bool) -> None:
    p = instance.n
    if p - instance.padding > MOST_VERTICES:
        raise Unsupported(f"it is for graphs of at most {MOST_VERTICES} vertices")
    instance, unit = scaled(instance)
    columns = pair_columns(p)
    weights = instance.matrix()[np.triu_indices(p, 1)]
    relaxation = Relaxation(weights, np.ones(len(weights)), context)
    relaxation.add(initial_rows(instance, columns))

    def separate(z: Floats) -> dict[str, list[Row]]:
        y = pair_values(z, columns)
        cuts = {"partition": partition_cuts(y, columns, maxt, context.check_time)}
        # Each class of paths is p times larger than the last, so it waits until that one holds.
        for name, size in PATH_CLASSES.items():
            cuts[name] = path_cuts(y, columns, size, maxt, context.check_time)
            if cuts[name]:
                break
        return cuts

    add_cuts(
        relaxation,
        context,
        unit=unit,
        classes=(*PATH_CLASSES, "partition"),
        separate=separate,
        rank=lambda z: pair_values(z, columns).sum(axis=1),
        in_full=root,
    )
    report_gaps(context)


def initial_rows(instance: Instance, y: Integers) -> Iterator[Row]:
    """A vertex has at most b - 1 chosen edges, and there are no more than a b-clique's in all."""
    p, b = instance.n, instance.k
    for i in range(p):
        yield Row([(y[i, j], 1) for j in range(p) if j != i], b - 1)
    yield Row(among(range(p), y, 1), comb(b, 2), least=0 if instance.at_most else comb(b, 2))
