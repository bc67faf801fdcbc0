"""Write a report: the page, and beside it every figure and table as files."""

from contextlib import suppress
from pathlib import Path

from ksubgraph import InputError
from reports.analysis.campaign import Campaign
from reports.contents import contents
from reports.output import latex
from reports.output.page import page
from reports.output.writers import as_csv, as_markdown
from reports.plots.canvas import Plot, rendered, styled
from reports.tables.table import Table

PAGE = "index.html"
# Lists the figures and tables last written, so that stale ones go and no file of the user's does.
MANIFEST = ".written"
SUBFOLDERS = ("figures", "tables")


def report_files(campaign: Campaign) -> dict[str, bytes]:
    """The content of every file, by its path within the report's folder."""
    files, pictures = {}, {}
    with styled():
        sections = contents(campaign)
        items = [item for section in sections for item in (*section.shown, *section.folded)]
        for plot in (item for item in items if isinstance(item, Plot)):
            files[f"figures/{plot.name}.svg"] = pictures[plot.name] = rendered(plot.figure, "svg")
            files[f"figures/{plot.name}.pdf"] = rendered(plot.figure, "pdf")
    tables = [item for item in items if isinstance(item, Table)]
    for table in tables:
        for suffix, write in (("csv", as_csv), ("md", as_markdown), ("tex", latex.as_latex)):
            files[f"tables/{table.name}.{suffix}"] = write(table).encode()
    # The table of runs is too wide and too long for paper.
    files["tables/all.tex"] = latex.document(t for t in tables if t.name != "runs").encode()
    files[PAGE] = page(campaign, sections, pictures).encode(errors="backslashreplace")
    return files


def write_report(campaign: Campaign, folder: Path) -> Path:
    """Replace the report in `folder`, and return the path of its page."""
    files = report_files(campaign)
    try:
        for subfolder in SUBFOLDERS:
            (folder / subfolder).mkdir(parents=True, exist_ok=True)
        _remove_earlier(folder)
        (folder / MANIFEST).write_text("\n".join(files), "utf-8")
        for name, content in files.items():
            (folder / name).write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot write the report to {folder}: {error.strerror}") from None
    return folder / PAGE


def _remove_earlier(folder: Path) -> None:
    with suppress(FileNotFoundError):
        earlier = set((folder / MANIFEST).read_text("utf-8", "replace").splitlines())
        for subfolder in SUBFOLDERS:
            for path in list((folder / subfolder).iterdir()):
                if f"{subfolder}/{path.name}" in earlier:
                    path.unlink()
