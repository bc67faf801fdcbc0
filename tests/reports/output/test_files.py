"""The report as a whole: its files, and that text stays text in each format."""

import csv
import re
import shutil
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from ksubgraph import InputError
from reports.contents import contents
from reports.output.latex.characters import escaped
from reports.output.publish import write_report
from reports.plots.canvas import Plot, decade_ticks, styled
from reports.plots.scale import Scale
from reports.text import count, exact, printable, rounded
from tests.reports.records import ODD_NAMES, campaign_of, heuristic, record, refused, unsolved

SHOWN_NAMES = {printable(name) for name in ODD_NAMES}


def stems(folder, suffix):
    return {path.stem for path in folder.glob(f"*/*.{suffix}")}


def shown(*runs):
    with styled():
        items = [item for section in contents(campaign_of(*runs)) for item in section.shown]
    plots = {item.name for item in items if isinstance(item, Plot)}
    return plots, {item.name for item in items if not isinstance(item, Plot)}


@pytest.mark.slow
def test_each_figure_and_table_comes_in_each_format(odd_report):
    assert stems(odd_report, "svg") == stems(odd_report, "pdf")
    assert stems(odd_report, "svg") == {
        *("cactus", "progress", "heuristics", "time-to-target", "time-by-n", "gap-by-n")
    }
    assert stems(odd_report, "csv") == stems(odd_report, "md")
    assert stems(odd_report, "csv") - stems(odd_report, "tex") == {"runs"}
    assert stems(odd_report, "csv") >= {
        *("ranking", "papers", "best-method", "failures", "unsupported", "contradictions", "timing")
    }
    links = re.findall(r'href="([^#"][^"]*)"', (odd_report / "index.html").read_text("utf-8"))
    assert [link for link in links if not (odd_report / link).is_file()] == ["data:,"]


def test_csv_holds_no_formula(odd_report):
    with (odd_report / "tables/optima.csv").open(encoding="utf-8") as file:
        names = {row["instance"] for row in csv.DictReader(file)}
    formulas = {"=1+1", "@SUM(A1)", "-2+3"}
    assert names == SHOWN_NAMES - formulas | {f"'{name}" for name in formulas}


def test_markdown_shows_names_as_they_are(odd_report):
    text = (odd_report / "tables/optima.md").read_text("utf-8")
    rows = ElementTree.fromstring(f"<x>{MarkdownIt().enable('table').render(text)}</x>")
    assert {row[0].text for row in rows.findall(".//tbody/tr")} == SHOWN_NAMES


def test_figures_show_names_as_they_are(odd_report):
    def texts(name):
        tree = ElementTree.parse(odd_report / f"figures/{name}.svg")
        return {text.text.strip() for text in tree.findall(".//{*}text")}

    assert r"$\frac{a}$ 50% #1 & b_c ~^" in texts("heuristics")
    assert "_$x^$:a=<i>" in texts("cactus")


def test_latex_escapes():
    assert escaped(r"[a]_\x{} 5% a--b") == r"{[}a{]}\_\textbackslash{}x\{\} 5\% a-{}-b"
    assert escaped("Mor\u00e9 \u56fe \u2013") == r"Mor\'{e} (U+56FE) --"


def test_small_ticks_are_short():
    assert list(decade_ticks(-5, 0).values()) == ["1e-5", "1e-4", "0.001", "0.01", "0.1", "1"]


@pytest.mark.slow
def test_gaps_that_would_all_be_drawn_at_zero_get_no_plot():
    plots, _ = shown(record("a"), record("b", n=40, k=20), unsolved("c", weights="signed"))
    assert "time-by-n" in plots
    assert "gap-by-n" not in plots


@pytest.mark.slow
def test_a_report_of_one_run_replaces_the_earlier_and_spares_the_users_files(odd_report, tmp_path):
    shutil.copytree(odd_report, tmp_path, dirs_exist_ok=True)
    (tmp_path / "figures/mine.svg").write_text("mine")
    page = write_report(campaign_of(record(value=-5)), tmp_path).read_text("utf-8")
    assert "No contradiction in 1 run on 1 instance." in page
    assert stems(tmp_path, "svg") == {"cactus", "progress", "mine"}
    assert "contradictions" not in stems(tmp_path, "csv")
    assert ",-5,-5," in (tmp_path / "tables/runs.csv").read_text("utf-8")


@pytest.mark.slow
def test_a_report_of_no_solved_run(tmp_path):
    runs = [unsolved("a"), unsolved("b", value=None, bound=None, n=40, k=20)]
    page = write_report(campaign_of(*runs), tmp_path).read_text("utf-8")
    assert "Optima proved: 0 of 2." in page
    assert "No proof: exact." in (tmp_path / "figures/cactus.svg").read_text("utf-8")
    assert "time-by-n" in stems(tmp_path, "csv") - stems(tmp_path, "svg")
    assert not re.search(r">(nan|inf|None)<", page)


@pytest.mark.slow
@pytest.mark.parametrize(
    "run",
    [
        refused(),
        record(status="error", value=None),
        record(status="memory_limit", value=None, time_limit=None),
        record(method="m:root=true", status="finished", value=None, bound=7, root_bound=7),
        record(n=0, k=0, value=0, seconds=0, density=0, edges=0, largest_weight=0, time_limit=None),
        heuristic(),
    ],
    ids=["unsupported", "error", "memory", "root", "empty graph", "heuristic"],
)
def test_any_single_run_can_be_reported(run):
    assert shown(run)[1] >= {"machines", "runs"}


def test_an_axis_with_one_value_gives_way_to_a_table():
    plots, tables = shown(unsolved("a", density=25), unsolved("b", density=75))
    assert {name for name in plots if "-by-" in name} == {"gap-by-density"}
    assert {name for name in tables if "-by-" in name} == {"time-by-n"}


def test_a_folder_that_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=r"cannot write the report to .*file"):
        write_report(campaign_of(refused()), tmp_path / "file")


def test_numbers_as_text():
    assert [rounded(x) for x in (0, 0.012345, 9.996, 12345.6, 3e-7)] == [
        *("0", "0.0123", "10.0", "12,346", "3.0e-07")
    ]
    assert [exact(x) for x in (123456789012.0, 0.1 + 0.2, -0.0)] == ["123456789012", "0.3", "0"]
    assert [count(x) for x in (0, 100, 1200)] == ["0", "100", "1,200"]


def test_a_scale_sets_tiny_and_infinite_numbers_apart():
    numbers = [0, 0.003, 1, 100, float("inf")]
    scale = Scale.of(numbers, "never", least=0.1)
    ticks = scale.ticks()
    assert [ticks[place] for place in scale.place(numbers)] == ["<0.1", "<0.1", "1", "100", "never"]
