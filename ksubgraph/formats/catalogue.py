"""The formats, by the names that `--format` takes."""

from dataclasses import dataclass

from ksubgraph.core.errors import InputError, unknown_name


@dataclass(frozen=True)
class Format:
    """A file format. A written file should get the first of its extensions."""

    name: str
    description: str
    extensions: tuple[str, ...]
    writable: bool = False


_ALL = (
    Format("rudy", "rudy, Gset, Biq Mac: 'n edges', then 'i j weight'", (".rud", ".rudy"), True),
    Format("mdplib", "MDPLIB: 'n k', then 'i j weight' for every pair", (".txt",), True),
    Format("cedric", "CEDRIC's k-cluster library: 'n k edges', then 'i j weight'", ()),
    Format("dimacs", "DIMACS: 'p edge n edges', then 'e i j'", (".clq", ".col", ".dimacs"), True),
    Format("edgelist", "SNAP and other lists of 'name name weight'", (".edges", ".edgelist")),
    Format("csv", "CSV or TSV table with an edge in each row", (".csv", ".tsv"), True),
    Format(
        "matrix", "Square or triangular matrix, with or without labels", (".csv", ".tsv", ".txt")
    ),
    Format("phylip", "PHYLIP's distances: 'n', then a name and numbers a row", (".phy", ".phylip")),
    Format("bipartite", "A list of edges whose two columns number different things", ()),
    Format("points", "A table with a point in each row; see --metric", (".csv", ".tsv", ".txt")),
    Format("tsplib", "TSPLIB: coordinates, or a matrix of distances", (".tsp", ".atsp", ".vrp")),
    Format("xlsx", "A sheet of an Excel workbook: edges, a matrix or points", (".xlsx", ".xlsm")),
    Format("npy", "A numpy array: edges, a matrix or points", (".npy",)),
    Format("npz", "An archive of numpy arrays, or a scipy sparse matrix", (".npz",)),
    Format("mtx", "Matrix Market, sparse or dense", (".mtx",), True),
    Format("metis", "METIS adjacency lists", (".graph", ".metis")),
    Format("pajek", "Pajek network", (".net", ".paj")),
    Format("gml", "Graph Modelling Language", (".gml",)),
    Format("graphml", "GraphML, as from Gephi, yEd, igraph or networkx", (".graphml",)),
    Format("gexf", "GEXF, as from Gephi or networkx", (".gexf",)),
    Format("sif", "Cytoscape's 'node interaction node node ...'", (".sif",)),
    Format("adjlist", "networkx's adjacency lists: 'node node node ...'", (".adjlist",)),
)
FORMATS = {entry.name: entry for entry in _ALL}

_OTHER_NAMES = {
    "gset": "rudy",
    "snap": "edgelist",
    "edges": "edgelist",
    "tsv": "csv",
    "tsp": "tsplib",
    "excel": "xlsx",
    "matrixmarket": "mtx",
}


def find_format(name: str) -> Format:
    """The format of this name, in any letter case, with or without hyphens."""
    plain = "".join(filter(str.isalnum, str(name).lower()))
    if (entry := FORMATS.get(_OTHER_NAMES.get(plain, plain))) is None:
        raise unknown_name("format", str(name), FORMATS)
    return entry


def find_writable(name: str) -> Format:
    """Like `find_format`, but it refuses a format that is only read."""
    if not (found := find_format(name)).writable:
        valid = ", ".join(entry.name for entry in _ALL if entry.writable)
        raise InputError(f"{found.name} can be read but not written. Choose from: {valid}.")
    return found
