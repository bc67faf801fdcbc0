"""Choose a certificate's shift for a large matrix, where each factorisation is dear.

A subset is z = centre + y, where y sums to zero and has a fixed squared length, the radius. With A
the slack matrix on such y and g = A centre, a shift s costs s radius + g'(A + s)^-1 g. Lanczos's
method models both A's least eigenvalue and that form. It only advises: Cholesky's factor decides.
"""

import numpy as np
from scipy.optimize import minimize_scalar

from ksubgraph.core.arrays import Floats

STEPS = 80
# So many steps can miss the least eigenvalue by about this share of the spectrum's width.
CLEARANCE = 6e-4


def cheapest_shift(slack: Floats, total: int, radius: float) -> float:
    """`total` is what the entries of z beyond the first add up to."""
    A = slack[1:, 1:].astype(np.float32)
    g = slack[1:, 0] + slack[1:, 1:].mean(axis=1) * total
    g -= g.mean()
    basis, image = _krylov(A, g)
    values, vectors = np.linalg.eigh(basis @ image.T)
    pulls = (vectors.T @ (basis @ g)) ** 2
    width = values[-1] - values[0] + 1e-6
    least = CLEARANCE * width - values[0]
    found = minimize_scalar(
        lambda shift: shift * radius + (pulls / (values + shift)).sum(),
        bounds=(least, least + width + np.sqrt(pulls.sum() / radius)),
        options={"xatol": CLEARANCE * width / 10},
    )
    return float(found.x)


def _krylov(A: Floats, g: Floats) -> tuple[Floats, Floats]:
    """Orthonormal rows that sum to zero, and A times each."""
    rng = np.random.default_rng(0)
    basis, image = np.zeros((2, min(STEPS, len(g) - 1), len(g)))
    vector = g
    for step in range(len(basis)):
        # The noise reaches directions that g lacks, and carries on where the space closes.
        noise = (1e-1 if step == 0 else 1e-6) * (np.abs(vector).mean() or 1)
        vector = vector + noise * rng.standard_normal(len(g))
        for _ in range(2):
            vector -= vector.mean() + (basis @ vector) @ basis
        basis[step] = vector / np.linalg.norm(vector)
        vector = image[step] = A @ basis[step].astype(np.float32)
    return basis, image
