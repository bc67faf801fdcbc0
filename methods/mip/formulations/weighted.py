"""The linear formulations that take any weights.

MIP1 to MIP3 are from Billionnet (2005), and rows carry that paper's numbers. `mip_star` is the
linear model in Alidaee, Glover, Kochenberger and Wang (2007).
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb, fsum

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Floats
from methods.mip.declaring import VARIANTS, formulation
from methods.mip.model import Expression, Model, Variable


@formulation("mip1", handles=VARIANTS, weights_in_rows=False)
def mip1(model: Model, instance: Instance) -> None:
    """Rhys's linearisation: a variable for each edge.

    y stands for the product of an edge's two ends.
    """
    model.reserve(4 * instance.graph.edge_count)
    x = model.choose()  # (1), (2)
    for i, j, weight in instance.edges():
        y = model.continuous("y", i, j)  # (5)
        model.gain(weight * y)
        if weight > 0:
            model.require(y <= x[i])  # (3)
            model.require(y <= x[j])  # (4)
        else:  # the objective pushes y down, so it is held from below instead
            model.require(y >= x[i] + x[j] - 1)


@formulation("mip2", handles=["vertex_weights"])
def mip2(model: Model, instance: Instance) -> None:
    """Glover's linearisation: a variable for each vertex.

    z is the weight that a chosen vertex has inside the subset.
    """
    model.reserve(2 * instance.graph.edge_count + 3 * instance.n)
    x = model.choose()
    for i, W, inside in _neighbourhoods(model, x):
        z = model.continuous("z", i)  # (8)
        model.gain(z / 2)
        model.require(z <= inside)  # (6)
        model.require(z <= float(W.sum()) * x[i])  # (7)


@formulation("mip2p", handles=["vertex_weights"])
def mip2p(model: Model, instance: Instance) -> None:
    """MIP2 tightened by bounds on each vertex's weight.

    That weight lies between L and U, and t is its excess over L.
    """
    model.reserve(2 * instance.graph.edge_count + 3 * instance.n)
    x = model.choose()
    others = max(instance.k - 1, 0)
    for i, W, inside in _neighbourhoods(model, x):
        # An absent edge is a weight of 0, and so among the smallest.
        ascending, absent = np.sort(W), instance.n - 1 - len(W)
        L = fsum(ascending[: max(others - absent, 0)])
        U = fsum(ascending[::-1][:others])
        t = model.continuous("t", i)  # (11)
        model.gain((L * x[i] + t) / 2)
        model.require(t <= inside - L)  # (9)
        model.require(t <= (U - L) * x[i])  # (10)


@formulation("mip3", handles=["signed", "vertex_weights"], weights_in_rows=False)
def mip3(model: Model, instance: Instance) -> None:
    """MIP1 with the cardinality row times each variable.

    That needs a y for every pair.
    """
    n, k, signed = instance.n, instance.k, instance.graph.has_negative_edges
    model.reserve(n * n + 4 * (comb(n, 2) if signed else instance.graph.edge_count))
    x = model.choose()
    W = instance.matrix()
    y = {}
    for i, j in combinations(range(n), 2):
        y[i, j] = y[j, i] = model.continuous("y", i, j)
        model.gain(float(W[i, j]) * y[i, j])
        # Otherwise a y above 1 on a missing edge could fill (12), to dodge a negative edge.
        if W[i, j] or signed:
            model.require(y[i, j] <= x[i])
            model.require(y[i, j] <= x[j])
    for i in range(n):
        model.require(model.sum(y[i, j] for j in range(n) if j != i) == (k - 1) * x[i])  # (12)


@formulation("mip-star", handles=VARIANTS, weights_in_rows=False)
def mip_star(model: Model, instance: Instance) -> None:
    """Every pair linearised, with star inequalities.

    The star rows alone keep the subset to at most b.
    """
    n, b = instance.n, instance.k
    model.reserve(n * n + 7 * comb(n, 2))
    x = model.vertices() if instance.at_most else model.choose()
    W = instance.matrix()
    y = {}
    for i, j in combinations(range(n), 2):
        y[i, j] = y[j, i] = model.binary("y", i, j)
        model.gain(float(W[i, j]) * y[i, j])
        model.require(y[i, j] <= x[i])
        model.require(y[i, j] <= x[j])
        model.require(x[i] + x[j] - y[i, j] <= 1)
    for i in range(n):
        model.require(model.sum(y[i, j] for j in range(n) if j != i) - (b - 1) * x[i] <= 0)


def _neighbourhoods(model: Model, x: list[Variable]) -> Iterator[tuple[int, Floats, Expression]]:
    """Each vertex i, the weights W of its edges, and the sum of w_ij x_j over them."""
    adjacency = model.instance.graph.adjacency
    for i in range(len(x)):
        row = slice(adjacency.indptr[i], adjacency.indptr[i + 1])
        W, neighbours = adjacency.data[row], (x[j] for j in adjacency.indices[row])
        yield i, W, model.dot(W.tolist(), neighbours)
