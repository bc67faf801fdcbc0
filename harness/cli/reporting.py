"""Cross-check results folders, report on them, and say what was found."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from harness.display.terminal import console, say
from harness.results.frames import Folder, load_frame
from ksubgraph import InputError
from ksubgraph.core.phrases import counted
from ksubgraph.core.statuses import FAILED
from reports import notices
from reports.analysis.campaign import Campaign
from reports.tables.ranking import leaders

FAULT_FOUND = 1
# More lines of one kind than this would push the verdict's context off the screen.
MOST_LINES = 20


def conclude(folders: Sequence[Folder], out: Folder | None = None) -> int:
    """Cross-check, write the report, print the verdict and the path, and return the exit status.

    The report goes to `out`, or else to `report` in the first folder.
    """
    from reports.output.publish import write_report  # `check` can do without matplotlib

    campaign = load_campaign(folders)
    if line := leaders(campaign):
        say(console(), line, "bold")
    status = announce(campaign, MOST_LINES)
    first = Path(folders[0])
    home = first if first.is_dir() else first.parent
    if (progress := console(stderr=True)).is_interactive:
        say(progress, "Drawing the report's figures...", "dim")
    page = write_report(campaign, home / "report" if out is None else Path(out))
    say(console(), f"Report: {page}")
    return status


def load_campaign(folders: Sequence[Folder]) -> Campaign:
    if not folders:
        raise InputError("name at least one results folder")
    frame = load_frame(folders)
    if frame.empty:
        raise InputError(f"there is no finished run in {', '.join(map(str, folders))}")
    return Campaign.of(frame)


def announce(campaign: Campaign, most_lines: int | None = None) -> int:
    """Print what the cross-check found, and return the exit status."""
    failed = campaign.runs[campaign.runs.status.isin(FAILED)]
    print_lines("Warning", notices.warnings(campaign), most_lines, "yellow")
    print_lines("News", campaign.check.news, most_lines, "cyan")
    reasons = (
        f"{run.name}: {run.label}, seed {run.seed}, ended {run.status}: {run.message}"
        for run in failed.itertuples()
    )
    print_lines("Failure", reasons, most_lines, "red")
    print_contradictions(campaign, most_lines)
    out = console()
    for line in [*notices.evidence(campaign), *notices.beyond_the_ranking(campaign)]:
        say(out, line)
    say(out, f"Cross-check: {notices.verdict(campaign)}", "green" if campaign.sound else "red")
    return 0 if campaign.sound else FAULT_FOUND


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
