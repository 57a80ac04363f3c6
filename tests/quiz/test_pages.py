import html
import re
import shutil

import pytest

from course_tools.quiz.pages import papers
from course_tools.quiz.versions import Quiz, choose

from ..jupyterlab import QUIET
from .conftest import LECTURER, SEED, TITLE, TOPICS, VERSIONS
from .oracle import agree, flat, numbers, solve


def read(folder, name):
    return (folder / name).read_text(encoding="utf-8")


def on_paper(folder):
    """For each version's number, its questions, each with its count of boxes."""
    versions = {}
    for side in read(folder, "papers.html").split("<article")[1:]:
        problems = versions.setdefault(int(re.search(r", version (\d+)</b>", side)[1]), [])
        for section in side.split("<section")[1:]:
            problems.append((re.search("<p>(.*?)</p>", section)[1], section.count('class="box"')))
    assert list(versions) == list(range(1, VERSIONS + 1))
    assert {len(problems) for problems in versions.values()} == {len(TOPICS)}
    return versions


def test_the_tables_of_the_key_answer_the_papers(folder):
    tables = re.findall("<tbody>(.*?)</tbody>", read(folder, "key.html"), re.DOTALL)
    for number, problems in on_paper(folder).items():
        for (question, boxes), table in zip(problems, tables, strict=True):
            row = re.search(f">{number}</th>(.*?)</tr>", table)[1]
            cells = [numbers(cell) for cell in re.findall("<td>(.*?)</td>", row)]
            assert agree(cells, solve(question)), question
            assert boxes == len(flat(cells))


def test_the_worked_steps_answer_the_papers(folder):
    sections = read(folder, "key.html").split('<section class="worked">')[1:]
    for (number, problems), section in zip(on_paper(folder).items(), sections, strict=True):
        assert section.startswith(f"<h3>Version {number}</h3>")
        solutions = re.findall("</b> ([^<]*)</p><ol>(.*?)</ol>", section)
        for (question, _boxes), (repeated, steps) in zip(problems, solutions, strict=True):
            results = [numbers(text) for text in re.findall("<b>(.*?)</b>", steps)]
            assert repeated == question and agree(results, solve(question))


def test_the_papers_name_their_key_but_not_the_seed(folder):
    name = re.search(r"(Quiz \w{4}), key", read(folder, "key.html"))[1]
    assert f"{name}, version 1" in read(folder, "papers.html")
    assert str(SEED) in read(folder, "key.html") and str(SEED) not in read(folder, "papers.html")


@pytest.mark.parametrize("name", ["papers.html", "key.html"])
def test_a_page_loads_nothing_and_shows_the_title_as_text(folder, name):
    page = read(folder, name)
    assert re.findall(r"<script|<link|<i>|src=|url\(|@import|http", page) == []
    title, lecturer = re.search("<h1>([^<]*)</h1><p>([^<]*)</p>", page).groups()
    assert (html.unescape(title), html.unescape(lecturer)) == (TITLE, LECTURER)


@pytest.mark.browser
def test_a_version_is_printed_on_one_sheet():
    from playwright.sync_api import sync_playwright

    title = "MATH 301: Piecewise polynomial interpolation and approximation for engineers"
    fullest = {
        "adaptive spline": 1,
        "spline adaptive static hermite linear": 2,
        "adaptive static spline hermite linear": 2,
        "hermite linear static adaptive spline": 2,
    }
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        options = {"executable_path": chromium} if chromium else {"channel": "chrome"}
        page = playwright.chromium.launch(args=QUIET, **options).new_page()
        for order, sides in fullest.items():
            problems = {topic: choose(topic, 2, SEED) for topic in order.split()}
            page.set_content(papers(Quiz(title, "Mathematics", SEED, problems)).decode())
            printed = page.pdf(format="Letter")  # it is shorter than A4
            assert len(re.findall(rb"/Type /Page\b", printed)) == 2 * sides, order
