"""What a table is: a list of edges, a matrix, a triangle or points.

Text files, sheets, arrays and frames all come here. The evidence is weighed from the strongest:
labels that repeat on two sides, rows that step, names for the ends, shape and symmetry, and last
what the first two columns hold. Where two readings are left, the user is asked.
"""

from ksubgraph.core.errors import InputError
from ksubgraph.formats.layout.edges import EdgeLayout, choose_ends, edge_layout
from ksubgraph.formats.layout.heading import find_heading, named_header
from ksubgraph.formats.layout.matrices import MatrixLayout, block_of_numbers, labelled_twice
from ksubgraph.formats.layout.points import WIDEST, PointLayout, why_points
from ksubgraph.formats.layout.triangles import find_triangle
from ksubgraph.formats.text.cells import Cells

Layout = EdgeLayout | MatrixLayout | PointLayout

# The formats that say that a table lists edges, whatever it looks like.
LISTS = ("edgelist", "bipartite")


def decide(table: Cells) -> Layout:
    options = table.source.options
    if options.format in ("matrix", "phylip"):
        if layout := evident_matrix(table) or block_of_numbers(table):
            return layout
        raise table.source.error(table.source.last_line, "expected a square matrix of numbers")
    is_list = options.format in LISTS or bool(options.format and options.columns)
    if not (is_list or options.columns) and (
        layout := evident_matrix(table) or _likely_matrix(table)
    ):
        return layout
    heading = find_heading(table)
    ends = choose_ends(table, heading)
    if not is_list and (reason := why_points(table, heading, ends)):
        return PointLayout(heading, reason)
    return edge_layout(table, heading, ends)


def evident_matrix(table: Cells) -> MatrixLayout | None:
    """A triangle, or a matrix with labels on two sides. No list looks like these."""
    if layout := find_triangle(table):
        return layout
    layout = labelled_twice(table)
    is_whole = layout is not None and len(layout.body) == layout.size > 2
    return layout if is_whole or named_header(table) is None else None


def _likely_matrix(table: Cells) -> MatrixLayout | None:
    """A block of numbers that is a matrix, whole or damaged, by its shape and its symmetry."""
    if named_header(table) is not None or (layout := block_of_numbers(table)) is None:
        return None
    n, rows, corner = layout.size, len(layout.body), layout.corner
    is_square = rows <= n and table.rows_from(layout.body[0]) == n
    hollow, symmetric = layout.is_hollow, layout.is_symmetric
    if not is_square:
        is_cut = 2 < rows < n and (hollow or symmetric)
        return layout if n > 3 and (is_cut or (hollow and symmetric and rows > 1)) else None
    if hollow or n < 3:
        return layout if hollow and n > 1 else None
    has_vertices = not (layout.margin or (corner[:, :2] % 1 > 0).any())
    if symmetric and (n > 3 or not has_vertices or (corner[:, 0] == corner[:, 1]).any()):
        return layout
    options = table.source.options
    if options.format:  # csv
        return None
    if not symmetric:
        if options.duplicates and not layout.names and (n > 3 or not has_vertices):
            return layout
        if (layout.names and n <= WIDEST) or (n == 3 and (has_vertices or layout.margin)):
            return None
    readings = {"a matrix": options.spell("format", "matrix")}
    if not symmetric:
        readings = {"a matrix that is not symmetric": readings["a matrix"]}
        readings[f"{n} points"] = options.spell("metric")
    if has_vertices and n <= WIDEST:
        readings = {f"{n} edges": options.spell("format", "edgelist")} | readings
    raise InputError(
        f"{table.at(layout.body[0].record)}: this could be {' or '.join(readings)}: "
        f"say which with {' or '.join(readings.values())}"
    )
