"""`tangent` proves 10,000 points in the plane with k = 50 under constraints, within 30 s.

    python -m benchmarks.targets.tangent_constraints

Every case has 5 required and 100 forbidden points, and 10 groups of 3..8. Groups drawn at random
hardly bind, so others are strips and rings. The forbidden points are the farthest from the centre,
which the answer would want. The last cases also keep close points apart. Each proof is verified.
"""

import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from ksubgraph import Instance, Points
from ksubgraph.core.question import Question
from ksubgraph.proofs import verify_proof
from methods import solve

POINTS, K, GROUPS, LIMIT = 10_000, 50, 10, 30
# The order that is cut into groups, and the distance within which points must stay apart.
CASES = [("random", 0), ("strips", 0), ("rings", 0), ("random", 0.005), ("random", 0.02)]


def constrained(grouping: str, radius: float, seed: int) -> Instance:
    rng = np.random.default_rng(seed)
    rows = rng.random((POINTS, 2))
    outward = np.argsort(np.square(rows - 0.5).sum(axis=1))
    orders = {"random": rng.permutation(POINTS), "strips": np.argsort(rows[:, 0]), "rings": outward}
    question = Question(
        K,
        require=rng.choice(outward[:-100], 5, replace=False).tolist(),
        forbid=outward[-100:].tolist(),
        groups=orders[grouping].reshape(GROUPS, -1).tolist(),
        per_group=(3, 8),
        apart=KDTree(rows).query_pairs(radius),
    )
    return Instance.of(Points(rows), question)


def main(proof: Path) -> None:
    solve(Instance(Points(np.eye(5)), 2), "tangent")  # so that no case pays for loading the kernels
    for seed, (grouping, radius) in enumerate(CASES):
        instance = constrained(grouping, radius, seed)
        began = time.process_time()
        result = solve(instance, "tangent", time_limit=LIMIT, proof=proof)
        cpu, began = time.process_time() - began, time.perf_counter()
        verdict = verify_proof(instance, proof)
        print(
            f"{grouping}, {len(instance.question.apart):,} pairs apart: {result.status} after "
            f"{result.seconds:.2f} s ({cpu:.2f} s of CPU) and {result.nodes} nodes, value "
            f"{result.value:.8g}, gap {result.gap:.1e}; verified to "
            f"{verdict.bound / verdict.value - 1:.1e} in {time.perf_counter() - began:.2f} s",
            flush=True,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder) / "proof")
