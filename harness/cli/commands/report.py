"""`report`: the page, figures and tables of one or more results folders."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from harness.cli.exits import FAULT_FOUND


def report(
    *folders: Annotated[Path, Parameter(name="DIR")],
    out: Annotated[Path | None, Parameter(metavar="DIR")] = None,
    methods: Annotated[tuple[str, ...], Parameter(metavar="SPEC,...")] = (),
    rename: Annotated[tuple[str, ...], Parameter(metavar="OLD=NEW")] = (),
    baseline: Annotated[str | None, Parameter(metavar="SPEC")] = None,
    counters: Annotated[tuple[str, ...], Parameter(metavar="NAME,...")] = (),
    figure_width: Annotated[str | None, Parameter(metavar="WIDTH")] = None,
) -> int:
    """Cross-check results, and write a page with every figure and table beside it.

    Parameters
    ----------
    folders
        Results folders. Several are merged into one report.
    out
        Where to write it. The default is `report` in the first folder.
    methods
        Show only these, in this order. Every run is still cross-checked.
    rename
        Show a method under another name. It splits at the last =, and may be given several times.
    baseline
        Set every other method against this one: wins, ratios and Wilcoxon's test.
    counters
        Add these counters of the methods as columns of the table by instance.
    figure_width
        Lay out every figure at this width, such as 8.5cm, with text of 8 points. The least is
        7cm, and mm, in and pt will do too. By default at most 17.5cm.
    """
    from harness.campaign import reporting
    from harness.display.verdict import ReportDisplay

    # A shell expands `--methods tabu:tenure={5,10}` into the flag's value and stray arguments.
    strays = [path for path in folders if methods and _is_spec(path)]
    made = reporting.report(
        [path for path in folders if path not in strays],
        out,
        methods=[*methods, *map(str, strays)] or None,
        rename=rename,
        baseline=baseline,
        counters=counters or None,
        figure_width=figure_width,
        observer=ReportDisplay(),
    )
    return 0 if made.findings.sound else FAULT_FOUND


def _is_spec(argument: Path) -> bool:
    return "=" in str(argument).partition(":")[2] and not argument.exists()
