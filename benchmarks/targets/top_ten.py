"""`top=10` on 100 vertices with k = 25 takes at most 20 times the plain solve."""

import argparse
import time

from generators import rebuild
from ksubgraph import Instance
from methods import solve

K, TOP, MOST_RATIO = 25, 10, 20
WEIGHTS = {"0-1": "", "weighted": " -random 1 100 {seed}", "signed": " -random -100 100 {seed}"}


def timed(instance: Instance, method: str | None) -> float:
    started = time.process_time()
    result = solve(instance, method, time_limit=None)
    assert result.status == "optimal", result
    return time.process_time() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--method", help="by default the one that solve chooses")
    parser.add_argument("--seeds", type=int, default=1)
    given = parser.parse_args()
    timed(Instance(rebuild("rudy -rnd_graph 40 50 1"), 10).asking(top=3), given.method)
    ratios = []
    for seed in range(1, given.seeds + 1):
        for name, weights in WEIGHTS.items():
            for density in (25, 50, 75):
                recipe = f"rudy -rnd_graph 100 {density} {seed}{weights.format(seed=seed)}"
                instance = Instance(rebuild(recipe), K)
                plain, top = (
                    timed(one, given.method) for one in (instance, instance.asking(top=TOP))
                )
                ratios.append(top / plain)
                times = f"{plain:.2f} s plain, {top:.2f} s for the top {TOP}"
                print(
                    f"{name}, {density}%, seed {seed}: {times}, ratio {ratios[-1]:.1f}", flush=True
                )
    print(f"largest ratio of CPU times: {max(ratios):.1f} (target: {MOST_RATIO})")
    return max(ratios) > MOST_RATIO


if __name__ == "__main__":
    raise SystemExit(main())
