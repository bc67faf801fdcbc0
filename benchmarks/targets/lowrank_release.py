"""`sdp-lowrank` on one thread against that of another release.

    python -m benchmarks.targets.lowrank_release PYTHON [fresh|SUITE]

PYTHON is the interpreter of an environment that holds the other release. `fresh` is 45 instances of
130 to 160 vertices, in three families of weights. The two take turns on each instance, and are
timed by their CPU. The mean is over those that take the other release a second or more.
"""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from statistics import geometric_mean

from benchmarks.targets.fresh import FAMILIES, fresh_instance
from generators import load_suite
from ksubgraph import Instance

SOLVER = """
import json, sys, time, numpy, ksubgraph, methods
for line in sys.stdin:
    matrix, k = json.loads(line)
    instance, began = ksubgraph.Instance.from_matrix(numpy.array(matrix), k=k), time.process_time()
    result = methods.solve(instance, "sdp-lowrank", time_limit=None)
    print(json.dumps([time.process_time() - began, result.value, result.nodes]), flush=True)
"""


def instances(name: str) -> Iterator[tuple[str, Instance]]:
    if name != "fresh":
        yield from ((case.name, case.instance()) for case in load_suite(name).cases)
        return
    sizes = [(130, 32), (145, 36), (150, 50), (160, 40), (160, 80)]
    for (n, k), density, family in product(sizes, (25, 50, 75), FAMILIES):
        yield fresh_instance(n, density, k, family)


def ask(solver: subprocess.Popen, instance: Instance) -> list[float]:
    print(json.dumps([instance.matrix().tolist(), instance.k]), file=solver.stdin, flush=True)
    return json.loads(solver.stdout.readline())


def main(python: str, name: str = "fresh") -> None:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    ratios, totals = defaultdict(list), [0.0, 0.0]
    with (
        subprocess.Popen([python, "-c", SOLVER], cwd=tempfile.gettempdir(), **pipes) as other,
        subprocess.Popen([sys.executable, "-c", SOLVER], **pipes) as ours,
    ):
        for solver in (other, ours):
            ask(solver, fresh_instance(60, 50, 25, "0-1")[1])
        for label, instance in instances(name):
            (before, value, nodes), (seconds, our_value, our_nodes) = (
                ask(solver, instance) for solver in (other, ours)
            )
            assert value == our_value, label
            totals = [totals[0] + before, totals[1] + seconds]
            if before >= 1:
                ratios[instance.graph.weight_family].append(before / seconds)
            print(
                f"{label:28} other {before:6.2f} s {nodes:5} nodes   "
                f"ours {seconds:6.2f} s {our_nodes:5} nodes   ratio {before / seconds:.2f}",
                flush=True,
            )
    ratios["all"] = [ratio for family in ratios.values() for ratio in family]
    for family, values in ratios.items():
        print(f"{family:9} {geometric_mean(values):.2f} over {len(values)}")
    print(f"In all: other {totals[0]:.0f} s, ours {totals[1]:.0f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
