"""A million edges with communities, k = 20 and 200: proved or within 5%, in 30 s and 1 GB.

Memory is the peak of this whole process, the making of the graphs included.
"""

import resource
from dataclasses import replace

from generators import rebuild
from ksubgraph import Instance
from methods import solve

RECIPES = ["communities n=200000 edges=1000000 seed=1", "teams n=300000 teams=250000 seed=1"]
SIZES, LIMIT = (20, 200), 30


def main() -> None:
    for recipe in RECIPES:
        graph = rebuild(recipe)
        print(f"{recipe}: {graph.edge_count:,} edges")
        for k in SIZES:
            result = solve(Instance(replace(graph), k), "blocks", time_limit=LIMIT)
            first = next(point.seconds for point in result.trace if point.bound is not None)
            print(
                f"  k = {k}: {result.status}, value {result.value}, bound {result.bound} "
                f"({result.bound / result.value - 1:.1%}) after {result.seconds:.1f} s; "
                f"a subset and a bound after {first:.2f} s",
                flush=True,
            )
    print(f"peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
