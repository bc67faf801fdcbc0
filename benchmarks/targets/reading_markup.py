"""Seconds to read 100,000 edges of GraphML, GEXF and GML as networkx writes them, and 4 times that.

Arguments name the formats to run.
"""

import sys
import tempfile
import time
from pathlib import Path

import networkx as nx
import numpy as np

from ksubgraph.formats import read_graph

EDGES, GROWTH = 100_000, 4
TARGET_SECONDS = 1.5
WRITERS = {"graphml": nx.write_graphml, "gexf": nx.write_gexf, "gml": nx.write_gml}


def network(edges: int) -> nx.Graph:
    """Named nodes, and edges with a weight and one other attribute."""
    graph = nx.gnm_random_graph(edges // 10, edges, seed=0)
    weights = np.random.default_rng(0).random(edges).tolist()
    for (*_, data), weight in zip(graph.edges(data=True), weights, strict=True):
        data.update(weight=weight, kind="cites")
    return nx.relabel_nodes(graph, "author {}".format)


def seconds_to_read(format: str, edges: int, path: Path) -> float:
    WRITERS[format](network(edges), path)
    start = time.process_time()
    assert read_graph(path).graph.edge_count == edges
    return time.process_time() - start


def main(formats: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for format in formats:
            path = Path(folder, f"graph.{format}")
            small, large = (seconds_to_read(format, size * EDGES, path) for size in (1, GROWTH))
            print(
                f"{format:8} {small:.2f} s of CPU (target: about {TARGET_SECONDS} s); "
                f"{GROWTH} times the edges take {large / small:.1f} times as long"
            )


if __name__ == "__main__":
    main(sys.argv[1:] or list(WRITERS))
