"""QCR's shift for each vertex: the duals of a semidefinite relaxation.

The usual relaxation has X for xx', with diag(X) = x, X1 = kx and sum(x) = k. It has no strictly
feasible point, so its duals can diverge. Writing X1/k for x gives the same bound without that flaw:

    minimise <Q, X> - c'X1/k   subject to   diag(X) = X1/k,  trace(X) = k,  X psd.

The duals of the first constraint are the best u, up to a constant. They are inexact, so the caller
finds that constant from an eigenvalue, and the solver's objective is never used.
"""

import math
import warnings

import cvxpy as cp
import numpy as np

from ksubgraph.core.arrays import Floats
from methods.convex.convexification import Quadratic
from methods.runtime.context import Context, OutOfTime

# Ten times tighter moves root bounds in the sixth digit, and takes longer than it saves.
ACCURACY = 1e-5
# Degenerate relaxations converge slowly, and by now their duals have all but stopped moving.
MOST_ITERATIONS = 5_000
SCS_INTERRUPTED = -5


def semidefinite_multipliers(q: Quadratic, k: int, context: Context) -> Floats:
    """The shifts for subsets of k vertices, where 2 <= k < n."""
    n = len(q.b)
    X = cp.Variable((n, n), PSD=True)
    x = cp.sum(X, axis=1) / k
    diagonal = cp.diag(X) - x == 0
    objective = cp.sum(cp.multiply(q.H, X)) + q.b @ x
    problem = cp.Problem(cp.Minimize(objective), [diagonal, cp.trace(X) == k])

    # Compiled apart from solving, so that the solver gets only the time that is then left.
    data, chain, inverse = problem.get_problem_data(cp.SCS)
    settings = {"eps_abs": ACCURACY, "eps_rel": ACCURACY, "max_iters": MOST_ITERATIONS}
    if (remaining := context.remaining) == 0:
        raise OutOfTime
    if math.isfinite(remaining):
        settings["time_limit_secs"] = remaining
    solution = chain.solve_via_data(problem, data, solver_opts=settings)
    if solution["info"]["status_val"] == SCS_INTERRUPTED:  # SCS catches Ctrl-C itself
        raise KeyboardInterrupt
    context.report_counters(sdp_iterations=solution["info"]["iter"])
    context.check_time()

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Solution may be inaccurate")
        problem.unpack_results(solution, chain, inverse)
    u = diagonal.dual_value
    if u is None or not np.isfinite(u).all():
        raise RuntimeError(f"SCS found no multipliers: {solution['info']['status']}")
    return np.asarray(u, dtype=float)
