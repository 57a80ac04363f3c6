"""WCAG 2.1 AA on the pages, as far as a program can tell."""

import io
import re

import numpy as np
import pytest
from PIL import Image

from course_tools.common.bundled import TOOLS
from course_tools.javascript import linked
from tests.accessibility import contrast, violations
from tests.drawing.test_contrast import colours

from .hosting import (
    PAGES,
    PHONE,
    button,
    cell_with,
    expect,
    run_cell,
    type_in,
    visit,
    wait_until_kept,
    wait_until_live,
)
from .test_reading import UNFOLD

pytestmark = pytest.mark.site


@pytest.mark.parametrize("name", PAGES)
def test_axe_finds_nothing_before_or_after_the_explorers_are_live(host, name):
    host.python_may_load.clear()
    with visit(**PHONE) as (page, _):
        page.goto(f"{host.url}{name}.html")
        page.evaluate(UNFOLD)
        assert violations(page) == []
        host.python_may_load.set()
        wait_until_kept(page)
        page.set_viewport_size({"width": 1280, "height": 720})
        page.emulate_media(color_scheme="dark")
        assert violations(page) == []


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_in_what_the_reader_brings_about(host, theme):
    with visit(color_scheme=theme) as (page, _):
        page.goto(f"{host.url}03_hermite.html")
        button(page, "Try it").first.click()
        expect(page.locator(".try-it img")).to_have_attribute(
            "alt", re.compile("Across: z from 1 to 3")
        )
        type_in(cell := cell_with(page, "def pwc("), "1 / 0  # 'no'")
        assert "ZeroDivisionError" in run_cell(cell)
        page.get_by_role("searchbox").fill("knot")
        page.locator(".found a").first.wait_for()
        assert violations(page) == []


def test_a_result_is_announced_once_it_has_settled(host):
    with visit() as (page, _):
        page.goto(f"{host.url}01_linear.html")
        wait_until_live(page)
        figure = cell_with(page, "linear_error()").locator("figure")
        assert not "".join(page.locator("figure [role=status]").all_text_contents())
        page.clock.install()
        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
        for key, n in [("End", 65), ("Home", 2)]:
            figure.get_by_role("slider", name="n").press(key)
            figure.locator(f"canvas[aria-label*='n = {n}:']").wait_for()
        assert not "".join(figure.get_by_role("status").all_text_contents())
        page.clock.run_for(1000)
        assert figure.get_by_role("status").filter(has_text="n = 2: largest error").count() == 1
        page.clock.resume()

        page.goto(host.url)
        wait_until_live(page)
        page.locator(".course-handle").first.press("Shift+ArrowUp")
        page.get_by_role("status").filter(has_text="The handles are at (0.5, 1.5)").wait_for()


def test_lines_stand_out_in_the_dark_theme(host):
    """On a live canvas by `onPaper`, and in a stored picture through the style sheet's filter."""
    with visit(color_scheme="dark") as (page, _):
        page.goto(f"{host.url}08_formulas_and_terms.html")
        page.evaluate(f"void Object.assign(window, {linked(TOOLS / 'drawing' / 'paint.js')})")
        for paper in (
            page.evaluate("getComputedStyle(document.body).backgroundColor"),
            "rgb(17,17,17)",
        ):
            for colour in colours():  # the second paper is JupyterLab's
                ink = page.evaluate("([c, paper]) => channels(onPaper(c, paper))", [colour, paper])
                back = page.evaluate("channels", paper)
                assert contrast(np.divide(ink, 255), np.divide(back, 255)) >= 3, colour

        bands = "".join(
            f'<img style="background: {c}; height: 9px" width=50>' for c in ["white", *colours()]
        )
        page.evaluate(
            "html => document.querySelector('main').innerHTML = html", f"<figure>{bands}</figure>"
        )
        shots = [Image.open(io.BytesIO(band.screenshot())) for band in page.locator("img").all()]
        paper, *inks = (np.divide(shot.getpixel((25, 4))[:3], 255) for shot in shots)
        assert max(paper) < 0.2 and min(contrast(ink, paper) for ink in inks) >= 3
