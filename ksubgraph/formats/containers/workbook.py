"""A sheet of an Excel workbook as a table, read by calamine."""

import io
from typing import Any

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.containers import archives
from ksubgraph.formats.containers.sheet_survey import Survey, survey_sheets
from ksubgraph.formats.layout.columns import is_place
from ksubgraph.formats.points.building import PointSet
from ksubgraph.formats.points.in_text import read_point_cells
from ksubgraph.formats.readers.table import read_cells
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.numerals import written
from ksubgraph.formats.text.source import Source


def read_workbook(data: bytes, source: Source) -> Listing | PointSet:
    from python_calamine import CalamineError, CalamineWorkbook

    with archives.opened(data, source.name) as archive:
        archives.verify(archive)
        surveys = survey_sheets(archive, source.name)
    name = _chosen(surveys, source)
    source.name, source.unit = f"{source.name}, sheet {quoted(name)}", "row"
    surveys[name].check_size(source.name)
    try:
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
        rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        merged = sheet.merged_cell_ranges or []
    except CalamineError as error:
        raise InputError(f"{source.name}: the workbook is damaged ({error})") from None
    for (row, column), text in surveys[name].faults.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    # pandas merges the cells of a name that stands in several rows.
    for (top, left), (bottom, right) in merged:
        if left == right and bottom < len(rows) and left < len(rows[bottom]):
            for cells in rows[top + 1 : bottom + 1]:
                cells[left] = rows[top][left]
    indent = min((next(i for i, c in enumerate(row) if c) for row in rows if any(row)), default=0)
    # Places count from column A, so empty columns at the left stay if the user gives one.
    options = source.options
    places = (*(options.columns or ()), options.weight, options.vertex_weight, options.label)
    if not any(is_place(place.partition("..")[0]) for place in places if place):
        rows = [row[indent:] for row in rows]
    read = read_point_cells if options.wants_points else read_cells
    listing = read(Cells.of_rows(source, rows))
    source.layout = f"sheet {quoted(name)}, {source.layout}"
    return listing


def _chosen(surveys: dict[str, Survey], source: Source) -> str:
    wanted, names = source.options.sheet, list(surveys)
    if wanted is None:
        filled = [name for name in names if surveys[name].has_data]
        filled = [name for name in filled if not surveys[name].is_hidden] or filled
        if len(filled) > 1:
            raise InputError(
                f"{source.name}: the sheets {', '.join(map(quoted, filled[:25]))} hold data: "
                f"choose one with {source.options.spell('sheet')}"
            )
        if not filled:
            raise InputError(f"{source.name}: the workbook is empty")
        return filled[0]
    if wanted not in names and is_place(wanted) and int(wanted) <= len(names):
        wanted = names[int(wanted) - 1]
    if wanted not in names:
        raise InputError(f"{source.name}: {unknown_name('sheet', wanted, names)}")
    if not surveys[wanted].has_data:
        raise InputError(f"{source.name}: the sheet {quoted(wanted)} is empty")
    return wanted


def _text(value: Any) -> str:
    return written(value) if isinstance(value, float) else str(value)
