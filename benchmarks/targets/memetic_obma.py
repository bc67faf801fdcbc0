"""`memetic` against its authors' OBMA (Zhou, Hao and Duval), in turns, at n = 2,000 and 3,000.

    python -m benchmarks.targets.memetic_obma OBMA [SECONDS]

OBMA is their program as Spiers, Bui and Loxton publish it. The weights are of MDPLIB's kinds, and
k = n/10. Neither side's reading is timed.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.targets.lowrank_large import CASES, large_matrix
from benchmarks.targets.reaching import seconds_to_reach
from ksubgraph import Instance
from methods import solve


def run_obma(executable: Path, W: np.ndarray, seconds: str) -> tuple[float, float]:
    """Its best value, and when it found that."""
    tails, heads = np.triu_indices(len(W), 1)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "results").mkdir()
        Path(folder, "data/set").mkdir(parents=True)
        rows, file = np.c_[tails, heads, W[tails, heads]], Path(folder, "data/set/graph")
        np.savetxt(file, rows, "%d %d %.2f", header=str(len(W)), comments="")
        line = [executable, "set", "graph", "log", "10", seconds]
        output = subprocess.check_output(line, cwd=folder, text=True)
    value, when = re.search(r"best_cost = ([\d.]+),best_time = ([\d.]+)", output).groups()
    return float(value), float(when)


def main(executable: str, seconds: str = "20") -> None:
    for kind, n, most, steps in CASES:
        W = large_matrix(n, most, steps)
        theirs, when = run_obma(Path(executable).absolute(), W, seconds)
        instance = Instance.from_matrix(W, k=n // 10)
        ours = solve(instance, "memetic", time_limit=float(seconds))
        print(
            f"{kind} n={n}: OBMA {theirs:.2f} after {when:.1f} s; memetic {ours.value:.2f}, "
            f"and OBMA's value after {seconds_to_reach(ours, instance, theirs):.1f} s",
            flush=True,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
