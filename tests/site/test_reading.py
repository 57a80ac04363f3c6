"""The pages as a book: what fits, what links, what is found, and what is printed."""

import re

import pytest

from .hosting import PAGES, PHONE, button, expect, visit

pytestmark = pytest.mark.site

UNFOLD = "document.querySelectorAll('details').forEach(d => d.open = true)"
CUT_OFF = """() => [...document.querySelectorAll('main *')]
    .filter(e => getComputedStyle(e).overflowX === 'auto' && e.scrollWidth > e.clientWidth + 1)
    .map(e => e.textContent.slice(0, 60))"""
SMALLEST = """() => Math.min(100, ...[...document.querySelectorAll('.formula')]
    .map(e => parseInt(e.style.fontSize || 100)))"""


@pytest.mark.parametrize("device", [PHONE, {}], ids=["phone", "desktop"])
def test_nothing_is_cut_off_or_left_as_latex(host, device):
    host.python_may_load.clear()
    with visit(**device) as (page, _):
        for name in PAGES:
            page.goto(f"{host.url}{name}.html")
            page.evaluate(UNFOLD)
            page.evaluate("document.fonts.ready")
            page.wait_for_timeout(500)
            assert page.evaluate(CUT_OFF) == [], name
            assert page.evaluate(SMALLEST) >= 85, name
            assert (
                page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
            )
            text = "".join(page.locator("p, li, td").all_inner_texts())
            assert not re.search(r"[$\\]|\*\*[A-Z]|Shift\+Enter|(right|left) panel", text), name


def test_references_contents_and_search_lead_to_their_places_on_a_phone(host):
    host.python_may_load.clear()
    with visit(**PHONE) as (page, _):
        page.goto(f"{host.url}04_splines.html")
        assert page.locator("#further-reading + ul .reference").count() == 0
        page.get_by_role("link", name="Theorem 2").first.tap()
        expect(page.locator(".theorem", has_text="Theorem 2")).to_be_in_viewport()
        page.get_by_role("link", name="1.4", exact=True).last.tap()
        expect(page.get_by_role("heading", name="1.4 How large")).to_be_in_viewport()

        button(page, "Contents").tap()
        page.get_by_role("navigation").get_by_role("link", name="Homework 5").wait_for()
        page.get_by_role("navigation").get_by_role("link", name="Exercises").tap()
        expect(page.get_by_role("navigation")).to_be_hidden()
        expect(page.get_by_role("heading", name="Exercises")).to_be_in_viewport()

        button(page, "Search").tap()
        page.keyboard.type("thomas algorithm")
        page.get_by_role("link", name="4.3 Solving").tap()
        expect(page.get_by_role("heading", name="4.3 Solving")).to_be_in_viewport()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_formulas_print_on_two_sides(host, paper):
    with visit() as (page, _):
        page.goto(f"{host.url}08_formulas_and_terms.html")
        page.add_style_tag(content="main > :is(h2 ~ h2, h2 ~ h2 ~ *) { display: none }")
        page.evaluate("document.fonts.ready")
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 2


def test_answers_are_printed(host):
    with visit(java_script_enabled=False) as (page, _):
        page.goto(f"{host.url}04_splines.html")
        answer = page.get_by_text("Not quite.")
        assert not answer.evaluate("p => p.checkVisibility()")
        page.emulate_media(media="print")
        assert answer.evaluate("p => p.checkVisibility()")
