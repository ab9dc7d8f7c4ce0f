"""report.html in a real browser."""

import shutil

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on PATH")


@pytest.fixture(scope="module", params=[1280, 360], ids=["desk", "phone"])
def page(request, quick, tmp_path_factory):
    """The page alone in a folder, so that it can lean on no other file."""
    copy = tmp_path_factory.mktemp("page") / "report.html"
    shutil.copy(quick[0] / "results/quick/report.html", copy)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        page = browser.new_page(viewport={"width": request.param, "height": 800})
        page.requested = []
        page.on("request", lambda sent: page.requested.append(sent.url))
        page.goto(copy.as_uri())
        yield page
        browser.close()


def test_it_loads_nothing_else_and_every_figure_shows(page):
    assert [url for url in page.requested if not url.startswith("data:")] == [page.url.partition("#")[0]]
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) >= 6
    assert min(widths) > 0


def test_it_never_scrolls_sideways(page):
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def test_it_says_at_the_top_that_quick_is_too_small_and_gives_the_verdicts_first(page):
    assert "too small" in page.locator("header .notice").inner_text()
    assert page.locator("main > section").first.get_attribute("id") == "verdicts"


def test_every_link_leads_to_one_place(page):
    names = page.evaluate("[...document.querySelectorAll('[id]')].map(element => '#' + element.id)")
    assert len(names) == len(set(names))
    assert set(page.evaluate("[...document.links].map(link => link.getAttribute('href'))")) <= set(names)


def test_a_verdict_leads_to_its_reasons_under_both_protocols(page):
    page.locator(".verdicts a").first.click()
    claim = page.locator(".claim:target")
    assert 0 <= round(claim.bounding_box()["y"]) < 100
    paper, fair = (column.bounding_box() for column in claim.locator(".protocols > div").all())
    assert (paper["y"] == fair["y"]) == (page.viewport_size["width"] > 1000)


def test_each_item_names_its_file_and_its_command(page, quick):
    for target in pd.read_csv(quick[0] / "results/quick/targets.csv").itertuples():
        source = page.locator(f"#{target.study}-{target.item} .source").text_content()
        assert f"./run snakemake --cores 2 results/rebuilt/{target.file}" in source
        assert f"./run snakemake --cores 2 results/quick/{target.file}" in source
