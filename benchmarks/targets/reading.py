"""Seconds and memory to read a million edges in each format, and how they grow.

The target is 2 s for a million named edges in CSV, and four times that for four million.
Arguments name the cases to run.
"""

import gzip
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from ksubgraph import Graph
from ksubgraph.formats import write_graph

EDGES = 1_000_000
# In a process of its own, whose peak memory is that of reading alone.
READ = """
import re, sys, time
from ksubgraph.formats import read_graph
start, cpu = time.perf_counter(), time.process_time()
graph = read_graph(sys.argv[1]).graph
seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) >> 10
print(f"{graph.edge_count:10,} edges {seconds:6.2f} s ({cpu:.2f} of CPU) {peak:6,} MB", sys.argv[2])
"""


def random_graph(edges: int) -> Graph:
    rng, n = np.random.default_rng(0), edges // 10
    tails = rng.integers(0, n - 1, edges)
    pairs = np.unique(tails * n + rng.integers(tails + 1, n))
    return Graph.from_edges(n, pairs // n, pairs % n, rng.integers(1, 10**5, len(pairs)) / 100)


def lines(graph: Graph, form: str) -> str:
    edges = list(graph.edges())
    order = np.random.default_rng(0).permutation(len(edges))
    return "".join(form.format(*edges[index]) for index in order)


def metis(graph: Graph) -> str:
    rows = np.split(graph.adjacency.indices + 1, graph.adjacency.indptr[1:-1])
    lists = "".join(" ".join(map(str, row.tolist())) + "\n" for row in rows)
    return f"{graph.n} {graph.edge_count}\n{lists}"


TEXTS: dict[str, Callable[[Graph], str]] = {
    "snap": lambda graph: "# From\tTo\n" + lines(graph, "{}\t{}\n"),
    "names": lambda graph: "Source,Target,Weight\n" + lines(graph, "v{},v{},{}\n"),
    "long-names": lambda graph: "from,to,score\n" + lines(graph, "protein_{}_x,protein_{}_x,{}\n"),
    "quoted": lambda graph: '"from","to","weight"\n' + lines(graph, '"Zoë {}","Zoë {}",{}\n'),
    "semicolons": lambda graph: lines(graph, "v{};v{};{}\n").replace(".", ","),
    "metis": metis,
    "pajek": lambda graph: f"*Vertices {graph.n * 11}\n*Edges\n" + lines(graph, "{}1 {}1 {}\n"),
}
TARGETS = dict.fromkeys(["names", "long-names", "quoted", "semicolons"], "target: 2 s")
TARGETS["names-x4"] = "target: 8 s"
CASES = "rudy gzip mdplib dimacs mtx snap metis pajek matrix rudy-x4 " + " ".join(TARGETS)


def write(case: str, path: Path) -> None:
    if case in ("mdplib", "matrix"):
        n = round((2 * EDGES) ** 0.5)
        weights = np.random.default_rng(0).integers(1, 1000, n * (n - 1) // 2) / 100
        graph = Graph.from_edges(n, *np.triu_indices(n, 1), weights)
    else:
        graph = random_graph(EDGES * (4 if case.endswith("-x4") else 1))
    if text := TEXTS.get(case.removesuffix("-x4")):
        path.write_text(text(graph), encoding="utf-8")
    elif case == "matrix":
        np.savetxt(path, graph.matrix(), "%g", ",")
    else:
        write_graph(graph, path, "rudy" if case in ("gzip", "rudy-x4") else case)
    if case == "gzip":
        path.write_bytes(gzip.compress(path.read_bytes(), 1))


def main(cases: Iterable[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        for case in cases:
            write(case, path)
            print(f"{case:12}", end="", flush=True)
            subprocess.run([sys.executable, "-c", READ, path, TARGETS.get(case, "")], check=True)


if __name__ == "__main__":
    main(sys.argv[1:] or CASES.split())
