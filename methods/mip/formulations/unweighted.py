"""Billionnet's (2005) formulations for equal weights, which count the edges that a subset lacks.

Rows carry the paper's numbers. The paper's weight is 1; any other, w, multiplies the objective.
"""

from math import comb

import numpy as np
from numpy.typing import NDArray

from ksubgraph import Instance
from ksubgraph.core.errors import Unsupported
from methods.mip.declaring import formulation
from methods.mip.model import Model, Variable
from methods.mip.size import check_size


@formulation("mip4", handles=["vertex_weights"], weights_in_rows=False)
def mip4(model: Model, instance: Instance) -> dict[tuple[int, int], Variable]:
    """Count the missing edges; for equal weights.

    A clique's weight less y, which is 1 for each missing edge between chosen vertices.
    """
    w = _common_weight(instance)
    model.reserve(3 * _missing_count(instance))
    x = model.choose()
    model.gain(w * comb(instance.k, 2))
    y = {}
    for i, j in np.argwhere(np.triu(_missing(instance))).tolist():
        y[i, j] = model.continuous("y", i, j)  # (17)
        model.gain(-w * y[i, j])
        model.require(x[i] + x[j] <= 1 + y[i, j])  # (16)
    return y


@formulation("mip5", handles=["vertex_weights"], weights_in_rows=False)
def mip5(model: Model, instance: Instance) -> None:
    """Count the missing edges by vertex; for equal weights.

    u counts the edges that a chosen vertex lacks.
    """
    w = _common_weight(instance)
    model.reserve(2 * _missing_count(instance) + 2 * instance.n)
    x = model.choose()
    model.gain(w * comb(instance.k, 2))
    for i, row in enumerate(_missing(instance)):
        strangers = np.flatnonzero(row).tolist()
        lacking = len(strangers)  # the paper's n - 1 - d_i
        u = model.continuous("u", i)  # (19)
        model.gain(-w * u / 2)
        model.require(lacking * x[i] + model.sum(x[j] for j in strangers) <= lacking + u)  # (18)


@formulation("mip6", handles=["vertex_weights"], weights_in_rows=False)
def mip6(model: Model, instance: Instance) -> None:
    """MIP4 with all triangle cuts; for equal weights.

    There is a cut for every three vertices with no edge among them.
    """
    _common_weight(instance)
    check_size(3 * _missing_count(instance))
    later = np.triu(_missing(instance))
    for row in later:
        model.check_time()
        model.reserve(6 * int(later[np.ix_(row, row)].sum()))
    y = mip4(model, instance)
    x = model.x
    for i, j in y:
        for k in np.flatnonzero(later[i] & later[j]).tolist():
            model.require(x[i] + x[j] + x[k] <= 1 + y[i, j] + y[j, k] + y[i, k])


def _common_weight(instance: Instance) -> float:
    weights = instance.graph.weights
    if (weights != weights[:1]).any():
        raise Unsupported("it is for graphs whose edges all have the same weight")
    return float(weights[0]) if len(weights) else 0.0


def _missing_count(instance: Instance) -> int:
    return comb(instance.n, 2) - instance.graph.edge_count


def _missing(instance: Instance) -> NDArray[np.bool_]:
    """The adjacency matrix of the pairs that are not edges."""
    missing = instance.matrix() == 0
    np.fill_diagonal(missing, False)
    return missing
