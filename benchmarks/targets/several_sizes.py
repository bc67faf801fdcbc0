"""k = 2..30 on 60 vertices takes no more time than the sizes one by one.

Both ways go through `ks.solve` with a warm worker, which spares the single calls the start-up and
the reading that separate commands would pay for each size.
"""

import argparse
import time

import ksubgraph as ks
from generators import rebuild

SIZES = range(2, 31)
RECIPES = [
    f"rudy -rnd_graph 60 50 1{weights}"
    for weights in ("", " -random 1 100 1", " -random -100 100 1")
]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--method", help="by default the one that solve chooses")
    settings = {"method": parser.parse_args().method, "threads": 1, "progress": False}
    totals = [0.0, 0.0]
    for recipe in RECIPES:
        graph = rebuild(recipe)
        ks.solve(graph, [5, 15], **settings)
        started = time.perf_counter()
        singly = [ks.solve(graph, k, **settings) for k in SIZES]
        between = time.perf_counter()
        together = ks.solve(graph, SIZES, **settings)
        walls = between - started, time.perf_counter() - between
        assert {answer.status for answer in [*singly, *together]} == {"optimal"}
        assert [answer.value for answer in singly] == [answer.value for answer in together]
        totals = [total + wall for total, wall in zip(totals, walls, strict=True)]
        cpu = [sum(one._record.cpu_seconds or 0 for one in way) for way in (singly, together)]
        print(
            f"{recipe}: {walls[0]:.2f} s one by one, {walls[1]:.2f} s together; "
            f"the methods' CPU time {cpu[0]:.2f} s and {cpu[1]:.2f} s",
            flush=True,
        )
    print(f"together over one by one: {totals[1] / totals[0]:.2f} (target: at most 1)")
    return totals[1] > totals[0]


if __name__ == "__main__":
    raise SystemExit(main())
