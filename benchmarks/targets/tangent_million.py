"""A million points in the plane, with k = 100, are proved within 10 s and 1 GB.

    python -m benchmarks.targets.tangent_million

The command line runs on CSV files of uniform points, so start-up and reading count. Ten times the
points should cost about ten times as much. The last proof is verified, also by the command line.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

# The first run only compiles.
SIZES, K = (1000, 10_000, 100_000, 1_000_000), 100


def run(*arguments: object) -> tuple[str, str]:
    """What the command prints, and what it costs."""
    command = [sys.executable, "-m", "harness", *map(str, arguments)]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    wall, cpu = time.perf_counter() - began, usage.ru_utime + usage.ru_stime
    return output, f"{wall:.1f} s in all, {cpu:.1f} s of CPU, {usage.ru_maxrss / 1024:.0f} MB"


def main(folder: Path) -> None:
    problem = folder / "points.csv", "--metric", "euclidean", "--k", K
    for n in SIZES:
        rows = np.random.default_rng(n).random((n, 2))
        np.savetxt(problem[0], rows, "%.9f", ",", header="x,y", comments="")
        output, cost = run("solve", *problem, "--json", "--threads", 1)
        record = json.loads(output)
        print(
            f"{n:>9,} points: {record['status']} in {record['seconds']:.2f} s; {cost}", flush=True
        )
    print("With a proof:", run("solve", *problem, "--proof", folder / "proof")[1])
    output, cost = run("verify", *problem, "--proof", folder / "proof")
    print(f"{output.splitlines()[0]}: {(folder / 'proof').stat().st_size:,} bytes; {cost}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
