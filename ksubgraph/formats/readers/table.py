"""Any table, read as what it turns out to be."""

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building.listing import Listing, unweighted
from ksubgraph.formats.layout.decision import decide
from ksubgraph.formats.layout.disguises import undisguised
from ksubgraph.formats.layout.matrices import MatrixLayout
from ksubgraph.formats.layout.points import PointLayout
from ksubgraph.formats.readers.edge_dicts import has_dicts, read_edge_dicts
from ksubgraph.formats.readers.edge_list import read_edges
from ksubgraph.formats.readers.matrix import read_matrix
from ksubgraph.formats.readers.phylip import find_phylip
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.printed import joined_blocks
from ksubgraph.formats.text.source import Source


def read_text_table(source: Source) -> Listing:
    """It sets `source.format` to what the table is."""
    options = source.options
    if options.format not in ("matrix", "phylip") and has_dicts(source):
        source.format = options.format or "edgelist"
        return read_edge_dicts(source)
    if options.format in (None, "matrix", "phylip") and not options.columns:
        source.text = joined_blocks(source.text) or source.text
        if found := find_phylip(source):
            source.format = "phylip"
            return _matrix(*found)
    return read_cells(Cells(source))


def read_cells(table: Cells) -> Listing:
    table = undisguised(table)
    source, layout = table.source, decide(table)
    if isinstance(layout, PointLayout):
        raise points_refusal(table, layout)
    if isinstance(layout, MatrixLayout):
        source.format = "matrix"
        return _matrix(table, layout)
    is_csv = table.separator in (",", ";") or ".tsv" in source.name.lower()
    source.format = source.options.format or ("csv" if is_csv else "edgelist")
    source.layout = layout.describe()
    return read_edges(table, layout)


def _matrix(table: Cells, layout: MatrixLayout) -> Listing:
    check_matrix_options(table.source)
    table.source.layout = layout.describe()
    listing = read_matrix(table, layout)
    return unweighted(listing) if table.source.options.weight == "none" else listing


def check_matrix_options(source: Source) -> None:
    options = source.options
    if options.columns or options.weight not in (None, "none"):
        flag = options.spell("columns" if options.columns else "weight")
        raise InputError(f"{source.name}: {flag} names a column of a list, and this is a matrix")


def points_refusal(table: Cells, layout: PointLayout) -> InputError:
    spell, heading = table.source.options.spell, layout.heading
    others = f"If they are edges, pass {spell('format', 'edgelist')}"
    if len(heading.columns) > 2 and not table.source.options.columns:
        others += f", with {spell('columns', 'A,B')} for the ends"
    if 0 <= len(heading.columns) - len(heading.columns[0].cells) <= 1:
        others += f"; if a matrix, {spell('format', 'matrix')}"
    return InputError(
        f"{table.at(heading.record)}: the rows look like points and not like edges, since "
        f"{layout.reason}. Points need {spell('metric')}. {others}"
    )
