"""The gap that `solve` leaves on large dense graphs, with its memory, and `verify` on its proof.

    python -m benchmarks.targets.lowrank_large [SECONDS]

The weights are of MDPLIB's kinds, and k = n/10. The target is 10% in 60 s and 2 GB, to n = 3,000.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

# MDG-a has whole weights to 10, MDG-b has two decimals to 1,000, and MDG-c whole weights to 1,000.
CASES = [("MDG-a", 2000, 10, 1), ("MDG-b", 2000, 1000, 100), ("MDG-c", 3000, 1000, 1)]
LARGEST = ("MDG-c", 5000, 1000, 1)


def large_matrix(n: int, most: int, steps: int) -> np.ndarray:
    W = np.triu(np.random.default_rng(n).integers(most * steps + 1, size=(n, n)), 1) / steps
    return W + W.T


def command(*words: object) -> str:
    line = [sys.executable, "-m", "ksubgraph", *map(str, words)]
    return subprocess.run(line, capture_output=True, text=True, check=True).stdout


def main(seconds: str = "60") -> None:
    with tempfile.TemporaryDirectory() as folder:
        matrix, proof = Path(folder, "graph.npy"), Path(folder, "graph.proof")
        for kind, n, most, steps in [*CASES, LARGEST]:
            np.save(matrix, large_matrix(n, most, steps))
            problem = [matrix, "--k", n // 10, "--proof", proof]
            record = json.loads(command("solve", *problem, "--time-limit", seconds, "--json"))
            began = time.perf_counter()
            command("verify", *problem)
            print(
                f"{kind} n={n}: gap {record['gap']:.2%} after {record['seconds']:.0f} s in "
                f"{record['peak_memory'] / 2**20:.0f} MB; "
                f"verified in {time.perf_counter() - began:.0f} s",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
