"""Every number in a title or a note agrees with a value that was found without course_lib.

The stored pictures cannot vouch for these numbers: rebuilding them would store a wrong one.
The expected values are in titles/.
"""

import re

import pytest

from course_tools import explorers as ex
from course_tools.drawing.scene import Note
from course_tools.explorers._chapters.diagrams import DIAGRAMS
from course_tools.explorers._engine.explorer import model_of

from .titles import chapter_7, chapters_0_to_2, chapters_3_and_4, chapters_5_and_6
from .titles.cases import Rounded, cases_in

CASES = cases_in(chapters_0_to_2, chapters_3_and_4, chapters_5_and_6, chapter_7)
NUMBER = re.compile(r"(?:[−-] ?)?[0-9]+(?:\.[0-9]+)?(?:e[−+-]?[0-9]+)?")


def words_of(scene):
    titles = [scene.title, *(panel.title for panel in scene.panels)]
    marks = [mark for panel in scene.panels for mark in panel.marks]
    notes = [mark.text for mark in marks if isinstance(mark, Note)]
    return " | ".join(filter(None, titles + notes))


def numbers_in(words):
    return [float(text.replace("−", "-").replace(" ", "")) for text in NUMBER.findall(words)]


def as_shown(expected):
    if isinstance(expected, Rounded):
        # A hair over half, so that a tie may be rounded either way.
        return pytest.approx(expected.value, rel=0, abs=0.500001 * expected.last_place)
    return expected


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.label)
def test_every_number_on_show_is_right(case):
    explorer = getattr(ex, case.name)(**case.setting)
    words = words_of(model_of(explorer).scene)
    expected = case.expect(**(explorer.values | case.setting))
    assert numbers_in(words) == [as_shown(number) for number in expected], words


def test_every_explorer_has_a_case_besides_its_default():
    covered = {case.name for case in CASES if case.setting}
    assert covered == set(ex.__all__) - {"Explorer", "show_source"}


def test_every_diagram_has_a_case():
    assert set(chapters_5_and_6.IN_DIAGRAMS) == set(DIAGRAMS)


def test_numbers_are_read_in_every_form_that_titles_use():
    words = "not-a-knot, M₂h²: 12, −0.5, -1.25, 3e−7, 1.5e4; 3 m₀ − 2 μL, on [4, 5]."
    assert numbers_in(words) == [12, -0.5, -1.25, 3e-7, 1.5e4, 3, -2, 4, 5]
