"""Cross-check results folders, and report on them. `report` and `ks.report` both end here."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from harness.campaign.observer import SILENT, Observer
from harness.results.frames import frame_of, load_rows
from harness.results.reading import Folder, expanded
from ksubgraph import InputError
from reports.analysis.campaign import Campaign
from reports.analysis.selection import select
from reports.options import Names, Options


class Findings(NamedTuple):
    """`lost_proofs` has a line for each run whose proof is no longer as it was checked."""

    campaign: Campaign
    lost_proofs: list[str]

    @property
    def sound(self) -> bool:
        return self.campaign.sound and not self.lost_proofs


class Report(NamedTuple):
    findings: Findings
    page: Path


def check(folders: Sequence[Folder]) -> Findings:
    if not folders:
        raise InputError("name at least one results folder")
    if not (rows := load_rows(folders, beside=True)):
        raise InputError(f"there is no finished run in {', '.join(map(str, folders))}")
    lost = [row["lost_proof"] for row in rows if "lost_proof" in row]
    return Findings(Campaign.of(frame_of(rows)), lost)


def report(
    folders: Sequence[Folder],
    out: Folder | None = None,
    *,
    methods: Names = None,
    rename: Names | Mapping[str, str] = None,
    baseline: str | None = None,
    counters: Names = None,
    figure_width: str | float | None = None,
    observer: Observer = SILENT,
) -> Report:
    """The report goes to `out`, or else to `report` in the first folder."""
    from reports.output.publish import write_report  # `check` can do without matplotlib

    options = Options.of(
        methods=methods,
        rename=rename,
        baseline=baseline,
        counters=counters,
        figure_width=figure_width,
    )
    findings = check(folders)
    findings = findings._replace(campaign=select(findings.campaign, options, _canonical))
    observer.checked(findings)
    first = expanded(folders[0])
    home = first if first.is_dir() else first.parent
    folder = home / "report" if out is None else expanded(out)
    page = write_report(findings.campaign, folder, options.figure_width)
    observer.reported(page)
    return Report(findings, page)


def _canonical(spec: str) -> str:
    """Without the options that are at their defaults, if the method is known here."""
    from methods.runtime.spec import parse_spec

    try:
        return parse_spec(spec).canonical
    except InputError:
        return spec
