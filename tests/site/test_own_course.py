"""A lecturer's own course as a site, and the whole book on one page."""

import pytest

from course_tools.cli import main
from course_tools.site.links import dead_links
from tests.accessibility import violations
from tests.lecturers_copy import ARC_LENGTH, ITS_TESTS, LecturersCopy

from .hosting import Lite, button, expect, hosted, mirror, run_cell, type_in, visit

TITLE, LECTURER = "MATH 301: <b>$5 & $6</b> *now* \\(x\\)", "1. R&D [dept](x) `a`"
SETTINGS = f"""
title = '{TITLE}'
lecturer = '{LECTURER}'
omit = ["02", "03", "04", "05", "06", "07", "hw5"]
include = ["rivière 1.csv"]
due = {{ hw6 = 2027-02-03 }}
"""


def test_a_link_to_a_missing_page_place_file_or_notebook_is_found(tmp_path):
    good = ["a.html#é", "#%C3%A9", "lab/x.html?path=a%20b.ipynb", "https://example.org/none"]
    dead = ["b.html", "a.html#other", "#other", "lab/x.html?path=c.ipynb", "river.csv"]
    links = "".join(f'<a href="{address}"></a>' for address in good + dead)
    (tmp_path / "a.html").write_text(f'<h1 id="é"></h1>{links}', encoding="utf-8")
    (tmp_path / "lab" / "files").mkdir(parents=True)
    (tmp_path / "lab" / "files" / "a b.ipynb").touch()
    assert dead_links(tmp_path) == [("a.html", address) for address in dead]


@pytest.mark.site
def test_the_lecturers_course_on_the_pages_and_in_jupyterlite(tmp_path, monkeypatch, capsys):
    own = LecturersCopy(tmp_path / "course", monkeypatch)
    own.configure(SETTINGS)
    own.add_master(ARC_LENGTH, ITS_TESTS)
    (own.notebooks / "rivière 1.csv").write_bytes(b"0,5\n1,7\n")
    folder = tmp_path / "host" / "any" / "path"
    assert main(["site", str(folder), "--pyodide", str(mirror())]) == 0
    assert "Warning" not in capsys.readouterr().out and not list(folder.rglob("05_*"))
    texts = [p for p in folder.rglob("*") if p.suffix in (".html", ".ipynb", ".json", ".js")]
    assert not any(b"np.hypot(np.diff(x)" in path.read_bytes() for path in texts)

    with hosted(folder) as host, visit() as (page, faults):
        page.goto(host.url)
        assert page.title() == page.locator("h1").text_content() == TITLE
        expect(page.locator("main").get_by_text(LECTURER, exact=True)).to_be_visible()
        expect(page.locator("nav .homework")).to_contain_text("Due on Wednesday 3 February 2027")
        assert not page.locator("a[href*='04_splines']").count()
        page.get_by_role("searchbox").fill("Your file")
        assert "5.7" not in page.locator(".found").text_content()

        page.goto(f"{host.url}01_linear.html")
        page.mouse.click(1, 300)
        exercise = page.locator("#exercise-4 > .cell")
        type_in(exercise, "print(cl.read_points('rivière 1.csv')[1])")
        assert run_cell(exercise) == "[5. 7.]\n"

        lite = Lite(page, host.url)
        lite.open("00_start_here.ipynb")
        expect(page.locator(".jp-RenderedMarkdown h1").first).to_contain_text(TITLE)
        expect(page.locator(".jp-RenderedMarkdown").first).to_contain_text(LECTURER)
        lite.open("homework/hw6_mine.ipynb")
        lite.type_in(
            "def arc_length", "def arc_length(x, y):\n    return 2 * sum(abs(np.diff(x + 1j * y)))"
        )
        button(page, "Run all").click()
        page.get_by_text("2 times the right one").wait_for(state="attached")
        assert faults == []


@pytest.mark.site
def test_the_whole_book_has_switches_that_need_no_script(site, host):
    assert dead_links(site) == []
    with visit(java_script_enabled=False) as (page, _):
        page.goto(host.url)
        page.get_by_role("link", name="The whole book, to print").click()
        page.wait_for_url("**/print.html")
        assert page.locator("article:visible").count() == 9 and not page.locator("script").count()
        answers = page.locator("summary:visible", has_text="Answer")
        assert answers.count() > 90
        page.get_by_label("Hints and answers").uncheck()
        page.get_by_label("4. Cubic splines").uncheck()
        page.emulate_media(media="print")
        assert not answers.count() and page.locator("article:visible").count() == 8
        expect(page.get_by_text("The proof for any degree")).to_be_visible()
    with visit() as (page, faults):
        page.goto(f"{host.url}print.html")
        ids = page.evaluate("[...document.querySelectorAll('[id]')].map(node => node.id)")
        assert len(ids) == len(set(ids)) and violations(page, ".switches") == [] == faults
