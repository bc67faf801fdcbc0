"""A graph of ten million edges keeps a limit of 2 s, preparation included."""

from dataclasses import replace

import numpy as np

from ksubgraph import Graph, Instance
from methods import solve

EDGES, K, LIMIT, TARGET = 10_000_000, 100, 2, 2.5


def random_graph(n: int) -> Graph:
    """About EDGES edges, of weights 1 to 99."""
    rng = np.random.default_rng(0)
    draws = -n * n * np.log1p(-2 * EDGES / (n * n))  # some are drawn twice, and half are dropped
    pairs = np.sort(rng.integers(0, n * n, int(draws)))
    tails, heads = np.divmod(pairs[np.r_[True, np.diff(pairs) > 0]], n)
    tails, heads = tails[tails < heads], heads[tails < heads]
    return Graph.from_edges(n, tails, heads, rng.integers(1, 100, len(tails)))


def main() -> None:
    for n in (1_000_000, 5_000):
        graph = random_graph(n)
        forbidding = np.where(np.arange(graph.edge_count) % 1000, graph.weights, -1e9)
        for name, weights in {"ordinary": graph.weights, "forbidding": forbidding}.items():
            for spec in ("memetic:bound=true", "greedy", "tabu", "mip2", "sdp-lowrank"):
                instance = Instance(replace(graph, weights=weights), K)
                result = solve(instance, spec, time_limit=LIMIT)
                print(
                    f"n = {n:,}, {name} weights, {spec}: {result.status} with {result.value} "
                    f"after {result.seconds:.2f} s (target {TARGET} s)"
                )


if __name__ == "__main__":
    main()
