"""Reading and writing graph files."""

from ksubgraph.formats.graph_file import GraphFile
from ksubgraph.formats.reading import read_graph
from ksubgraph.formats.writing import write_graph

__all__ = ["GraphFile", "read_graph", "write_graph"]
