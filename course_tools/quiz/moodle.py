"""moodle.xml: a category for each topic, with a cloze question for each version."""

from html import escape
from xml.etree.ElementTree import Element

from ..homework._practice.problems import Posed
from .versions import Quiz
from .wording import HEADINGS, Box, decimal, solution_html, statement_html, steps_html
from .xml_tree import add, as_bytes

TOLERANCE = "0.0005"  # every answer ends within three places, and this is half of the third
# Moodle makes a box as wide as its longest answer, which would hint at the right one.
WIDE_WRONG_ANSWER = "99999999"
LONGEST_TITLE = 50  # characters; escaped, they still fit the 255 of a category's name
# Moodle reads 3/8 as the number 3 with the unit "/8".
INSTRUCTIONS = (
    "<p><b>Type decimals, not fractions:</b> for −3/8, type -0.375. Do not round, "
    "because every answer ends within three decimal places.</p>"
)


def moodle_xml(quiz: Quiz) -> bytes:
    root = Element("quiz")
    for topic, problems in quiz.problems.items():
        category = add(root, "question", type="category")
        add(category, "category/text", _category_path(quiz, topic))
        for number, posed in enumerate(problems, 1):
            _add_question(root, topic, number, posed)
    return as_bytes(root)


def _category_path(quiz: Quiz, topic: str) -> str:
    # Moodle strips tags from a name, and splits the path at every slash that is not doubled.
    title = escape(quiz.title[:LONGEST_TITLE], quote=False).replace("/", "//")
    return f"$course$/top/{quiz.name}, {title} (seed {quiz.seed})/{HEADINGS[topic]}"


def _add_question(root: Element, topic: str, number: int, posed: Posed) -> None:
    question = add(root, "question", type="cloze")
    add(question, "name/text", f"{HEADINGS[topic]}, version {number:03}")
    text = statement_html(topic, posed) + INSTRUCTIONS + steps_html(posed, _cloze_box)
    add(add(question, "questiontext", format="html"), "text", text)
    add(add(question, "generalfeedback", format="html"), "text", solution_html(posed))


def _cloze_box(box: Box) -> str:
    return f"{{1:NUMERICAL:={decimal(box.value)}:{TOLERANCE}~%0%{WIDE_WRONG_ANSWER}:0}}"
