"""The bound that a leaf's multipliers prove, with rounding error accounted for.

Write a subset as z = (1, 2x - 1), with entries of +-1. Its value is z'Qz. Its size is right when
a'z = 0. A cut b adds up an odd number of signed entries of z, so (b'z)^2 >= 1. For any d, any h
and any mu >= 0, put

    S = Diag(d) - Q - sum of mu (bb' - e0 e0') - ah' - ha'.

Then z'Qz <= sum(d) - z'Sz at every subset. For any matrix L at all, z'LL'z >= 0, and so
-z'Sz <= the sum of the entries of |S - LL'|. Cholesky's factor makes that small, but the bound
does not depend on its being right.
"""

import numpy as np
from scipy.sparse import coo_array, diags_array

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.leaf import Subproblem
from ksubgraph.proofs.records import ProofError

Cuts = list[tuple[Integers, Floats]]
# Each term of a table of cuts takes about 50 bytes here, however well the file compresses it.
_MOST_TERMS = 2**22


def semidefinite_bound(leaf: Subproblem, d: Floats, h: Floats, cuts: Cuts) -> float:
    """A cut is a row of terms: j + 1 stands for z_j and -(j + 1) for its negative."""
    N = len(leaf.free) + 1
    for name, vector in (("d", d), ("h", h)):
        if vector.shape != (N,) or not np.isfinite(vector).all():
            raise ProofError(f"{name} is not {N} finite numbers")
    a = np.r_[N - 1 - 2 * leaf.need, np.ones(N - 1)]
    S = np.diag(d) - objective_matrix(leaf) - np.outer(a, h) - np.outer(h, a)
    size = np.abs(d).sum() + 2 * np.abs(a).sum() * np.abs(h).sum()
    size += abs(leaf.value) + np.abs(leaf.gains).sum() + np.abs(leaf.W).sum()
    depth = 3 * N + 16
    for terms, mu in cuts:
        _check_cuts(terms, mu, N)
        S -= _weighted_squares(terms, mu, N)
        S[0, 0] += mu.sum()
        size += (terms.shape[1] ** 2 + 1) * mu.sum()
        depth += len(mu) + 4
    try:
        L = np.linalg.cholesky(S)
    except np.linalg.LinAlgError:
        raise ProofError("its multipliers prove no bound: S is not positive definite") from None
    residual = np.abs(S - L @ L.T).sum(axis=1).sum()
    size += (np.abs(L).sum(axis=0) ** 2).sum() + residual
    # A sum of products that is `depth` operations deep errs by less than depth * eps / 2 of the
    # `size` of its terms (Higham, Accuracy and Stability of Numerical Algorithms, section 3.1),
    # and underflow by less than `tiny`. The other half of eps covers this line's own rounding.
    limits = np.finfo(float)
    return float(d.sum() + residual + depth * (limits.eps * size + N * N * limits.tiny))


def objective_matrix(leaf: Subproblem) -> Floats:
    """Q, for which z'Qz is the value of the subset z."""
    rows = leaf.W.sum(axis=1)
    Q = np.empty((len(rows) + 1, len(rows) + 1))
    Q[0, 0] = leaf.value + leaf.gains.sum() / 2 + rows.sum() / 8
    Q[0, 1:] = Q[1:, 0] = leaf.gains / 4 + rows / 8
    Q[1:, 1:] = leaf.W / 8
    return Q


def _check_cuts(terms: Integers, mu: Floats, N: int) -> None:
    if terms.ndim != 2 or terms.dtype.kind != "i" or mu.shape != terms.shape[:1]:
        raise ProofError("its cuts are not a table of whole numbers with one multiplier a row")
    if terms.size > _MOST_TERMS:
        raise ProofError(f"a table of its cuts has more than {_MOST_TERMS:,} terms")
    if terms.shape[1] % 2 == 0:
        raise ProofError("a cut has an even number of terms, so it is not valid")
    if ((terms == 0) | (terms > N) | (terms < -N)).any():
        raise ProofError("a cut names a vertex that the leaf does not have")
    if not (np.isfinite(mu) & (mu >= 0)).all():
        raise ProofError("a cut's multiplier is negative or not finite")


def _weighted_squares(terms: Integers, mu: Floats, N: int) -> Floats:
    """The sum of mu bb'. Each b is formed exactly, so each cut adds once to an entry."""
    cut = np.repeat(np.arange(len(mu)), terms.shape[1])
    flat = terms.ravel().astype(np.int64)
    B = coo_array((np.sign(flat).astype(float), (cut, np.abs(flat) - 1)), (len(mu), N)).tocsr()
    return (B.T @ (diags_array(mu) @ B)).toarray()
