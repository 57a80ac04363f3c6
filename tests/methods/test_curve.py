"""Which points a curve keeps, which it drops, and which it warns of."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl

SQUARE = np.array([(1, 1), (2, 1), (2, 2), (1, 2)], float)
# The first chord is short. It cuts the corner between the last chord and the second.
BEVELLED = np.array([(0, 0.001), (0.001, 0), (1, 0), (1, 1), (0, 1)])
every_scale = pytest.mark.parametrize("scale", [1e-6, 1, 1e6])


@every_scale
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_last_point_within_rounding_of_the_first_is_dropped(dtype, scale):
    points = (scale * SQUARE[[0, 1, 2, 3, 0]]).astype(dtype)
    points[-1, 1] = np.nextafter(points[-1, 1], dtype(np.inf))
    assert_allclose(cl.curve(points, closed=True).breaks, [0, 0.25, 0.5, 0.75, 1])


def test_a_repeated_first_point_is_dropped_when_a_coordinate_is_always_zero():
    points = np.column_stack([SQUARE[[0, 1, 2, 3, 0]], np.zeros(5)])
    assert_allclose(cl.curve(points, closed=True).breaks, [0, 0.25, 0.5, 0.75, 1])


def test_each_coordinate_has_a_rounding_level_of_its_own():
    points = (SQUARE + (4e6, 0)).astype(np.float32)
    assert_allclose(cl.curve(points, closed=True).breaks, [0, 0.25, 0.5, 0.75, 1])


@every_scale
@pytest.mark.parametrize("start", range(5))
def test_a_short_chord_that_cuts_a_corner_is_kept_without_a_warning(start, scale, recwarn):
    points = scale * np.roll(BEVELLED, -start, axis=0)
    assert len(cl.curve(points, closed=True).breaks) == 6 and not recwarn


@every_scale
@pytest.mark.parametrize("count", [3, 5])
def test_an_open_curve_judges_its_first_chord_by_the_second_alone(count, scale):
    with pytest.warns(UserWarning, match=r"points\[0\] and the next nearly coincide") as warned:
        cl.curve(scale * BEVELLED[:count])
    assert len(warned) == 1 and warned[0].filename == __file__


def test_a_short_step_back_gets_a_warning_in_every_direction():
    for angle in np.linspace(0, np.pi, 50):  # some cosines between chords round to beyond 1
        with pytest.warns(UserWarning, match=r"points\[1\] and the next nearly coincide"):
            cl.curve(np.outer([0, 1, 0.999, 2], [np.cos(angle), np.sin(angle)]))


def test_three_points_look_transposed_only_beyond_three_dimensions(recwarn):
    cl.curve(np.eye(3))
    assert not recwarn
    with pytest.warns(UserWarning, match="3 points in 4 dimensions") as warned:
        cl.curve(np.eye(3, 4))
    assert len(warned) == 1 and warned[0].filename == __file__
