"""From a notebook's Markdown to a page's HTML. None of this needs a browser."""

import json
import re
from html import unescape

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from course_tools.site import formulas
from course_tools.site.addresses import References, anchor, page_name
from course_tools.site.callouts import with_callouts
from course_tools.site.cells import PageCell
from course_tools.site.pages import _PageMaker
from course_tools.site.prose import Prose
from course_tools.site.search import search_index

REFERENCES = References(
    {
        "01_one.ipynb": "# 1. One\n\n## 1.2 Why?\n\n**Theorem 1.** So.\n\n**Exercise 3** Do.",
        "02_two.ipynb": "# 2. Two\n\n## 2.1 A\n\n## 2.10 B\n\n**Exercise 3** Do.",
        "homework/hw1_one.ipynb": "# Homework 1",
    }
)


def links(html):
    return re.findall(r'<a [^>]*href="([^"]*)"[^>]*>(.*?)</a>', html)


def words(html):
    return unescape(re.sub("<[^>]*>", "", html))


@pytest.mark.parametrize(
    "text, expected",
    [
        ("exercise 3", [("01_one.html#exercise-3", "exercise 3")]),
        ("exercise 3 of chapter 2", [("02_two.html#exercise-3", "exercise 3 of chapter 2")]),
        ("By Theorem 1,", [("01_one.html#theorem-1", "Theorem 1")]),
        ("section 2.10.", [("02_two.html#2-10-b", "2.10")]),
        ("Sections 1.2 and 2.1", [("01_one.html#1-2-why", "1.2"), ("02_two.html#2-1-a", "2.1")]),
        ("chapters 1 to 2", [("01_one.html", "1"), ("02_two.html", "2")]),
        ("homework 1", [("lab/lab/index.html?path=homework/hw1_one.ipynb", "homework 1")]),
        ("exercise 4, chapter 9, chapter 12, section 3.1, and a step of 2.1", []),
    ],
)
def test_references_in_chapter_1_become_links_and_keep_their_words(text, expected):
    linked = REFERENCES.linked(text, "1")
    assert links(linked) == expected and words(linked) == text


def test_addresses():
    assert page_name("00_start_here.ipynb") == "index.html"
    assert page_name("04_splines.ipynb") == "04_splines.html"
    assert anchor("6.1 Bézier curves: why?") == "6-1-bézier-curves-why"


def test_links_to_notebooks_lead_to_pages_and_other_books_chapters_are_no_links():
    markdown = (
        "[a](02_two.ipynb#2.1-A), [chapter 1](homework/hw1_one.ipynb), [c](https://c.test/c.ipynb)"
        "\n\n## Further reading\n\nIts chapter 2."
    )
    assert links(Prose(REFERENCES, "1").of(markdown)) == [
        ("02_two.html#2-1-a", "a"),
        ("lab/lab/index.html?path=homework/hw1_one.ipynb", "chapter 1"),
        ("https://c.test/c.ipynb", "c"),
    ]


def test_a_repeated_heading_has_an_address_of_its_own():
    prose = Prose(REFERENCES, "1")
    prose.of("## Summary\n\n## Summary\n\n### Summary")
    assert len({heading.id for heading in prose.headings}) == 3


def test_each_entry_of_a_table_carries_its_heading():
    html = Prose(REFERENCES, "1").of("| A | B |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |")
    entries = re.findall(r"<td.*?</td>", html)
    assert list(map(words, entries)) == ["A 1", "B 2", "A 3", "B 4"]


@pytest.mark.parametrize(
    "kind, inside, after",
    [
        ("theorem", "**Theorem 2.** If so,\n\n$$a = b.$$", "\n\n*Proof.* Clear."),
        ("predict", "**Predict.** Why?\n\n<details>Because.</details>", "\n\nNext."),
        ("by-hand", "**By hand.** First.\n\nSecond.", "\n\n## Next"),
        ("exercise", "**Exercise 1** Do.\n\n<details>Done.</details>", ""),
    ],
)
def test_a_callout_ends_where_its_topic_does(kind, inside, after):
    boxed = with_callouts(f"Before.\n\n{inside}{after}")
    assert boxed.startswith(f'Before.\n\n<div class="callout {kind}"')
    assert boxed.endswith(f">\n\n{inside}\n\n</div>{after}")


def test_a_long_formula_may_wrap_after_a_sign_but_not_inside_brackets():
    html = formulas.inline(r"L(z) = a_i + b_i (z - x_i)", ".")
    assert [words(part) for part in html.split("<wbr>")] == ["L(z)=", "ai+", "bi(z−xi)."]
    assert "<wbr>" not in formulas.inline("a + b")
    with pytest.raises(ValueError, match="nonsense"):
        formulas.inline(r"\nonsense")


def test_the_search_index_has_each_sections_words_once():
    html = (
        '<h1 id="a">A &amp; B</h1><p>Hor<em>ner</em></p><button>Run</button><p>rule</p>'
        '<h2 id="c">C</h2><td><span class="heading">Term</span> <span>knot</span></td>'
    )
    assert search_index({"p.html": html}) == [
        {"address": "p.html#a", "title": "A & B", "text": "Horner rule"},
        {"address": "p.html#c", "title": "C", "text": "knot"},
    ]


@pytest.mark.parametrize(
    "text, is_folded",
    [("import numpy as np\n\nboard = ex.playground()\nboard", True), ("ex.your_method(f)", False)],
)
def test_only_cells_that_teach_nothing_are_folded(text, is_folded):
    assert PageCell("id", text).is_folded == is_folded
    assert not PageCell("id", f"{text}\nprint(1)").is_folded


def test_a_page_has_the_notebooks_cells_and_its_changes(tmp_path):
    cells = [
        new_markdown_cell("# 1. One"),
        new_code_cell("left_out = 0", metadata={"tags": ["notebook-only"]}),
        new_code_cell("n = 1"),
        new_code_cell("print(n < 2)"),
        new_markdown_cell(
            "**Now change this.** Replace `n = 1` by `n = 2`.\n\n<details></details>"
        ),
        new_markdown_cell("**Exercise 1** (computer) Do.\n\n<details></details>"),
    ]
    page = _PageMaker("01_one.ipynb", REFERENCES, tmp_path).page(new_notebook(cells=cells))

    def data(name):
        return [json.loads(unescape(t)) for t in re.findall(f'data-{name}="(.*?)"', page.html)]

    assert (page.file, page.title) == ("01_one.html", "1. One")
    assert [(cell["text"], cell["isAside"]) for cell in data("cell")] == [
        ("n = 1", False),
        ("print(n < 2)", False),
        ("", True),
    ]
    assert data("change") == [{"old": "n = 1", "new": "n = 2", "changed": 0, "example": 1}]


def test_a_hand_example_ends_before_a_prediction():
    text = with_callouts("**By hand.** One.\n\n**Predict.** Two?\n\n<details></details>")
    assert text.index("</div>") < text.index("callout predict")


def test_a_pasted_picture_is_shown(tmp_path):
    cell = new_markdown_cell("# 9. Mine\n\n![A sketch](attachment:image.png)")
    cell.attachments = {"image.png": {"image/png": "c2VjcmV0"}}
    page = _PageMaker("09_mine.ipynb", REFERENCES, tmp_path).page(new_notebook(cells=[cell]))
    assert 'src="data:image/png;base64,c2VjcmV0"' in page.html
