"""The page in a real browser."""

import shutil

import pytest

from reports.text import printable
from tests.reports.records import ODD_NAMES

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        pytest.skip("needs chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path)


@pytest.fixture
def tab(browser, odd_report, tmp_path):
    """The page, opened offline and away from its files. It must ask for nothing, and not fail."""
    alone = shutil.copyfile(odd_report / "index.html", tmp_path / "index.html")
    tab, troubles = browser.new_page(offline=True), []
    tab.set_default_timeout(30_000)
    tab.on("pageerror", lambda error: troubles.append(error))
    tab.on("console", lambda message: troubles.append(message.text))
    tab.on("request", lambda request: troubles.append(request.url))
    tab.goto(alone.as_uri())
    yield tab
    tab.close()
    assert troubles == [alone.as_uri()]


def column(tab, place):
    return tab.locator(f"#table-runs tbody td:nth-child({place})").all_text_contents()


@pytest.mark.slow
def test_the_page_is_whole_and_fits_a_desktop_and_a_phone(tab):
    assert tab.locator("h2").all_text_contents() == [
        *("Verdict", "Ranking", "Tests", "Instances", "Heuristics", "Speed", "Scaling"),
        *("Classes", "Runs", "Origin"),
    ]
    assert tab.inner_text("#verdict").startswith("1 contradiction in 55 runs on 11 instances")
    assert tab.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 6
    assert tab.title().endswith("ksubgraph report")
    names = tab.locator("#table-optima tbody td:first-child").all_text_contents()
    assert set(names) == {printable(name) for name in ODD_NAMES}
    assert "ksubgraph run '@SUM(A1)'" in tab.locator("pre").all_text_contents()
    tab.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    for width in (1280, 360):
        tab.set_viewport_size({"width": width, "height": 800})
        assert tab.evaluate("document.documentElement.scrollWidth") <= width
        assert tab.locator("#figure-cactus img").bounding_box()["width"] < width
        assert tab.is_visible("text=scroll sideways") == (width == 360)


@pytest.mark.slow
def test_the_runs_can_be_paged_filtered_and_sorted(tab):
    view = tab.locator(".view:has(#table-runs)")
    search, shown = view.locator(".filter"), view.locator(".shown")
    view.get_by_role("button", name="Next").click()
    assert (shown.inner_text(), len(column(tab, 1))) == ("51\u201355 of 55", 5)
    search.fill("<IMG optimal")
    assert column(tab, 1) == [ODD_NAMES[1]]
    search.fill("nothing-has-this")
    assert shown.inner_text() == "No row matches"
    search.fill("")
    value = tab.locator("#table-runs").get_by_role("button", name="Value")
    value.click()
    assert column(tab, 4)[0] == "90"
    value.click()
    assert (column(tab, 4)[0], column(tab, 4)[-1]) == ("100", "\u2013")


@pytest.mark.slow
def test_any_table_sorts_and_filters(tab):
    view = tab.locator(".view:has(#table-ranking)")
    names = view.locator("tbody td:first-child")
    view.get_by_role("button", name="Method").click()
    assert names.all_text_contents()[1:] == ["broken", "exact", "guess"]
    view.locator(".filter").fill("GUE")
    assert names.all_text_contents() == ["guess"]


@pytest.mark.slow
@pytest.mark.parametrize("width", [1280, 360])
def test_a_hidden_method_leaves_the_rows_the_columns_and_the_figures(tab, width):
    tab.set_viewport_size({"width": width, "height": 1600})

    def figure():
        image = tab.locator("#figure-cactus img")
        image.evaluate("image => image.decode()")
        return image.screenshot()

    def seen():
        return (
            "exact" in tab.locator("#table-ranking td:first-child").all_text_contents(),
            tab.locator("#table-by-instance th.group", has_text="exact").is_visible(),
            figure() == whole,
        )

    tab.click("#methods summary")
    whole = figure()
    tab.get_by_label("exact", exact=True).uncheck()
    assert seen() == (False, False, False)
    assert tab.locator("#table-by-instance th.group", has_text="guess").is_visible()
    tab.get_by_label("exact", exact=True).check()
    assert seen() == (True, True, True)
