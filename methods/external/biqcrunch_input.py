"""The model and parameter files of BiqCrunch 2.0, built for k-cluster."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import Unsupported

# Limits compiled into BiqCrunch: the size of its arrays, its infinity, and its greedy's infinity.
MOST_VERTICES = 1024
LARGEST_VALUE = 10**9
LARGEST_GREEDY_DEGREE = 32767

# The authors' settings for k-cluster, where they differ from the program's defaults.
PARAMETERS = {"local_search": 0}
WEIGHTED_PARAMETERS = {
    "alpha0": 10,
    "minAlpha": 3e-4,
    "scaleTol": 0.98,
    "minTol": 0.05,
    "cuts": 1000,
    "nitermax": 1000,
}
DEFAULT_SEED = 2016


class Model(NamedTuple):
    """BiqCrunch maximises x'Wx/2 + c'x + constant. `greedy` says whether its greedy may run."""

    W: Floats
    c: Floats
    k: int
    constant: int
    unit: int
    greedy: bool

    def value(self, objective: float) -> float:
        """One of BiqCrunch's values in the instance's own terms."""
        return (objective - self.constant) * self.unit


def model_of(instance: Instance) -> Model:
    unit = instance.graph.granularity
    if not unit:
        raise Unsupported("BiqCrunch takes only integer weights")
    if instance.n > MOST_VERTICES:
        raise Unsupported(f"BiqCrunch takes at most {MOST_VERTICES} vertices")
    W, c = instance.matrix() / unit, instance.vertex_weights / unit
    if np.abs(W).sum() + 2 * np.abs(c).sum() >= LARGEST_VALUE:
        raise Unsupported(
            f"the weights add up to more than BiqCrunch's infinity, {LARGEST_VALUE:.0e}"
        )
    subset, greedy_is_safe = _peel(W, instance.k)
    # Its heuristics discard subsets whose value is not positive, as all are when minimising.
    constant = max(0, 1 - round(instance.value(subset) / unit))
    return Model(W, c, instance.k, constant, unit, greedy_is_safe)


def write_model(model: Model, path: Path) -> None:
    """The paper's formulation: sum(x) = k, and that equation times each x_i.

    An entry is `matrix block row column value`, mirrored if off the diagonal. Matrix 0 is the
    objective, and the last column stands for the constant 1. Constraints are doubled, since the
    program's heuristics take k to be half of the first right-hand side.
    """
    n = len(model.c)
    one = n + 1
    with path.open("w") as file:
        file.write(f"1\n{n + 1}\n1\n{one}\n{2 * model.k}{' 0' * n}\n")
        for i, j in np.argwhere(np.triu(model.W)):
            file.write(f"0 1 {i + 1} {j + 1} {model.W[i, j] / 2}\n")
        for i in np.flatnonzero(model.c):
            file.write(f"0 1 {i + 1} {one} {model.c[i] / 2}\n")
        if model.constant:
            file.write(f"0 1 {one} {one} {model.constant}\n")
        file.writelines(f"1 1 {i} {one} 1\n" for i in range(1, one))
        for i in range(1, one):
            file.writelines(
                f"{i + 1} 1 {min(i, j)} {max(i, j)} {2 if i == j else 1}\n" for j in range(1, one)
            )
            file.write(f"{i + 1} 1 {i} {one} {-model.k}\n")


def write_parameters(model: Model, path: Path, seed: int, root: bool) -> None:
    weighted = max(np.abs(model.W).max(), np.abs(model.c).max()) > 1
    parameters = {
        **PARAMETERS,
        **(WEIGHTED_PARAMETERS if weighted else {}),
        "seed": DEFAULT_SEED + seed,
        "root": int(root),
        # With an incumbent it would stop improving the root bound once that is a proof.
        "heur_1": int(model.greedy and not root),
    }
    path.write_text("".join(f"{name} = {value}\n" for name, value in parameters.items()))


def _peel(W: Floats, k: int) -> tuple[list[int], bool]:
    """Drop the lightest vertex until k remain, and say whether BiqCrunch can do the same.

    Its own greedy fails to drop a vertex that is very heavy or has no neighbour left, and then
    reads outside its arrays.
    """
    kept, degrees, safe = np.ones(len(W), bool), W.sum(axis=1), True
    for _ in range(len(W) - k):
        lightest = np.where(kept, degrees, np.inf).argmin()
        safe &= bool(W[lightest, kept].any() and degrees[lightest] < LARGEST_GREEDY_DEGREE)
        kept[lightest] = False
        degrees -= W[lightest]
    return np.flatnonzero(kept).tolist(), safe
