"""`sdp-lowrank` against BiqBin (Gusmeroli, Hrga, Lužar, Povh, Siebenhofer and Wiegele), in turns.

    python -m benchmarks.targets.lowrank_biqbin BIQBIN PARAMS [SECONDS]

BIQBIN is their serial program for general binary problems, and PARAMS its file of parameters. The
instances are those of the suite `peers` with k = n/2, which it finds easiest. It is stopped after
SECONDS, and the mean is over those that it finishes.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from generators import load_suite
from ksubgraph import Instance
from methods import solve


def model(instance: Instance) -> str:
    """It minimises x'Fx with F symmetric, so its optimum is -2 times ours."""
    graph = instance.graph
    edges = zip(graph.tails + 1, graph.heads + 1, -graph.weights, strict=True)
    lines = [f"{graph.n} 1", "A", *(f"1 {i + 1} 1" for i in range(graph.n)), "b", f"1 {instance.k}"]
    return "\n".join([*lines, "F", *(f"{i} {j} {w:.0f}" for i, j, w in edges), "c", ""])


def run_biqbin(line: list[str], instance: Instance, limit: float) -> tuple[float, float] | None:
    """Its optimum and CPU seconds, or None at the limit."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model").write_text(model(instance))
        began = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        try:
            output = subprocess.check_output(
                [line[0], "model", line[1]],
                cwd=folder,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                text=True,
                timeout=limit,
            )
        except subprocess.TimeoutExpired:
            return None
    minimum = re.search(r"Minimum value of the original problem.*: (-?\d+)", output)[1]
    return -int(minimum) / 2, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - began


def main(executable: str, parameters: str, seconds: str = "60") -> None:
    line, ratios = [str(Path(path).absolute()) for path in (executable, parameters)], []
    for case in load_suite("peers").cases:
        instance = case.instance()
        if 2 * instance.k != instance.n:
            continue
        theirs = run_biqbin(line, instance, float(seconds))
        ours = solve(instance, "sdp-lowrank", time_limit=None)
        if theirs:
            assert (ours.status, ours.value) == ("optimal", theirs[0]), case.name
            ratios.append(theirs[1] / ours.seconds)
        taken = f"{theirs[1]:.1f}" if theirs else f"over {seconds}"
        print(f"{case.name:20} BiqBin {taken:>8} s   ours {ours.seconds:.3f} s", flush=True)
    print(f"Geometric mean over {len(ratios)}: {geometric_mean(ratios):.0f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
