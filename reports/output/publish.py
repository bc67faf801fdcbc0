"""Write a report: the page, and beside it every figure and table as files."""

from contextlib import suppress
from pathlib import Path

from ksubgraph import InputError
from reports.analysis.campaign import Campaign
from reports.contents import contents
from reports.output.latex.article import article
from reports.output.latex.setup import bibtex, setup_latex, setup_text
from reports.output.latex.tabular import latex_files, parts
from reports.output.page import Extras, page
from reports.output.pictures import as_svg, pictures
from reports.output.writers import as_csv, as_markdown
from reports.plots.cactus import cactus
from reports.plots.canvas import Plot, styled
from reports.summary import summary
from reports.tables.table import Table

PAGE = "index.html"
# Lists the figures and tables last written, so that stale ones go and no file of the user's does.
MANIFEST = ".written"
SUBFOLDERS = ("figures", "tables", "text")
# In inches: text of a figure this wide can be read on a phone.
PHONE_WIDTH = 3.7
SETUP, BIBTEX, ARTICLE = "text/setup.tex", "text/references.bib", "tables/all.tex"


def report_files(campaign: Campaign, figure_width: float | None = None) -> dict[str, bytes]:
    """The content of every file, by its path within the report's folder."""
    with styled():
        sections = contents(campaign, figure_width)
        items = [item for section in sections for item in (*section.shown, *section.folded)]
        plots = [item for item in items if isinstance(item, Plot)]
        drawn, narrow = pictures(plots), _for_phones(campaign, plots)
    svgs = {name: picture.svg for name, picture in drawn.items()}
    files = {f"figures/{name}.svg": svg for name, svg in svgs.items()}
    files |= {f"figures/{name}.pdf": picture.pdf for name, picture in drawn.items()}

    texts = {SETUP: setup_latex(campaign), BIBTEX: bibtex(campaign)}
    downloads = {"paper": [("LaTeX", SETUP), ("BibTeX", BIBTEX), ("Whole article", ARTICLE)]}
    printed = []
    for table in (item for item in items if isinstance(item, Table)):
        own = {f"{table.name}.csv": as_csv(table), f"{table.name}.md": as_markdown(table)}
        # The table of runs is too wide and too long for paper.
        if table.name != "runs":
            printed.append((table, pieces := parts(table)))
            own |= latex_files(table, pieces)
        texts |= {f"tables/{name}": text for name, text in own.items()}
        downloads[table.name] = [(_label(name, table), f"tables/{name}") for name in own]
    verdict = summary(campaign)
    texts[ARTICLE] = article(verdict, plots, printed)
    extras = Extras(verdict, setup_text(campaign), svgs, narrow, downloads)
    texts[PAGE] = page(campaign, sections, extras)
    return files | {name: text.encode(errors="backslashreplace") for name, text in texts.items()}


def write_report(campaign: Campaign, folder: Path, figure_width: float | None = None) -> Path:
    """Replace the report in `folder`, and return the path of its page."""
    files = report_files(campaign, figure_width)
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


def _for_phones(campaign: Campaign, plots: list[Plot]) -> dict[str, bytes]:
    """The opening figure again, where a phone would show only the first of its two panels."""
    figures = (plot.figure for plot in plots if plot.name == "cactus")
    if not any(len(f.axes) > 1 and f.get_figwidth() > PHONE_WIDTH for f in figures):
        return {}
    return {plot.name: as_svg(plot.figure) for plot in cactus(campaign, PHONE_WIDTH)}


def _label(file: str, table: Table) -> str:
    ending = file.removeprefix(table.name)
    labels = {".csv": "CSV", ".md": "Markdown", ".tex": "LaTeX", "-long.tex": "longtable"}
    return labels.get(ending) or ending.removesuffix(".tex").replace("-part", "part ")


def _remove_earlier(folder: Path) -> None:
    with suppress(FileNotFoundError):
        earlier = set((folder / MANIFEST).read_text("utf-8", "replace").splitlines())
        for subfolder in SUBFOLDERS:
            for path in list((folder / subfolder).iterdir()):
                if f"{subfolder}/{path.name}" in earlier:
                    path.unlink()
