"""canvas.zip: a QTI 1.2 quiz, which picks one version from each topic's group.

Canvas's numerical question has a single box. The kind with a box for each step, "fill in multiple
blanks", compares text, so each box lists the ways in which its number may be typed.
"""

import hashlib
import io
import itertools
import re
import zipfile
from fractions import Fraction
from html import escape
from xml.etree.ElementTree import Element

from ..homework._practice.problems import Posed
from .versions import Quiz
from .wording import HEADINGS, all_boxes, decimal, marks, statement_html, steps_html
from .xml_tree import add, as_bytes

MOST_PLACES = 3  # of any answer; a shorter decimal may be filled up to this with zeros
UNIX = 3  # zip's code for the system that made an entry
INSTRUCTIONS = (
    "<p>Type each answer without spaces, as a whole number, a fraction in lowest terms such as "
    "-11/8, or an exact decimal such as -1.375. Do not round.</p>"
)


def canvas_zip(quiz: Quiz) -> bytes:
    ident = _identifier(quiz)
    # Canvas finds the settings only in a folder that is named after the quiz's identifier.
    questions, settings = f"{ident}/{ident}.xml", f"{ident}/assessment_meta.xml"
    files = {
        "imsmanifest.xml": _manifest(ident, questions, settings),
        questions: _assessment(quiz, ident),
        settings: _settings(quiz, ident),
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, root in files.items():
            # With no date and no compression, the bytes are the same on every day and machine.
            entry = zipfile.ZipInfo(name)
            entry.create_system = UNIX
            archive.writestr(entry, as_bytes(root))
    return stream.getvalue()


def spellings(value: Fraction) -> list[str]:
    """The texts that count as the value, such as 1/2, 0.5, 0.50, .5 and 0,5."""
    places = len(decimal(value).partition(".")[2])
    decimals = [f"{float(value):.{k}f}" for k in range(places, MOST_PLACES + 1)]
    without_zero = [re.sub(r"^(-?)0\.", r"\1.", text) for text in decimals]
    with_comma = [text.replace(".", ",") for text in decimals]
    return list(dict.fromkeys([str(value), *decimals, *without_zero, *with_comma]))


def _identifier(quiz: Quiz) -> str:
    """An import replaces what has the same identifier, so a different quiz needs its own."""
    questions = [posed.question for version in quiz.versions for posed in version.values()]
    content = repr((quiz.title, quiz.lecturer, quiz.name, questions))
    return "quiz_" + hashlib.sha256(content.encode()).hexdigest()[:16]


def _title(quiz: Quiz) -> str:
    return f"{quiz.title}: {quiz.name}"


def _manifest(ident: str, questions: str, settings: str) -> Element:
    namespace = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    root = Element("manifest", identifier=f"{ident}_manifest", xmlns=namespace)
    metadata = add(root, "metadata")
    add(metadata, "schema", "IMS Content")
    add(metadata, "schemaversion", "1.1.3")
    add(root, "organizations")
    resources = add(root, "resources")
    resource = add(resources, "resource", identifier=ident, type="imsqti_xmlv1p2")
    add(resource, "file", href=questions)
    add(resource, "dependency", identifierref=f"{ident}_settings")
    kind = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
    resource = add(resources, "resource", identifier=f"{ident}_settings", type=kind, href=settings)
    add(resource, "file", href=settings)
    return root


def _settings(quiz: Quiz, ident: str) -> Element:
    root = Element("quiz", identifier=ident, xmlns="http://canvas.instructure.com/xsd/cccv1p0")
    add(root, "title", _title(quiz))
    add(root, "description", f"<p>{escape(quiz.lecturer)}</p>" if quiz.lecturer else "")
    add(root, "quiz_type", "assignment")
    add(root, "points_possible", str(sum(map(marks, quiz.versions[0].values()))))
    add(root, "allowed_attempts", "1")
    add(root, "show_correct_answers", "false")
    add(root, "available", "false")
    return root


def _assessment(quiz: Quiz, ident: str) -> Element:
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    assessment = add(root, "assessment", ident=ident, title=_title(quiz))
    groups = add(assessment, "section", ident="root_section")
    for topic, problems in quiz.problems.items():
        group = add(groups, "section", ident=f"{ident}_{topic}", title=HEADINGS[topic])
        selection = add(group, "selection_ordering/selection")
        add(selection, "selection_number", "1")
        add(selection, "selection_extension/points_per_item", str(marks(problems[0])))
        for number, posed in enumerate(problems, 1):
            title = f"{HEADINGS[topic]}, version {number}"
            item = add(group, "item", ident=f"{ident}_{topic}_{number}", title=title)
            _fill_item(item, topic, posed)
    return root


def _fill_item(item: Element, topic: str, posed: Posed) -> None:
    metadata = add(item, "itemmetadata/qtimetadata")
    fields = {"question_type": "fill_in_multiple_blanks_question", "points_possible": marks(posed)}
    for label, entry in fields.items():
        field = add(metadata, "qtimetadatafield")
        add(field, "fieldlabel", label)
        add(field, "fieldentry", str(entry))

    presentation = add(item, "presentation")
    steps = steps_html(posed, lambda box: f"[{box.name}]")
    text = f"<div>{statement_html(topic, posed)}{INSTRUCTIONS}{steps}</div>"
    add(presentation, "material/mattext", text, texttype="text/html")

    scoring = add(item, "resprocessing")
    add(
        scoring, "outcomes/decvar", varname="SCORE", vartype="Decimal", minvalue="0", maxvalue="100"
    )
    share = f"{100 / marks(posed):.2f}"
    answer_numbers = itertools.count(1)
    for box in all_boxes(posed):
        response = f"response_{box.name}"
        blank = add(presentation, "response_lid", ident=response)
        add(blank, "material/mattext", box.name)
        choices = add(blank, "render_choice")
        for spelling in spellings(box.value):
            choice = add(choices, "response_label", ident=str(next(answer_numbers)))
            add(choice, "material/mattext", spelling, texttype="text/plain")
        # Canvas's own export names only the first choice here, and its import accepts them all.
        condition = add(scoring, "respcondition")
        add(condition, "conditionvar/varequal", choices[0].get("ident"), respident=response)
        add(condition, "setvar", share, varname="SCORE", action="Add")
