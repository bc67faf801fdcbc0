"""Random graphs with awkward names, and the ways in which real libraries save them."""

import random
from itertools import combinations
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse

NAMES = {
    "from 0": lambda i: i,
    "from 1": lambda i: i + 1,
    "codes": lambda i: 100_000 * (i + 1) + 7 * (i % 2),
    "words": lambda i: "".join(chr(97 + int(digit)) for digit in str(37 * i + 101)).title(),
    "stems": "gene{}".format,
    "spaces": "Q{} mean score".format,
    "numbered": "Site {}".format,
    "commas": lambda i: f"Lee{i}, Ann",
    "marks": lambda i: (
        ["O'Neil", 'Bo "B"', "Zoë;x", "sp|P1|A", "C#", "50% ", "東京", "(a)"][i % 8] + str(i)
    ),
    "zeros": "{:04}".format,
}
WEIGHTS = {
    "small": lambda chance: chance.randint(1, 9),
    "whole": lambda chance: chance.randint(1, 5000),
    "floats": lambda chance: float(chance.randint(1, 9)),
    "real": lambda chance: round(chance.uniform(0.01, 1), 4),
    "signed": lambda chance: round(chance.uniform(-50, 50), 2) or 1.5,
}


class Sample(NamedTuple):
    names: list
    edges: list

    @classmethod
    def drawn(cls, chance: random.Random, *, complete: bool, sizes=(4, 5, 7, 12, 30)):
        n, name = chance.choice(sizes), chance.choice(list(NAMES.values()))
        names, weight = list(map(name, range(n))), chance.choice(list(WEIGHTS.values()))
        pairs = list(combinations(names, 2))
        if not complete:
            pairs = [pair for pair in pairs if chance.random() < 0.5] or pairs
        if chance.random() < 0.5:
            chance.shuffle(pairs)
        return cls(names, [(a, b, weight(chance)) for a, b in pairs])

    def graph(self, **more):
        return nx.Graph((a, b, {**more, "weight": weight}) for a, b, weight in self.edges)

    def rows(self, *columns):
        return pd.DataFrame(self.edges, columns=list(columns) or None)

    def matrix(self, diagonal=0):
        graph = self.graph()
        graph.add_nodes_from(self.names)
        values = nx.to_numpy_array(graph, self.names) + diagonal * np.eye(len(self.names))
        return pd.DataFrame(values, self.names, self.names)

    def half(self, offset):
        """Below the diagonal for -1, with it for 0, and above it for 1."""
        kept = np.tri(len(self.names), k=min(offset, 0), dtype=bool)
        return self.matrix().where(~kept if offset > 0 else kept)

    def log(self):
        rows = self.rows("caller", "called", "minutes")
        rows.insert(0, "id", range(1, len(rows) + 1))
        return rows.assign(time=1_600_000_000 + 977 * rows["id"])


# Each gives a frame, and says whether its index and its header hold anything.
LISTS = {
    "named": lambda s: s.rows("source", "target", "weight"),
    "of networkx": lambda s: nx.to_pandas_edgelist(s.graph(kind="road")),
    "paired": lambda s: s.rows("protein_a", "protein_b", "score"),
    "unknown": lambda s: s.rows("wer", "wen", "oft"),
    "unnamed": lambda s: s.rows(),
    "log": lambda s: s.log(),
}
MATRICES = {
    "distances": lambda s: s.matrix(),
    "correlations": lambda s: s.matrix(1),
    "lower": lambda s: s.half(-1),
    "lower with diagonal": lambda s: s.half(0),
    "upper": lambda s: s.half(1),
    "named axes": lambda s: s.matrix().rename_axis(index="from", columns="to"),
}
STACKS = {
    "stacked": lambda s: s.matrix(1).stack(),
    "stacked half": lambda s: s.half(1).stack(),
    "stacked and named": lambda s: (
        s.matrix().rename_axis(index="a", columns="b").stack().rename("r")
    ),
    "reset": lambda s: s.matrix().stack().reset_index().set_index("level_0"),
}
CSV_OPTIONS = [
    {},
    {"sep": "\t"},
    {"sep": ";", "decimal": ","},
    {"sep": " ", "na_rep": "NA"},
    {"quoting": 2},
    {"na_rep": "NaN", "encoding": "utf-8-sig", "lineterminator": "\r\n"},
]
GRAPH_SAVERS = {
    "dicts": lambda s, path, mark: nx.write_edgelist(s.graph(), path, delimiter=mark),
    "more": lambda s, path, mark: nx.write_edgelist(
        s.graph(note="'weight': 0, a;b", old={"weight": 0}), path, delimiter=mark
    ),
    "weighted": lambda s, path, mark: nx.write_weighted_edgelist(s.graph(), path, delimiter=mark),
}
ARRAY_SAVERS = {
    "npy": np.save,
    "npz": lambda file, values: np.savez_compressed(file, distances=values),
    "csr": lambda file, values: scipy.sparse.save_npz(file, scipy.sparse.csr_array(values)),
    "coo": lambda file, values: scipy.sparse.save_npz(file, scipy.sparse.coo_matrix(values)),
    "text": np.savetxt,
    "commas": lambda file, values: np.savetxt(file, values, "%g", ","),
}
