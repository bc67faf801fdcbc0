"""Figures at a column's width, and the LaTeX in a two-column article."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from pytest import approx

import ksubgraph as ks
from reports.citations import CREDITS, PAPERS, SOURCES, bibliography
from reports.contents import contents
from reports.output.latex.setup import bibtex, setup_text
from reports.output.latex.tabular import latex_files, parts
from reports.plots.canvas import Plot, styled
from reports.tables.by_instance import by_instance
from tests.reports.records import campaign_of, heuristic, record, unsolved

PUBLISHED = Path(__file__).parents[3] / "docs/results"
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def crowded():
    families = ["linear"] * 6 + ["cutting:with=a-very-long-option:and=another-one-as-long"] * 2
    runs = []
    for n in (20, 2000):
        name, size = f"graph {n} " * 9, {"n": n, "k": n // 2}
        runs += [
            record(name, f"{family}{i}", seconds=(i + 1) / n, family=family, **size)
            for i, family in enumerate(families)
        ]
        runs += [unsolved(name, "weak", **size)]
        runs += [heuristic(name, f"tabu:tenure={t}", 100 - n // 1000 * t, **size) for t in (1, 5)]
    return campaign_of(*runs)


@pytest.mark.slow
@pytest.mark.parametrize("centimetres", [None, 8.5])
def test_text_is_large_enough_and_is_neither_clipped_nor_over_a_panel(centimetres):
    width = centimetres and centimetres / 2.54
    with styled():
        items = [item for section in contents(crowded(), width) for item in section.shown]
        figures = {item.name: item.figure for item in items if isinstance(item, Plot)}
        assert set(figures) >= {"cactus", "profile", "progress", "heuristics", "option-tabu-tenure"}
        for figure in figures.values():
            assert figure.get_figwidth() == approx(width) if width else figure.get_figwidth() < 7
            FigureCanvasAgg(figure).draw()
            for text in figure.findobj(Text):
                if text.get_visible() and text.get_text():
                    assert text.get_fontsize() >= 8
                    corners = text.get_window_extent().get_points()
                    assert all(figure.bbox.contains(*corner) for corner in corners), text
            boxes = [legend.get_window_extent() for legend in figure.legends]
            boxes += [panel.bbox for panel in figure.axes]
            assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_a_long_and_wide_table_is_cut_into_plain_tabulars_and_has_a_longtable():
    runs = [record(f"g{i}", f"method-{m}", nodes=10**6 + m) for i in range(40) for m in range(9)]
    table = by_instance(campaign_of(*runs))
    files = latex_files(table, parts(table))
    long = files.pop("by-instance-long.tex")
    assert len(files) == long.count(r"\begin{longtable}") > 1
    for text in files.values():
        assert re.findall(r"\\begin\{(.*?)\}", text) == ["tabular"]
        assert "\ng39 & " in text
    assert [("".join(files.values())).count(f"1,000,00{m}") for m in range(9)] == [40] * 9


def compiled(folder, out):
    """The log of the article."""
    shutil.copytree(folder, out, dirs_exist_ok=True)
    latex = ["pdflatex", "-halt-on-error", "-no-shell-escape", "all"]
    for command in (latex, ["bibtex", "all"], latex, latex):
        done = subprocess.run(command, cwd=out / "tables", input=b"", capture_output=True)
        assert done.returncode == 0, done.stdout[-1500:].decode(errors="replace")
    return (out / "tables/all.log").read_text("latin-1")


def troubles(log):
    return re.findall(r".*(?:Overfull|too large|undefined).*", log)


@needs_latex
@pytest.mark.slow
def test_odd_names_compile_and_fit(odd_report, tmp_path):
    assert troubles(compiled(odd_report, tmp_path)) == []


@needs_latex
@pytest.mark.slow
def test_the_main_campaign_fits_a_two_column_article(tmp_path):
    flags = {"baseline": "sdp", "figure_width": "8.5cm", "rename": {"qcr": "QCR & co"}}
    page = ks.report(PUBLISHED / "kcluster160", out=tmp_path / "report", **flags)
    assert troubles(compiled(page.parent, tmp_path / "paper")) == []
    assert r"QCR \& co & 0/45" in (page.parent / "tables/baseline-gap.tex").read_text("utf-8")


def test_the_paragraph_on_the_set_up():
    runs = [record(seed=seed, memory_limit=2**31) for seed in (1, 2)]
    assert setup_text(campaign_of(*runs, heuristic(time_limit=1))) == (
        "The methods are exact and guess. There is 1 instance of 20 vertices (sample), with 1 to 2 "
        "seeds for each method. Each run had a wall-clock limit of 10 s (1 s for guess), 2 GiB of "
        "memory and 1 thread. The runs were made on A CPU (2 cores, 8 GiB), under Linux. The "
        "software was ksubgraph 0.1.0. Installed with it: Python 3.11.7, numpy 2.0."
    )


@pytest.mark.parametrize(
    ("fields", "keys"),
    [
        ({"method": "mip1:solver=scip", "source": "rudy -clique 20"}, {"billionnet2005", "rudy"}),
        ({"method": "tangent", "source": "pr1002.tsp"}, {"spiers2023", "reinelt1991"}),
        ({"method": "blocks", "source": "data/CA-HepTh.txt.gz"}, {"snapnets"}),
        ({"source": "GKD-c_2_n500_m50.txt"}, {"mdplib"}),
        ({"method": "tabu", "definition": "a plugin's hash"}, set()),
    ],
)
def test_only_what_was_used_is_cited(fields, keys):
    cited = re.findall(r"^@\w+\{(.*),", bibtex(campaign_of(record(**fields))), re.M)
    assert set(cited) == {"ksubgraph", *keys}


def test_every_key_has_its_entry():
    keys = {*PAPERS, *SOURCES, *CREDITS}
    assert bibliography(keys).count("@") == len(keys)
