"""Where the time of `sdp-lowrank` goes, and how it grows with n.

    python -m benchmarks.targets.lowrank_profile

The matrix products are inside the descent's kernel, where no profiler of Python sees them. So
they are timed by doing each round's products a second time, on spare arrays.
"""

import time
from collections import Counter

from benchmarks.targets.fresh import fresh_instance
from generators import load_suite
from methods import solve
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank import bounding, factor
from methods.sdp.lowrank.closing import Closing
from methods.sdp.lowrank.matrix_product import multiply
from methods.sdp.lowrank.vectors import LANES

seconds = Counter()


@fast_kernel
def products(T, X, G, N, repeats):
    rank, width = T.shape
    for _ in range(repeats):
        for top in range(0, N, LANES):
            multiply(X, T, T, (top, top), min(top + LANES, N), (1, width, rank))
        multiply(G, T, X, (0, 0), rank, (width, 1, N))


def timed(part, function):
    def wrapper(*arguments):
        began = time.perf_counter()
        result = function(*arguments)
        seconds[part] += time.perf_counter() - began
        return result

    return wrapper


def profile() -> None:
    descend, repeat = timed("descent", bounding.descend), timed("products", products)

    def descend_and_repeat(problem, T, cuts, work, evaluations):
        repeat(T, factor.padded(*work.X.shape), factor.padded(*T.shape), problem.N, evaluations)
        return descend(problem, T, cuts, work, evaluations)

    bounding.descend = descend_and_repeat
    for name in ("violated_triangles", "violated_neighbours", "renewed"):
        setattr(bounding, name, timed("separation", getattr(bounding, name)))
    Closing.certificate = timed("closing", Closing.certificate)
    bounding.Relaxation.certificate = timed("open bounds", bounding.Relaxation.certificate)
    factor.aligned = timed("aligning", factor.aligned)
    for _ in range(2):  # the first compiles
        seconds.clear()
        result = solve(fresh_instance(155, 50, 39, "weighted")[1], "sdp-lowrank")
    for part, spent in seconds.most_common():
        print(f"{part:13} {spent / (result.seconds - seconds['products']):.0%}")


def main() -> None:
    for suite in ("rudy40", "rudy80", "rudy100", "kcluster120", "kcluster140"):
        results = [solve(case.instance(), "sdp-lowrank") for case in load_suite(suite).cases]
        assert all(result.status == "optimal" for result in results)
        total, nodes = sum(r.seconds for r in results), sum(r.nodes for r in results)
        print(f"{suite:13} {total:6.2f} s {nodes:5} nodes", flush=True)
    profile()


if __name__ == "__main__":
    main()
