"""Check that M = diag(u) - D is positive semidefinite on the vectors that sum to 0.

Each check returns u raised by more than its own rounding error, for which the claim is exact.
"""

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.records import ProofError, Record, finite
from ksubgraph.proofs.tangent.pairs import COLUMNS, EPSILON, Pairs, numbers, places, runs
from ksubgraph.proofs.tangent.planes import Core, Curvature

# A core of points is given a dense matrix up to this size, and no proof has more landmarks.
MOST_STORED = 3000


def lift_matrix(pairs: Pairs, record: Record) -> float:
    """Give a matrix negative type by lowering its diagonal, and return by how much."""
    lift = finite(record["lift"])
    if pairs.reach or lift < 0:
        lift += _factor(pairs.matrix, np.full(len(pairs.matrix), lift), pairs)[1]
    np.fill_diagonal(pairs.matrix, -lift)
    pairs.reach = max(pairs.reach, abs(lift))
    return lift


def check_shift(core: Core, record: Record) -> Curvature:
    count = len(core.free)
    u = numbers(record, "u", count)
    if "Z" in record:
        return Curvature(_by_landmarks(core, u, record), np.zeros(count))
    if not u.any():  # D itself is of negative type
        return Curvature.none(count)
    if count > MOST_STORED and core.pairs.points is not None:
        raise ProofError("it shifts too many points to do without landmarks")
    from scipy.linalg import solve_triangular

    L, rounding = _factor(core.pairs.block(core.free, core.free), u, core.pairs)
    # With Lq = e_i, Cauchy and Schwarz give v'LL'v >= v[i]^2 / q'q.
    q = solve_triangular(L, np.eye(count), lower=True)
    blur = 4 * (count + 8) ** 2 * EPSILON * float(np.square(L).sum(axis=1).max())
    return Curvature(u + rounding, 1 / np.square(q).sum(axis=0), blur)


def _factor(D: Floats, u: Floats, pairs: Pairs) -> tuple[Floats, float]:
    """Adding w1' + 1w' to M changes nothing where the sum is 0, and can make it definite."""
    M = np.diag(u) - D
    w = (M.mean() + pairs.reach) / 2 - M.mean(axis=0)
    M += w
    M += w[:, None]
    entries = 4 * EPSILON * (np.abs(w).max() + pairs.reach) + pairs.error
    L, rounding = _cholesky(M)
    return L, finite(rounding + len(M) * entries + 4 * EPSILON * np.abs(u).max())


def _cholesky(M: Floats) -> tuple[Floats, float]:
    """A factor, and more than the norm of M - LL' (Demmel's bound, by the trace)."""
    try:
        L = np.linalg.cholesky(M)
    except np.linalg.LinAlgError:
        raise ProofError("the function is not concave") from None
    if not np.isfinite(L).all():
        raise ProofError("the function is not concave")
    return L, (len(M) + 2) * EPSILON * float(np.trace(M))


def _by_landmarks(core: Core, u: Floats, record: Record) -> Floats:
    """Let w be v on the tuned points. Zw gives a vector z on the landmarks that sums to 0.

    Negative type of v - z gives -v'Dv >= -2 z'Dv + z'Dz. Each other point j then adds
    2 w'y v[j] + u[j] v[j]^2 for some y, which is at least -(w'y)^2 / u[j] if u[j] is positive.
    """
    pairs, count = core.pairs, len(core.free)
    marks, tuned = core.free[places(record, "landmarks", count)], places(record, "tuned", count)
    others = np.setdiff1d(np.arange(count), tuned)
    if not 0 < len(tuned) <= len(marks) <= MOST_STORED or (u[others] <= 0).any():
        raise ProofError("it has too many landmarks, or an untuned point without a positive shift")
    Z = numbers(record, "Z", len(marks), len(tuned))
    # The first landmark balances the others, which frees its row to multiply the sum of v.
    z = np.vstack([-Z[1:].sum(axis=0), Z[1:]])

    def pulls(points: Integers) -> Floats:
        return pairs.reach * Z[0][:, None] - z.T @ pairs.block(marks, core.free[points])

    spread = np.zeros((len(tuned), len(tuned)))
    for run in runs(len(others), COLUMNS):
        y = pulls(others[run]) / np.sqrt(u[others[run]])
        spread += y @ y.T
    own = pulls(tuned)
    E = own + own.T + z.T @ pairs.block(marks, marks) @ z - spread

    width = (np.abs(z).sum(axis=0) + np.abs(Z[0])).max()
    in_y = width * (pairs.error + (len(marks) + 2) * EPSILON * pairs.reach)
    softness, top = np.sum(1 / u[others]), np.diag(spread).max()
    in_spread = 2 * in_y * np.sqrt(softness * top) + in_y**2 * softness + count * EPSILON * top
    rounding = _cholesky(E + np.diag(u[tuned]))[1]
    u[tuned] += finite(rounding + len(tuned) * (in_y * (2 + 2 * width) + in_spread))
    return u
