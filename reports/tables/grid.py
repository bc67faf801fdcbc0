"""The numbers behind the plot of result against an option."""

from reports.analysis.grids import Grid
from reports.tables.table import METHOD, Column, Table
from reports.text import capitalised, rounded


def grid_table(grid: Grid, name: str) -> Table:
    columns = (
        METHOD,
        Column("value", grid.option),
        *(Column(c.name, f"{capitalised(c.title)} ({c.unit})", rounded) for c in grid.criteria),
    )
    return Table(
        name, grid.title, grid.note, columns, grid.points.assign(method=grid.points.solver)
    )
