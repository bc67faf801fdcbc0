"""The quadratic model as a user would first write it, for SCIP to make of what it can."""

from pyscipopt import Expr, quicksum

from ksubgraph import Instance
from methods.mip.backends.scip import new_model, solve_with_scip
from methods.mip.infeasibility import check_feasible
from methods.mip.model import NoOptimum, constraint_rows
from methods.mip.near_ties import without_near_ties
from methods.mip.numerics import scaled
from methods.mip.size import check_size
from methods.runtime.context import Context

# SCIP gives each product a variable and three rows, with this many coefficients in all.
NONZEROS_PER_PRODUCT = 8


def solve_quadratic(instance: Instance, context: Context, root: bool) -> None:
    check_size(instance.n + NONZEROS_PER_PRODUCT * instance.graph.edge_count)
    instance, unit = scaled(instance)
    coarse = without_near_ties(instance)
    model = new_model()
    x = [model.addVar(f"x{i + 1}", vtype="B") for i in range(instance.n)]
    model.addCons(quicksum(x) <= instance.k if instance.at_most else quicksum(x) == instance.k)
    for row in constraint_rows(instance.question, x, quicksum):
        context.check_time()
        model.addCons(row)
    products = Expr()
    for i, j, weight in coarse.instance.edges():
        context.check_time()
        products += weight * x[i] * x[j]
    # SCIP takes only a linear objective. Its variables are non-negative unless told otherwise.
    inside = model.addVar("inside", lb=None)
    model.addCons(inside <= products)
    vertices = quicksum(c * x[i] for i, c in enumerate(instance.vertex_weights.tolist()))
    model.setObjective(inside + vertices, "maximize")
    offset = unit * coarse.margin
    try:
        solve_with_scip(model, x, context, unit=unit, offset=offset, root=root, report_root=True)
    except NoOptimum:
        check_feasible(instance, "scip", context)
        raise
    if not root:
        coarse.check_proved(context)
