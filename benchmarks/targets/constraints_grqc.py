"""CA-GrQc with 3 required authors and k = 20: proved, or with its gap, within 30 s.

    python -m benchmarks.targets.constraints_grqc FILE [SPEC]

FILE is SNAP's ca-GrQc, and the method is by default the one that `solve` chooses. The authors are
the three with the most co-authors, then three at random, five times. Each proof is verified.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from ksubgraph import Instance
from ksubgraph.formats import read_graph
from ksubgraph.proofs import verify_proof
from methods import solve

K, REQUIRED, LIMIT, DRAWS = 20, 3, 30, 5


def main(path: str, method: str | None = None) -> None:
    graph = read_graph(path).graph
    hubs = np.argsort(-np.diff(graph.adjacency.indptr), kind="stable")[:REQUIRED]
    rng = np.random.default_rng(0)
    for authors in [hubs, *(rng.choice(graph.n, REQUIRED, replace=False) for _ in range(DRAWS))]:
        labels = [graph.labels[vertex] for vertex in authors]
        instance = Instance(graph, K).constrained(require=labels)
        with tempfile.TemporaryDirectory() as folder:
            proof = Path(folder, "proof")
            result = solve(instance, method, time_limit=LIMIT, proof=proof)
            verdict = verify_proof(instance, proof)
        assert result.vertices and set(labels) <= set(result.vertices)
        assert verdict.value == result.value
        print(
            f"require {labels!s:24} {result.status:10} value {result.value} bound {result.bound} "
            f"gap {result.gap:.1%} in {result.seconds:.2f} s; verified bound {verdict.bound}",
            flush=True,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
