"""The convexified problem in SCIP, as a check on the native search.

Handed x'Hx over binaries, SCIP linearises the products and the convexification is lost. So with
PHP = LL' it gets continuous y = L'x and y_j^2 <= t_j, and may not substitute y away.
"""

import numpy as np
from pyscipopt import Model, Variable, quicksum

from ksubgraph.core.arrays import Floats
from methods.convex.convexification import Quadratic, projected
from methods.convex.native import Root
from methods.mip.backends.scip import new_model, solve_with_scip
from methods.runtime.context import Context

# SCIP lets each square fall short by an absolute tolerance. With the largest weight scaled to this,
# all the shortfalls together stay within our own.
SCALE = 100.0
# A square with an eigenvalue below this is left out, which can only lower the objective.
NEGLIGIBLE_EIGENVALUE = 1e-10
SETTINGS = {
    "presolving/donotaggr": True,
    "presolving/donotmultaggr": True,
    # On these dense rows, nonlinear heuristics and general cuts cost far more than they gain.
    "nlp/disable": True,
    "separating/aggregation/freq": -1,
    "separating/gomory/freq": -1,
    # Any tighter, and the LP solver stalls on the nearly parallel cuts, warning at every node.
    "numerics/feastol": 1e-7,
    "constraints/nonlinear/tightenlpfeastol": False,
}


def search(root: Root, context: Context) -> None:
    model, x, offset = build_model(root.q, root.size, context)
    solve_with_scip(model, x, context, unit=root.q.unit / SCALE, offset=offset, settings=SETTINGS)


def build_model(q: Quadratic, size: int, context: Context) -> tuple[Model, list[Variable], float]:
    """The model, its binaries, and the constant of the objective in the instance's own units."""
    n = len(q.b)
    model = new_model()
    x = [model.addVar(f"x{i + 1}", vtype="B") for i in range(n)]
    model.addCons(quicksum(x) == size)

    # On the plane x = Px + mean, so x'Hx = x'PHPx + 2 mean'Hx - mean'H mean.
    mean = np.full(n, size / n)
    objective = _dot(SCALE * (q.b + 2 * q.H @ mean), x)
    eigenvalues, eigenvectors = np.linalg.eigh(projected(q.H))
    for j in np.flatnonzero(eigenvalues > NEGLIGIBLE_EIGENVALUE):
        context.check_time()
        column = np.sqrt(SCALE * eigenvalues[j]) * eigenvectors[:, j]
        rising = np.sort(column)
        y = model.addVar(f"y{j}", lb=rising[:size].sum(), ub=rising[-size:].sum())
        t = model.addVar(f"t{j}", lb=0)
        model.addCons(y == _dot(column, x))
        model.addCons(y * y <= t)
        objective += t
    model.setObjective(objective, "minimize")
    return model, x, -q.unit * float(mean @ q.H @ mean)


def _dot(coefficients: Floats, x: list[Variable]) -> Variable:
    return quicksum(c * variable for c, variable in zip(coefficients.tolist(), x, strict=True))
