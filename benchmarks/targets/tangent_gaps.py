"""`tangent` on one thread where a proof is hard: many coordinates, spheres, digits, fingerprints.

    python -m benchmarks.targets.tangent_gaps [--seconds S] [PART OF A NAME ...]

Each case gives its gap at the limit, beside the value of greedy picking. The digits need
scikit-learn. Memory is the peak of the process so far, the making of the points included.
"""

import argparse
import resource
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ksubgraph import Instance, Points
from methods import solve


class Case(NamedTuple):
    name: str
    make: Callable[[], Points]
    k: int
    seconds: float = 60
    target: str = ""


def cube(n: int, dimension: int) -> Points:
    return Points(np.random.default_rng(1).random((n, dimension)))


def sphere(n: int, dimension: int, metric: str) -> Points:
    rows = np.random.default_rng(1).standard_normal((n, dimension), np.float32)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    return Points(rows, metric)


def digits(metric: str) -> Points:
    from sklearn.datasets import load_digits

    return Points(load_digits().data, metric)


def fingerprints(share_set: float) -> Points:
    return Points(np.random.default_rng(1).random((5000, 1024)) < share_set, "tanimoto")


CASES = [
    Case("cube 200,000 x 8", partial(cube, 200_000, 8), 50, 30),
    Case("cube 20,000 x 50", partial(cube, 20_000, 50), 20, 30, "0.5%"),
    Case("sphere 100 x 3", partial(sphere, 100, 3, "euclidean"), 10, 30),
    Case("sphere 100 x 10", partial(sphere, 100, 10, "euclidean"), 10, 30),
    Case("sphere 2,000 x 384", partial(sphere, 2000, 384, "euclidean"), 20, 30),
    *(
        Case(f"digits {metric}", partial(digits, metric), k)
        for metric in ("euclidean", "manhattan", "cosine")
        for k in (10, 50)
    ),
    *(Case("fingerprints, 5% of bits set", partial(fingerprints, 0.05), k) for k in (10, 50)),
    Case("cosine 100,000 x 384", partial(sphere, 100_000, 384, "cosine"), 20, 60, "1% and 2 GB"),
]


def greedy_value(points: Points, k: int) -> float:
    """Start at the point farthest from the first, and keep adding the one that adds most."""
    chosen, gains = [int(points.row(0).argmax())], np.zeros(points.n)
    while len(chosen) < k:
        gains += points.row(chosen[-1])
        gains[chosen] = -np.inf
        chosen.append(int(gains.argmax()))
    return points.value(chosen)


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("names", nargs="*", default=[""])
    parser.add_argument("--seconds", type=float)
    arguments = parser.parse_args()
    solve(Instance(cube(100, 10), 10), "tangent")  # so that no case pays for loading the kernels
    for case in CASES:
        name = f"{case.name}, k = {case.k}"
        if not any(part in name for part in arguments.names):
            continue
        points = case.make()
        limit = arguments.seconds or case.seconds
        began = time.process_time()
        result = solve(Instance(points, case.k), "tangent", time_limit=limit)
        cpu = time.process_time() - began
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        gap = "proved" if result.status == "optimal" else f"gap {100 * result.gap:.3g}%"
        print(
            f"{name:37} {gap} after {result.seconds:.1f} s ({cpu:.1f} s of CPU), value "
            f"{result.value:.8g}, bound {result.bound:.8g}, greedy "
            f"{greedy_value(points, case.k):.8g}, {result.nodes} nodes, {peak:.0f} MB"
            + (f" (target: {case.target})" if case.target else ""),
            flush=True,
        )


if __name__ == "__main__":
    main()
