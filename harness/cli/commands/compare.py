"""`compare`: what changed between two results folders."""

from pathlib import Path

from harness.cli.exits import FAULT_FOUND


def compare(old: Path, new: Path, /) -> int:
    """Show changes of status, value and time for each method, and tell regressions from noise.

    The exit status is 0 even if NEW is slower, and overlooks runs of OLD that failed.

    Parameters
    ----------
    old
        The results folder to compare against.
    new
        A results folder with some of the same runs.
    """
    from harness.display.terminal import console, say
    from harness.display.verdict import print_contradictions, print_lines
    from harness.results.frames import frame_of, load_rows
    from ksubgraph import InputError
    from ksubgraph.core.phrases import counted
    from ksubgraph.core.statuses import FAILED
    from reports import notices
    from reports.analysis.campaign import Campaign
    from reports.analysis.comparison import changes, paired
    from reports.output.writers import as_text
    from reports.tables.changes import changes_by_method, changes_by_run

    earlier, later = load_rows([old]), load_rows([new])
    for folder, records in ((old, earlier), (new, later)):
        if not records:
            raise InputError(f"there is no finished run in {folder}")
    frame = frame_of([*earlier, *later])
    campaign = Campaign.of(frame.assign(is_old=frame.index < len(earlier)))
    before, after = paired(campaign, campaign.runs.is_old)
    if before.empty:
        raise InputError(
            f"{old} and {new} have no run in common: none has the same graph, k, variant, "
            "method, seed and threads"
        )

    changed, out = changes(before, after), console()
    for table in (changes_by_run(changed), changes_by_method(before, after, changed)):
        for line in [*as_text(table).splitlines(), table.note, ""] if len(table) else ():
            say(out, line)
    warnings = notices.differences(campaign)
    if (before.time_limit != after.time_limit).any():
        warnings.append("The time limits differ. A pair that met one is compared at its shorter.")
    print_lines("Warning", warnings, None, "yellow")
    print_contradictions(campaign)
    failed = (campaign.runs.status.isin(FAILED) & ~campaign.runs.is_old).sum()
    if failed:
        say(out, f"In {new}, {counted(failed, 'run')} ended in error or invalid.", "red")
    say(
        out,
        f"Compared {counted(len(after), 'run')}; {len(earlier) - len(after):,} more only in "
        f"{old}, and {len(later) - len(after):,} only in {new}.",
    )
    return FAULT_FOUND if campaign.check.contradictions or failed else 0
