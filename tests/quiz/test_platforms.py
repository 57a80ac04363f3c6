"""The two files are read here by the rules that docs/quizzes.md takes from each platform."""

import html
import re
import zipfile
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from course_tools.quiz.canvas import spellings

from .conftest import LECTURER, SEED, TITLE, TOPICS, VERSIONS
from .oracle import flat, solve
from .test_pages import on_paper

NUMBER = r"-?\d+(?:\.\d+)?"
CLOZE_BOX = re.compile(rf"\{{1:NUMERICAL:=({NUMBER}):({NUMBER})~%0%(\d+):0\}}")


def question_in(text):
    return re.search("<p>(.*?)</p>", text)[1]


def questions_by_topic(folder):
    versions = [[question for question, _ in problems] for problems in on_paper(folder).values()]
    return [list(questions) for questions in zip(*versions, strict=True)]


def moodle_categories(folder):
    categories = {}
    for question in ElementTree.parse(folder / "moodle.xml").getroot():
        if question.get("type") == "category":
            texts = categories.setdefault(question.findtext("category/text"), [])
        else:
            assert question.get("type") == "cloze" and question.findtext("name/text")
            texts.append(question.findtext("questiontext[@format='html']/text"))
    return categories


def canvas_files(folder):
    """The assessment and its settings, found through the manifest."""
    with zipfile.ZipFile(folder / "canvas.zip") as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        paths = {r.get("type"): r[0].get("href") for r in manifest.findall(".//{*}resource")}
        questions = ElementTree.fromstring(archive.read(paths.pop("imsqti_xmlv1p2")))
        ((kind, path),) = paths.items()
        assessment = questions.find("{*}assessment")
        assert kind.endswith("learning-application-resource")
        assert path == f"{assessment.get('ident')}/assessment_meta.xml"
        return assessment, ElementTree.fromstring(archive.read(path))


def test_moodle_has_the_papers_questions_with_a_right_box_for_each_number(folder):
    categories = list(moodle_categories(folder).values())
    assert [list(map(question_in, texts)) for texts in categories] == questions_by_topic(folder)
    for text in sum(categories, []):
        boxes = CLOZE_BOX.findall(text)
        assert len(boxes) == text.count("{") and "not fractions" in text
        for (answer, tolerance, wrong), true in zip(
            boxes, flat(solve(question_in(text))), strict=True
        ):
            assert float(answer) == pytest.approx(true, abs=1e-10)
            assert round(float(answer), 3) == float(answer) and 0 < float(tolerance) < 0.001
            assert len(wrong) > len(answer)


def test_the_title_is_text_in_one_level_of_moodles_categories(folder):
    paths = [re.split("(?<!/)/(?!/)", path) for path in moodle_categories(folder)]
    assert len(paths) == len(TOPICS)
    for context, top, name, _topic in paths:
        assert (context, top) == ("$course$", "top")
        assert "<" not in name and TITLE[:50] in html.unescape(name.replace("//", "/"))


def test_canvas_picks_one_of_the_papers_questions_from_each_group(folder):
    assessment, settings = canvas_files(folder)
    groups = assessment.findall("{*}section/{*}section")
    texts = [
        [text.text for text in group.findall("{*}item/{*}presentation/{*}material/{*}mattext")]
        for group in groups
    ]
    assert [list(map(question_in, group)) for group in texts] == questions_by_topic(folder)
    assert {group.findtext(".//{*}selection_number") for group in groups} == {"1"}
    assert [int(group.findtext(".//{*}points_per_item")) for group in groups] == [14, 4, 9, 3, 5]
    assert settings.findtext("{*}points_possible") == "35"
    idents = {item.get("ident") for item in assessment.findall(".//{*}item")}
    assert len(idents) == len(TOPICS) * VERSIONS


def test_each_blank_in_canvas_accepts_the_fraction_and_the_decimal_and_no_other_number(folder):
    items = canvas_files(folder)[0].findall(".//{*}item")
    assert len(items) == len(TOPICS) * VERSIONS
    for item in items:
        assert item.findtext(".//{*}fieldentry") == "fill_in_multiple_blanks_question"
        text = item.findtext("{*}presentation/{*}material/{*}mattext")
        names = re.findall(r"\[([\w.-]+)\]", text)
        assert len(set(names)) == len(names) == len(item.findall(".//{*}response_lid"))
        for name, true in zip(names, flat(solve(question_in(text))), strict=True):
            blank = item.find(f".//{{*}}response_lid[@ident='response_{name}']")
            accepted = [text.text for text in blank.findall("{*}render_choice//{*}mattext")]
            exact = Fraction(true).limit_denominator(1000)
            assert {str(exact), f"{float(exact):g}", f"{float(exact):.3f}"} <= set(accepted)
            assert {Fraction(text.replace(",", ".")) for text in accepted} == {exact}


def test_canvas_shows_the_title_as_text_and_hides_the_seed_and_the_answers(folder):
    assessment, settings = canvas_files(folder)
    assert assessment.get("title") == settings.findtext("{*}title")
    assert assessment.get("title").startswith(TITLE)
    assert html.unescape(re.fullmatch("<p>([^<]*)</p>", settings[1].text)[1]) == LECTURER
    assert str(SEED).encode() not in (folder / "canvas.zip").read_bytes()
    assert settings.findtext("{*}show_correct_answers") == "false"


@pytest.mark.parametrize(
    "value, texts",
    [
        ("-3/8", "-3/8 -0.375 -.375 -0,375"),
        ("41/4", "41/4 10.25 10.250 10,25 10,250"),
        ("10", "10 10.0 10.00 10.000 10,0 10,00 10,000"),
    ],
)
def test_the_spellings_of_a_number(value, texts):
    assert spellings(Fraction(value)) == texts.split()
