"""`blocks` against HkS (Letsios, Balalau, Danisch, Orsini and Sozio, 2016), in turns, for k <= 50.

    python -m benchmarks.targets.blocks_hks BB_DKS DATA [PART_OF_A_NAME ...]

BB_DKS is their exact program. Its time includes reading its input, which takes under 0.1 s.
"""

import math
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.targets.known_networks import known_cases
from ksubgraph import Instance
from methods import solve

LIMIT, LARGEST_K = 10, 50
# It keeps every open node, and would otherwise fill the machine.
MOST_BYTES = 4 * 2**30


def run_hks(executable: str, instance: Instance) -> tuple[float | None, float]:
    """Its optimum, or None if it runs out of time or memory, and its seconds."""
    graph = instance.graph
    with tempfile.NamedTemporaryFile() as edges:
        np.savetxt(edges.name, np.c_[graph.tails, graph.heads, graph.weights], "%d %d %.17g")
        started = time.perf_counter()
        try:
            output = subprocess.run(
                [executable, str(instance.k), edges.name],
                capture_output=True,
                text=True,
                timeout=LIMIT,
                check=False,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES,) * 2),
            ).stdout
        except subprocess.TimeoutExpired:
            output = ""
        found = re.search(r"^val: (\S+)", output, re.MULTILINE)
        return float(found[1]) if found else None, time.perf_counter() - started


def main(executable: str, data: Path, parts: list[str]) -> None:
    cases = [case for case in known_cases(data, parts) if case.instance.k <= LARGEST_K]
    ours = theirs = 0
    for case in cases:
        optimum, seconds = run_hks(executable, case.instance)
        result = solve(case.instance, "blocks", time_limit=LIMIT)
        if optimum is not None and result.status == "optimal":
            assert math.isclose(optimum, result.value, rel_tol=1e-6), (case.name, optimum)
        ours, theirs = ours + (result.status == "optimal"), theirs + (optimum is not None)
        print(
            f"{case.name:22} HkS {optimum or 'no answer':>12} {seconds:5.2f} s   "
            f"blocks {result.status:10} {result.value:12.6f} {result.seconds:5.2f} s",
            flush=True,
        )
    print(f"Of {len(cases)}, HkS proves {theirs} and blocks {ours}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), sys.argv[3:])
