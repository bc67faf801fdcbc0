"""A model as arrays, which solvers load far faster than they take it row by row."""

from array import array
from typing import NamedTuple

import numpy as np
import pulp
from scipy.sparse import csr_array

from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.mip.model import Model


class Arrays(NamedTuple):
    """Minimise `costs @ v` over `lower <= v <= upper` and `row_lower <= rows @ v <= row_upper`.

    A row is an equation, or has one finite side. `x` holds the column of each vertex's variable.
    """

    costs: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    rows: csr_array
    row_lower: Floats
    row_upper: Floats
    x: Integers

    def one_sided(self, at_most: str, equal: str, at_least: str) -> tuple[list[str], Floats]:
        """Each row's sense, in a solver's own letters, and its right-hand side."""
        no_lower, no_upper = np.isinf(self.row_lower), np.isinf(self.row_upper)
        senses = np.select([no_lower, no_upper], [at_most, at_least], equal)
        return senses.tolist(), np.where(no_lower, self.row_upper, self.row_lower)


def arrays_of(model: Model) -> Arrays:
    """The costs are the negated objective, less its constant."""
    variables, objective = model.variables, model.problem.objective
    column = {variable.name: j for j, variable in enumerate(variables)}
    starts, columns, values, lower, upper = array("i", [0]), array("i"), array("d"), [], []
    for row in model.problem.constraints():
        model.check_time()
        columns.extend(column[variable.name] for variable in row.keys())  # noqa: SIM118
        values.extend(row.values())
        starts.append(len(columns))
        lower.append(-np.inf if row.sense == pulp.LpConstraintLE else -row.constant)
        upper.append(np.inf if row.sense == pulp.LpConstraintGE else -row.constant)
    return Arrays(
        costs=np.array([-objective.get(variable, 0.0) for variable in variables], float),
        lower=np.array([-np.inf if v.lowBound is None else v.lowBound for v in variables], float),
        upper=np.array([np.inf if v.upBound is None else v.upBound for v in variables], float),
        integer=np.array([variable.cat == pulp.LpInteger for variable in variables]),
        rows=csr_array((values, columns, starts), shape=(len(lower), len(variables))),
        row_lower=np.array(lower, float),
        row_upper=np.array(upper, float),
        x=np.array([column[variable.name] for variable in model.x]),
    )
