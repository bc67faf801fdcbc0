"""One small graph in every format, and a way to compare what was read."""

# Vertices 1..5. Edges 1-2 (3), 1-3 (-1), 2-4 (2.5), 3-4 (7) and 4-5 (1).
EDGES = {(1, 2): 3, (1, 3): -1, (2, 4): 2.5, (3, 4): 7, (4, 5): 1}
LINES = "".join(f"{i} {j} {weight}\n" for (i, j), weight in EDGES.items())
ROWS = "0 3 -1 0 0\n3 0 0 2.5 0\n-1 0 0 7 0\n0 2.5 7 0 1\n0 0 0 1 0\n"

_PAIRS = [(i, j) for i in range(1, 6) for j in range(i + 1, 6)]
SAMPLES = {
    "rudy": "5 5 \n" + LINES,
    "mdplib": "5 2\n" + "".join(f"{i - 1} {j - 1} {EDGES.get((i, j), 0)}\n" for i, j in _PAIRS),
    "cedric": "5 4 5\n" + LINES,
    "dimacs": "c small\np edge 5 5\n" + "".join(f"e {line}\n" for line in LINES.splitlines()),
    "edgelist": "# small\n" + LINES,
    "csv": "Source,Target,Weight\n" + LINES.replace(" ", ","),
    "matrix": ROWS,
    "mtx": "%%MatrixMarket matrix coordinate real symmetric\n% small\n5 5 5\n" + LINES,
    "metis": "% small\n5 5 1\n2 3 3 -1\n1 3 4 2.5\n1 -1 4 7\n2 2.5 3 7 5 1\n4 1\n",
    "pajek": "*Vertices 5\n*Edges\n" + LINES,
    "gml": "graph [\n"
    + "".join(f"node [ id {i} ]\n" for i in range(1, 6))
    + "".join(f"edge [ source {i} target {j} value {w} ]\n" for (i, j), w in EDGES.items())
    + "]\n",
    "graphml": '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    '<key id="d" for="edge" attr.name="weight" attr.type="double"/>\n'
    '<graph edgedefault="undirected">\n'
    + "".join(f'<node id="{i}"/>\n' for i in range(1, 6))
    + "".join(
        f'<edge source="{i}" target="{j}"><data key="d">{w}</data></edge>\n'
        for (i, j), w in EDGES.items()
    )
    + "</graph></graphml>\n",
    "gexf": '<gexf version="1.3"><graph>\n<nodes>\n'
    + "".join(f'<node id="{i}"/>\n' for i in range(1, 6))
    + "</nodes><edges>\n"
    + "".join(f'<edge source="{i}" target="{j}" weight="{w}"/>\n' for (i, j), w in EDGES.items())
    + "</edges></graph></gexf>\n",
    "adjlist": "#-\n# GMT Thu Jan  1 00:00:00 1970\n# \n"
    + "".join(f"{i} 1\n{j} {{'weight': {w}}}\n" for (i, j), w in EDGES.items()),
}


def edges_of(graph):
    """The weights by pair of labels."""
    return {(graph.labels[i], graph.labels[j]): weight for i, j, weight in graph.edges()}


def unordered(edges):
    return {frozenset(pair): weight for pair, weight in edges.items()}
