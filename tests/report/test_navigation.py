"""Getting about a page: the address, zooming, saving pictures, a phone and paper."""

import struct
from xml.etree import ElementTree

import pytest

from tests.report.browsing import (
    CUT_OFF,
    DOT_VIEW,
    downloaded,
    point_at,
    rows,
    search,
    shown_range,
    swipe,
    top_of,
    wait_for,
)

A4_WIDTH = 703  # pixels, within the margins


def wait_for_span(page, span):
    wait_for(page, f"Math.abs({DOT_VIEW}.scale('x').domain().reduce((a, b) => b - a) - {span}) < 1")


def test_a_link_to_a_section_opens_at_it_and_back_returns_to_the_same_view(visit, full_report, tmp_path):
    page = visit(full_report, "#orthologs")
    assert top_of(page, "#orthologs") == pytest.approx(0, abs=1)
    page.press("#dots .zoom-in", "Enter")
    wait_for(page, "location.hash.includes('dot-chart=')")
    search(page, "x1*")
    page.click("#ortholog-table th button:text-is('Score')")

    def view():
        return rows(page), shown_range(page, "x"), round(top_of(page, "#orthologs"))

    page.evaluate("document.getElementById('orthologs').scrollIntoView(); scrollBy(0, 40)")
    before = view()
    assert len(before[0]) == 11
    page.click("#ortholog-table tbody a >> nth=0")
    assert top_of(page, "#gene") == pytest.approx(0, abs=1)
    page.go_back()
    wait_for(
        page,
        "!shownGene() && document.getElementById('gene').getBoundingClientRect().top > 9",
    )
    assert view() == before

    page.goto("data:text/html,elsewhere")
    page.go_back()
    page.wait_for_selector("body[data-ready]")
    assert view() == before


def test_a_mangled_address_shows_the_whole_page(visit, proteomes_report):
    page = visit(
        proteomes_report,
        "#%&dot-chart=9-1,x&dot-chart.draws=nems&ortholog-table.page=-4&ortholog-table.sort=x",
    )
    assert page.inner_text("#ortholog-table .status") == "1\u201315 of 60"
    assert shown_range(page, "x")[0] == 0


def test_the_wheel_scrolls_the_page_and_the_keyboard_zooms_the_plots(visit, full_report):
    page = visit(full_report)
    low, high = whole = shown_range(page, "x")
    for chart in ("#dot-chart", "#coverage-chart"):
        page.hover(chart)
        scrolled = page.evaluate("scrollY")
        page.mouse.wheel(0, 120)
        wait_for(page, f"scrollY >= {scrolled + 119}")
    assert shown_range(page, "x") == whole
    coverage = "views['coverage-chart'].scale('genome1_x').domain()"
    assert page.evaluate(coverage) == whole
    page.press("#coverage-chart", "+")
    wait_for(page, f"{coverage}[0] === {high / 4}")

    page.press("#dot-chart", "+")
    wait_for_span(page, high / 2)
    page.keyboard.press("ArrowRight")
    wait_for(page, f"Math.abs({DOT_VIEW}.scale('x').domain()[0] - {0.35 * high}) < 1")
    point_at(page, high / 2, sum(shown_range(page, "y")) / 2)
    page.mouse.down()
    page.mouse.move(1190, 500, steps=2)
    page.mouse.up()
    wait_for(page, f"{DOT_VIEW}.scale('x').domain()[0] === {low}")  # and no further
    for _ in range(3):
        page.keyboard.press("-")
    wait_for_span(page, high)
    assert shown_range(page, "x") == whole


def test_two_fingers_zoom_the_plot_and_one_scrolls_the_page(visit, proteomes_report):
    page = visit(proteomes_report, "#dots", width=390, has_touch=True)
    high = shown_range(page, "x")[1]
    y = top_of(page, "#dot-chart") + 180
    swipe(page, ((180, y), (120, y)), ((220, y), (280, y)))
    wait_for(page, f"{DOT_VIEW}.scale('x').domain().reduce((a, b) => b - a) < {high / 3}")
    page.tap("#dots .whole")
    wait_for_span(page, high)
    page.tap("#dots .zoom-in")
    wait_for_span(page, high / 2)
    scrolled = page.evaluate("scrollY")
    swipe(page, ((200, y + 80), (200, y - 80)))
    wait_for(page, f"scrollY > {scrolled + 100}")


def test_every_chart_is_saved_by_keyboard_as_it_now_is(visit, full_report):
    page = visit(full_report, "#gene=x3")

    def saved(chart, format):
        return downloaded(page, f"#{chart} + .saving [data-save={format}]")

    def texts(chart):
        picture = ElementTree.parse(saved(chart, "svg")).getroot()
        assert picture.tag == "{http://www.w3.org/2000/svg}svg"
        return set(picture.itertext())

    assert "chrB" in texts("coverage-chart")
    assert "Length (bases)" in texts("length-chart")
    assert {"ABC3", "ABC4"} <= texts("neighbourhood")
    assert "chrB" in texts("dot-chart")
    page.select_option("#dots select >> nth=0", index=1)
    wait_for_span(page, 20_000)
    assert "chrB" not in texts("dot-chart")
    for chart in ("dot-chart", "neighbourhood"):
        picture = saved(chart, "png").read_bytes()
        width = page.locator(f"#{chart} :is(canvas, svg)").bounding_box()["width"]
        assert picture.startswith(b"\x89PNG")
        assert struct.unpack(">I", picture[16:20])[0] == pytest.approx(3 * width, abs=3)


def test_nothing_is_cut_off_on_a_phone_or_on_paper(visit, full_report):
    page = visit(full_report, "#gene=x7&ortholog-table.relation=one")
    cells = page.locator("td:not(:empty):visible").count()
    page.emulate_media(media="print")
    page.add_style_tag(content=f"@media print {{ html {{ width: {A4_WIDTH}px; }} }}")  # paper does not redraw
    assert page.evaluate(CUT_OFF) == []
    assert page.locator("td:not(:empty):visible").count() == cells
    assert page.locator(".chart :is(svg, canvas):visible").count() == 4

    page.emulate_media(media="screen")
    page.set_viewport_size({"width": 390, "height": 800})
    wait_for(
        page,
        f"{DOT_VIEW}.width() < 390 && document.querySelector('#length-chart svg')?.clientHeight > 500",
    )
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("td:not(:empty):visible").count() == cells
