"""Which vertex to branch on: the one whose fixing is likely to lower the bound most."""

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.sdp.lowrank.cuts import Cuts

# How much a vertex's multiplier, and its sway over the others, count beside its variance.
MULTIPLIER_POWER, SWAY_POWER = 2.5, 0.4
# Vertices that the relaxation leans to choose are preferred: that balances the two children.
LEAN = 0.6


def branching_scores(T: Floats, lam: Floats, cuts: Cuts) -> Floats:
    """A score for each free vertex.

    It must be undecided. Beyond that, it should be one that the relaxation leans on: by the
    multiplier of its unit column, by those of its cuts, and by how far the others move with it.
    """
    means, spread = T[0, 1:], T[1:, 1:]
    variances = np.maximum(1.001 - means**2, 1e-4)
    sway = ((spread @ spread.T) @ spread * spread).sum(axis=0).clip(0) / variances**2
    in_cuts = np.repeat(cuts.mu, cuts.terms.shape[1])
    load = np.bincount(np.abs(cuts.terms).ravel(), in_cuts, len(lam) + 1)[2:] + 0.1
    multipliers = np.maximum(lam[1:], 0.5) ** MULTIPLIER_POWER
    return variances * (1 + LEAN * means) * multipliers * load * sway**SWAY_POWER
