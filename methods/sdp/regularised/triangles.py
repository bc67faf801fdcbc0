"""Triangle inequalities: s X_ij + t X_ik + st X_jk >= -1, for i > j > k and signs s and t.

A cut is one integer, its place in a table of shape (N, N, N, 2, 2) that is indexed by i, j, k,
whether s is negative, and whether t is.
"""

import numpy as np
from scipy.sparse import csr_array

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import kernel
from methods.runtime.context import Context

NO_CUTS = np.empty(0, np.int64)


def cut_matrix(cuts: Integers, N: int) -> csr_array:
    """The paper's A_I: it takes X, flattened, to the left-hand sides."""
    i, j, k, negative_s, negative_t = np.unravel_index(cuts, (N, N, N, 2, 2))
    s, t = 1.0 - 2 * negative_s, 1.0 - 2 * negative_t
    entries = np.column_stack([i * N + j, i * N + k, j * N + k]).ravel()
    signs = np.column_stack([s, t, s * t]).ravel()
    return csr_array((signs, entries, 3 * np.arange(len(cuts) + 1)), (len(cuts), N * N))


def most_violated(X: Floats, most: int, least_violation: float, context: Context) -> Integers:
    """Up to `most` cuts, the worst first. The scan takes O(N^3), and ends at the time limit."""
    N, count, threshold = len(X), 0, least_violation
    cuts, violations = np.empty(most + N * N // 2, np.int64), np.empty(most + N * N // 2)
    for i in range(2, N):
        if context.out_of_time():
            break
        count = _scan(X, i, threshold, cuts, violations, count)
        if count > most:
            worst = np.argpartition(-violations[:count], most - 1)[:most]
            cuts[:most], violations[:most], count = cuts[worst], violations[worst], most
            threshold = float(violations[most - 1])
    return cuts[np.argsort(-violations[:count], kind="stable")]


@kernel
def _scan(
    X: Floats, i: int, threshold: float, cuts: Integers, violations: Floats, count: int
) -> int:
    """Append the cuts with this i that are violated by more than `threshold`.

    Two cuts of one triangle add up to |X_ij| <= 1 or the like, so only its worst is looked at.
    """
    N = len(X)
    for j in range(i):
        for k in range(j):
            # For a given s, t multiplies X_ik + s X_jk, and is best given the opposite sign.
            plus, minus = X[i, k] + X[j, k], X[i, k] - X[j, k]
            with_plus, with_minus = abs(plus) - X[i, j], abs(minus) + X[i, j]
            violation = max(with_plus, with_minus) - 1
            if violation > threshold:
                negative_s = with_minus > with_plus
                negative_t = (minus if negative_s else plus) > 0
                cuts[count] = 4 * ((i * N + j) * N + k) + 2 * negative_s + negative_t
                violations[count] = violation
                count += 1
    return count
