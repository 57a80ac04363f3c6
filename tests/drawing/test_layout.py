import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from course_tools import explorers as ex
from course_tools.drawing.drawing import TICK
from course_tools.drawing.layout import lay_out
from course_tools.drawing.lettering import text_width, ticks
from course_tools.drawing.scene import Axis
from course_tools.explorers._chapters.diagrams import DIAGRAMS
from tests.explorers.test_explorers import NAMES


@pytest.mark.parametrize("width, height", [(360, None), (600, None), (960, None), (1920, 1000)])
@pytest.mark.parametrize("name", [*NAMES, *DIAGRAMS])
def test_a_picture_fills_its_room_with_readable_text_and_separate_panels(name, width, height):
    explorer = ex.diagram(name) if name in DIAGRAMS else getattr(ex, name)()
    drawing = lay_out(explorer._model.scene, width, height)
    assert drawing.scale * drawing.width == pytest.approx(width, abs=2)
    assert height is None or drawing.scale * drawing.height == pytest.approx(height, abs=2)
    for label in drawing.labels:
        assert label.size * drawing.scale >= 11, label
        length = 0 if label.turned else text_width(label.text, label.size)
        left = label.x - length * {"left": 0, "center": 0.5, "right": 1}[label.align]
        assert 0 <= left <= left + length <= drawing.width and 0 < label.y < drawing.height, label
    for box in drawing.boxes:
        assert min(box.width, box.height) * drawing.scale >= 120
    for one, other in itertools.combinations(np.array(drawing.boxes), 2):
        assert (one[:2] + one[2:] < other[:2]).any() or (other[:2] + other[2:] < one[:2]).any()


def test_panels_stack_on_a_phone_and_text_grows_on_a_projector():
    scene = ex.end_conditions()._model.scene
    phone, projector = lay_out(scene, 390), lay_out(scene, 1920)
    assert len({box.left for box in phone.boxes}) == 1 and len(phone.boxes) == 5
    assert projector.boxes == lay_out(scene).boxes
    assert min(label.size for label in projector.labels) * projector.scale == 2 * TICK


def test_panels_hold_still_on_a_phone_when_the_title_and_the_legend_grow():
    board = ex.playground()
    before = lay_out(board._model.scene, 390)
    after = lay_out(board.set(complete=True, second=True, natural=True)._model.scene, 390)
    assert (after.boxes, after.height) == (before.boxes, before.height)


def test_a_shape_is_not_distorted():
    scene = ex.outline()._model.scene
    for width in (390, 600, 960):
        box, panel = lay_out(scene, width).boxes[0], scene.panels[0]
        wanted = np.ptp(panel.x.limits) / np.ptp(panel.y.limits)
        assert box.width / box.height == pytest.approx(wanted, rel=0.01)


@given(st.floats(-1e3, 1e3), st.floats(1e-3, 1e3), st.integers(-20, 20), st.integers(3, 6))
def test_ticks_are_few_distinct_and_where_they_say(low, length, power, most):
    axis = Axis("", (low * 10.0**power, (low + length) * 10.0**power))
    places, texts = zip(*ticks(axis, most), strict=True)
    assert 2 <= len(set(texts)) == len(texts) <= 7
    values = [float(text.replace("−", "-")) for text in texts]
    np.testing.assert_allclose(axis.fraction(values), places, atol=1e-6)
    assert min(places) > -1e-6 and max(places) < 1 + 1e-6


@pytest.mark.parametrize("end", ["not-a-knot", "natural", "complete", "second"])
def test_in_end_conditions_no_curve_leaves_its_panel_without_a_sign(end):
    explorer, exits = ex.end_conditions(end=end), 0
    for function, n, mu in itertools.product(
        explorer._model.controls["function"].options, (2, 5, 33), (-2, 2)
    ):
        strokes = lay_out(
            explorer.set(function=function, n=n, mu_l=mu, mu_r=mu)._model.scene
        ).strokes
        for line, *following in zip(strokes, strokes[1:], strokes[2:], strict=False):
            if line.clip and line.style.dashes is not None:
                y, (left, bottom, _, height) = line.points[:, 1], line.clip
                is_error = left > 640  # an error of 0 plunges off its log axis, as the text says
                below = (np.all if is_error else np.any)(y < bottom - 2)
                needed = {
                    m for m, out in [("^", (y > bottom + height + 2).any()), ("v", below)] if out
                }
                assert needed <= {s.style.marker for s in following if s.clip == line.clip}
                exits += len(needed)
    assert exits
