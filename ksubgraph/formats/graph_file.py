"""What a file held, and the line that says so."""

from dataclasses import dataclass

from ksubgraph.core.arrays import Floats
from ksubgraph.core.graph import Graph
from ksubgraph.core.phrases import counted
from ksubgraph.core.points import Points


@dataclass(frozen=True)
class GraphFile:
    """What a file held. `read_graph` returns one.

    Attributes
    ----------
    weights
        The `Graph` or the `Points`.
    k
        The k that the file states, or `None`.
    format
        The format's name.
    notes
        What was dropped or assumed.
    zero_edges
        How many edges were listed with weight 0. They are not among the graph's edges.
    layout
        What a table was, and which columns were used.
    """

    weights: Graph | Points
    k: int | None
    format: str
    notes: list[str]
    zero_edges: int = 0
    layout: str = ""

    @property
    def graph(self) -> Graph:
        """The `Graph`. For points it lists every pair, and raises `Unsupported` beyond 5,000."""
        return self.weights.as_graph()

    def describe(self) -> str:
        """A line that says what was read, and below it a line for each note."""
        weights = self.weights
        if isinstance(weights, Points):
            dimensions = counted(weights.coordinates.shape[1], "dimension")
            parts = [f"{counted(weights.n, 'point')} in {dimensions}", weights.metric]
        else:
            parts = self._count_edges(weights)
        if weights.has_vertex_weights:
            parts.append(f"vertex weights {_span(weights.vertex_weights)}")
        if self.k is not None:
            parts.append(f"k = {self.k}")
        line = f"{self.format}: {', '.join(parts)}" + (f"; {self.layout}" if self.layout else "")
        notes = (f"note: {note}" for note in self.notes)
        return "\n".join([line, *notes])

    def _count_edges(self, graph: Graph) -> list[str]:
        parts = [counted(graph.n, "vertex", "vertices"), counted(graph.edge_count, "edge")]
        if self.zero_edges:
            parts[1] += f" ({graph.edge_count + self.zero_edges:,} listed, "
            parts[1] += f"{self.zero_edges:,} with weight 0)"
        if graph.edge_count:
            parts.append(f"weights {_span(graph.weights)}")
        return parts


def _span(weights: Floats) -> str:
    low, high = weights.min(), weights.max()
    return f"all {low:.10g}" if low == high else f"{low:.10g} to {high:.10g}"
