"""The page: one HTML file that needs no other, and no network."""

import base64
import hashlib
import shlex
from collections.abc import Mapping, Sequence
from functools import partial
from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from ksubgraph.core.phrases import counted
from reports import notices
from reports.analysis.campaign import Campaign
from reports.contents import Section
from reports.tables.table import METHOD, Table
from reports.text import listed, printable

# A table of more rows is drawn a page at a time, which keeps the page quick to open.
PAGE_LENGTH = 50
PIXELS_PER_INCH = 130

Links = Sequence[tuple[str, str]]


class View(NamedTuple):
    """A table on the page: the rows that it starts with, and each column's classes."""

    table: Table
    rows: Sequence[tuple[str, ...]]
    classes: list[str]

    @property
    def is_paged(self) -> bool:
        return len(self.rows) < len(self.table)


class Extras(NamedTuple):
    """What the page shares with the other files.

    `pictures` holds each plot's SVG, and `narrow` a second one for phones where there is one.
    `downloads` has the labels and paths of each table's files.
    """

    summary: Sequence[str]
    setup: str
    pictures: Mapping[str, bytes]
    narrow: Mapping[str, bytes]
    downloads: Mapping[str, Links]


def page(campaign: Campaign, sections: Sequence[Section], extras: Extras) -> str:
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters.update(counted=counted, printable=printable, address=_address)
    environment.tests["table"] = lambda item: isinstance(item, Table)
    style, script = (
        (files("reports") / "templates" / name).read_text("utf-8")
        for name in ("page.css", "page.js")
    )
    runs = campaign.runs
    tags = {printable(solver): campaign.tag(solver) for solver in campaign.order}
    labels = {s: sorted({str(s), *own}) for s, own in runs.groupby("solver").label}
    return environment.get_template("page.html").render(
        title=listed(sorted(set(runs.suite) - {""})) or "Results",
        campaign=campaign,
        verdict=notices.verdict(campaign),
        evidence=notices.evidence(campaign),
        warnings=notices.warnings(campaign),
        summary=extras.summary,
        setup=extras.setup,
        downloads=extras.downloads,
        sections=sections,
        pictures=extras.pictures,
        narrow=extras.narrow,
        commands=_commands(campaign),
        last_run=runs.finished_at.max()[:10],
        methods={printable(s): [printable(x) for x in labels[s]] for s in campaign.order},
        tags=tags,
        view=partial(_view, tags=tags),
        method_column=METHOD,
        pixels_per_inch=PIXELS_PER_INCH,
        style=style,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _address(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def _commands(campaign: Campaign) -> list[str]:
    """In the order in which they were first given, and quoted so that they can be pasted."""
    given = dict.fromkeys(map(tuple, campaign.runs.sort_values("finished_at").command))
    return [shlex.join(["ksubgraph", *map(str, arguments)]) for arguments in given if arguments]


def _view(table: Table, tags: Mapping[str, str]) -> View:
    classes, before = [], ""
    for column in table.columns:
        kind = "number" if column.show else "prose" if column.prose else "text"
        marks = [kind, "opens" * (column.group != before), tags.get(printable(column.group), "")]
        classes.append(" ".join(filter(None, marks)))
        before = column.group
    return View(table, table.cells[:PAGE_LENGTH], classes)
