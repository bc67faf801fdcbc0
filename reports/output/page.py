"""The page: one HTML file that needs no other, and no network."""

import base64
import hashlib
import math
import shlex
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from ksubgraph.core.phrases import counted
from reports import notices
from reports.analysis.campaign import Campaign
from reports.contents import Section
from reports.tables.table import Table
from reports.text import listed, printable

# Longer tables are cut on the page, which stays quick to open. Their files are whole, and the table
# of runs, which is drawn a page at a time, holds every run.
MOST_ROWS_SHOWN = 400
# A longer table scrolls in a box of its own, so that it does not bury what follows.
MOST_ROWS_UNSCROLLED = 48
PIXELS_PER_INCH = 115


def page(campaign: Campaign, sections: Sequence[Section], pictures: Mapping[str, bytes]) -> str:
    """`pictures` holds the SVG of each plot, by its name."""
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters.update(counted=counted, printable=printable, sortable=_sortable)
    environment.tests["table"] = lambda item: isinstance(item, Table)
    style, script = (
        (files("reports") / "templates" / name).read_text("utf-8")
        for name in ("page.css", "runs.js")
    )
    runs = campaign.runs
    return environment.get_template("page.html").render(
        title=listed(sorted(set(runs.suite) - {""})) or "Results",
        campaign=campaign,
        verdict=notices.verdict(campaign),
        evidence=notices.evidence(campaign),
        warnings=notices.warnings(campaign),
        beyond=notices.beyond_the_ranking(campaign),
        sections=sections,
        pictures={name: base64.b64encode(svg).decode() for name, svg in pictures.items()},
        commands=_commands(campaign),
        last_run=runs.finished_at.max()[:10],
        most_rows=MOST_ROWS_SHOWN,
        most_rows_unscrolled=MOST_ROWS_UNSCROLLED,
        pixels_per_inch=PIXELS_PER_INCH,
        style=style,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _commands(campaign: Campaign) -> list[str]:
    """In the order in which they were first given, and quoted so that they can be pasted."""
    given = dict.fromkeys(map(tuple, campaign.runs.sort_values("finished_at").command))
    return [shlex.join(["ksubgraph", *map(str, arguments)]) for arguments in given if arguments]


def _sortable(table: Table) -> dict[str, Any]:
    """The cells as shown, and for each column of numbers those by which it is sorted."""
    return {
        "cells": table.cells,
        "numbers": [
            [float(f"{x:.12g}") if math.isfinite(x) else None for x in table.data[c.key].tolist()]
            if c.show
            else None
            for c in table.columns
        ],
    }
