"""The flags that say how to read a graph and what to ask of it, which several commands share.

A command takes them as one keyword parameter, `flags: ProblemFlags = NO_FLAGS`. Each is a field of
`ReadOptions` or of `Conditions`, which are not imported until needed, to keep `--help` quick.
"""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Literal

from cyclopts import Parameter

if TYPE_CHECKING:
    from generators.suites.problem import Problem

# A label may look like a list in JSON, and is still only text.
Labels = Annotated[list[str] | None, Parameter(metavar="A,B|@FILE", negative=(), json_list=False)]


@Parameter(name="*", group="Problem")
@dataclass(frozen=True, kw_only=True)
class ProblemFlags:
    """The variant to solve, and how to read its file.

    Parameters
    ----------
    at_most
        Choose at most k vertices, not exactly k.
    minimize
        Find the lightest subgraph, not the heaviest.
    require
        Vertices that must be chosen, by label, or @FILE with one a line. They count towards k.
    forbid
        Vertices that must not be chosen. Both may be given several times.
    apart
        A file with two labels in each row: pairs that may not both be chosen.
    groups
        A file with a label and its group in each row, or a column of points.
    per_group
        How many to take from every group, such as 1..3, 2, 1.. or ..3.
    top
        List the N best subsets, and not only the best.
    format
        The file's format, if it is not recognised; see `list formats`.
    duplicates
        How to merge the weights of a pair that is listed more than once.
    columns
        The columns that hold an edge's two ends, or a point's coordinates: names, places from 1,
        or a range such as C..F.
    weight
        The column or attribute that holds the edges' weights. With none, every edge weighs 1.
    vertex_weight
        The node attribute, or the points' column, of vertex weights. With none, they do not count.
    sheet
        The sheet of a workbook. By default the only one that holds data.
    metric
        The rows are points, and a pair weighs their distance: euclidean, manhattan, cosine,
        angular, hamming, tanimoto, or haversine for latitude and longitude.
    label
        The column that names the points. With none, they count from 1.
    standardize
        Scale each coordinate to mean 0 and standard deviation 1 first.
    """

    at_most: bool = False
    minimize: bool = False
    require: Labels = None
    forbid: Labels = None
    apart: Annotated[str | None, Parameter(metavar="FILE")] = None
    groups: Annotated[str | None, Parameter(metavar="FILE|COLUMN")] = None
    per_group: Annotated[str | None, Parameter(metavar="LOW..HIGH")] = None
    top: Annotated[int | None, Parameter(metavar="N")] = None
    format: Annotated[str | None, Parameter(metavar="NAME")] = None
    duplicates: Literal["sum", "mean", "min", "max"] | None = None
    columns: Annotated[str | None, Parameter(metavar="A,B")] = None
    weight: Annotated[str | None, Parameter(metavar="NAME|none")] = None
    vertex_weight: Annotated[str | None, Parameter(metavar="NAME|none")] = None
    sheet: Annotated[str | None, Parameter(metavar="NAME")] = None
    metric: Annotated[str | None, Parameter(metavar="NAME")] = None
    label: Annotated[str | None, Parameter(metavar="NAME|none")] = None
    standardize: bool = False

    def problem(self) -> Problem:
        from generators.suites.problem import Problem

        return Problem.of(**asdict(self))


NO_FLAGS = ProblemFlags()
