"""Park, Lee and Park's algorithm (their section 6): cut at the root, then branch on what is left.

Column i is x_i, and the pairs' y follow. The last two columns are the sums of all x and of all y.
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np
from pyscipopt import SCIP_PARAMSETTING

from ksubgraph import Instance
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.counting import half_stars
from methods.cutting.extended_cuts import tree_cuts, triangle_clique_cuts, triangle_cut_cuts
from methods.cutting.relaxation import Relaxation, Row, among, pair_columns, pair_values
from methods.cutting.rounds import add_cuts, report_gaps, rounded
from methods.mip.backends.scip import solve_with_scip
from methods.mip.numerics import scaled
from methods.mip.size import check_size
from methods.runtime.context import Context

# Each y is in three linking rows with its x's, in two star rows, and in the sum.
NONZEROS_PER_PAIR = 10
# Beyond the paper's sizes the first LP can outlast the limit, so the star rows answer before it.
MOST_VERTICES_WITHOUT_START = 50


def solve_extended(instance: Instance, context: Context, maxt: int, root: bool) -> None:
    p, q = instance.n, comb(instance.n, 2)
    check_size(NONZEROS_PER_PAIR * q)
    if p > MOST_VERTICES_WITHOUT_START:
        _report_stars(instance, context)
    instance, unit = scaled(instance)
    columns = pair_columns(p, first=p)
    weights = instance.matrix()[np.triu_indices(p, 1)]
    objective = np.concatenate([instance.vertex_weights, weights, [0, 0]])
    relaxation = Relaxation(objective, np.concatenate([np.ones(p + q), [p, q]]), context)
    relaxation.add(p1(instance, columns))

    def separate(z: Floats) -> dict[str, list[Row]]:
        x, y = z[:p], pair_values(z, columns)
        return {
            "triangle_clique": triangle_clique_cuts(x, y, columns, maxt, context.check_time),
            "triangle_cut": triangle_cut_cuts(x, y, columns, maxt, context.check_time),
            "tree": tree_cuts(x, y, columns, instance.k, maxt, context.check_time),
        }

    add_cuts(
        relaxation,
        context,
        unit=unit,
        classes=("triangle_clique", "triangle_cut", "tree"),
        separate=separate,
        rank=lambda z: z[:p],
        in_full=root,
    )
    if not root:
        context.report_counters(branched=int(not context.proved))
    if not (root or context.proved):
        model, x = relaxation.integer_model(binaries=p)
        model.setSeparating(SCIP_PARAMSETTING.OFF)  # the paper branches on its final formulation
        solve_with_scip(model, x, context, unit=unit)
    report_gaps(context)


def _report_stars(instance: Instance, context: Context) -> None:
    """The bound of the rows (31) and y_ij <= x_i alone, and the vertices that it chooses."""
    W, b = instance.matrix(), instance.k
    least = 0 if instance.at_most else -np.inf
    shares = instance.vertex_weights + half_stars(np.maximum(W, least), b)[b - 1]
    # With 0-1 weights all stars may be full, so degrees break the ties.
    places = np.lexsort((W.sum(axis=1), shares)).argsort()
    context.report_solution(rounded(instance, places.astype(float)))
    context.report_bound(np.sort(np.maximum(shares, least))[-b:].sum())


def p1(instance: Instance, y: Integers) -> Iterator[Row]:
    """The initial formulation (P1). Its rows imply that at most b vertices are chosen."""
    p, b = instance.n, instance.k
    for i, j in combinations(range(p), 2):
        yield Row([(y[i, j], 1), (i, -1)], 0)
        yield Row([(y[i, j], 1), (j, -1)], 0)
        yield Row([(i, 1), (j, 1), (y[i, j], -1)], 1)
    for i in range(p):
        yield Row([*((y[i, j], 1) for j in range(p) if j != i), (i, 1 - b)], 0)  # (31)

    # With a column for each sum, the rows (32) have two coefficients each instead of p + q.
    sum_x = p + comb(p, 2)
    sum_y = sum_x + 1
    yield Row([*((i, 1) for i in range(p)), (sum_x, -1)], 0, least=0)
    yield Row([*among(range(p), y, 1), (sum_y, -1)], 0, least=0)
    for alpha in range(1, p - 1):
        yield Row([(sum_x, alpha), (sum_y, -1)], alpha * (alpha + 1) / 2)  # (32)
    if not instance.at_most:
        yield Row([(sum_x, 1)], b, least=b)
