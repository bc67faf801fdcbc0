"""What the cross-check found, and where the report is."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from harness.campaign.observer import Observer
from harness.display.terminal import console, say
from ksubgraph.core.phrases import counted
from ksubgraph.core.statuses import FAILED

if TYPE_CHECKING:
    from harness.campaign.reporting import Findings
    from reports.analysis.campaign import Campaign

# More lines of one kind than this would push the verdict's context off the screen.
MOST_LINES = 20


class ReportDisplay(Observer):
    def checked(self, findings: Findings) -> None:
        # These bring pandas, which a plan can do without.
        from reports.summary import against_baseline
        from reports.tables.ranking import leaders

        for line in filter(None, [leaders(findings.campaign), against_baseline(findings.campaign)]):
            say(console(), line, "bold")
        announce(findings, MOST_LINES)
        if (progress := console(stderr=True)).is_interactive:
            say(progress, "Drawing the report's figures...", "dim")

    def reported(self, page: Path) -> None:
        say(console(), f"Report: {page}")


def announce(findings: Findings, most_lines: int | None = None) -> None:
    from reports import notices

    campaign = findings.campaign
    failed = campaign.checked.runs[campaign.checked.runs.status.isin(FAILED)]
    print_lines("Warning", notices.warnings(campaign), most_lines, "yellow")
    print_lines("News", campaign.check.news, most_lines, "cyan")
    reasons = (
        f"{run.name}: {run.label}, seed {run.seed}, ended {run.status}: {run.message}"
        for run in failed.itertuples()
    )
    print_lines("Failure", [*reasons, *findings.lost_proofs], most_lines, "red")
    print_contradictions(campaign, most_lines)
    out = console()
    for line in [*notices.evidence(campaign), *notices.beyond_the_ranking(campaign)]:
        say(out, line)
    verdict = f"Cross-check: {notices.verdict(campaign)}"
    if lost := len(findings.lost_proofs):
        verdict += f" {counted(lost, 'proof')} gone or damaged, which the same `run` makes again."
    say(out, verdict, "green" if findings.sound else "red")


def print_contradictions(campaign: Campaign, most_lines: int | None = None) -> None:
    lines = (
        f"{found.instance}: {found.kind}: {found.detail}. "
        f"The evidence contradicts {found.contradicted}."
        for found in campaign.check.contradictions
    )
    print_lines("Contradiction", lines, most_lines, "red")


def print_lines(heading: str, lines: Iterable[str], most: int | None, style: str) -> None:
    out, lines = console(), list(lines)
    for line in lines[:most]:
        say(out, f"{heading}: {line}", style)
    if most is not None and len(lines) > most:
        say(out, f"... and {counted(len(lines) - most, 'other')}: `check` lists them all.", style)
