"""With no kernel compiled yet, `solve` answers a small question in well under 20 s.

python -m benchmarks.targets.auto_first_answer
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx
import numpy as np


def measure(file: Path, k: int, *flags: str) -> None:
    command = [sys.executable, "-m", "harness", "solve", str(file), "--k", str(k), "--json", *flags]
    with tempfile.TemporaryDirectory() as cache:
        for state in ("empty", "filled"):
            started, cpu = time.perf_counter(), _cpu_seconds()
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            done = subprocess.run(command, env=environment, capture_output=True, check=True)
            record = json.loads(done.stdout)
            print(
                f"{file.stem:8} k={k:<3} cache {state:6} {time.perf_counter() - started:5.1f} s, "
                f"{_cpu_seconds() - cpu:5.1f} s of CPU; {record['status']} by "
                f"{record['bound_by']} in {record['seconds']:.2f} s on the clock",
                flush=True,
            )


def _cpu_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def main(folder: Path) -> None:
    nx.write_gml(nx.les_miserables_graph(), folder / "lesmis.gml")
    nx.write_edgelist(nx.karate_club_graph(), folder / "karate.edges", data=False)
    np.savetxt(folder / "points.csv", np.random.default_rng(0).random((300, 4)), delimiter=",")
    measure(folder / "lesmis.gml", 10)
    measure(folder / "karate.edges", 5)
    measure(folder / "karate.edges", 10)
    measure(folder / "points.csv", 10, "--metric", "euclidean")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
