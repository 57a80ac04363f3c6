"""Chapter 7's listings have no copy in the library, so they answer to SciPy and Pillow."""

import re
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from PIL import Image
from scipy.integrate import quad
from scipy.interpolate import CubicHermiteSpline, make_smoothing_spline

import course_lib as cl
from course_tools import explorers as ex
from course_tools.common.bundled import NOTEBOOKS
from tests.examples import printed_by, run_examples

from .test_listings import KINDS, X, Y, defined_in

taught = SimpleNamespace(**defined_in(7))
WAYPOINTS = st.lists(st.tuples(st.integers(-50, 50), st.integers(-50, 50)), min_size=2, max_size=7)
METHODS = ["nearest", "bilinear", "bicubic"]


@pytest.mark.parametrize("number", ["7.1", "7.2", "7.3", "7.4"])
def test_each_section_is_complete_and_runs_alone(number):
    _title, imports, *cells = nbformat.read(NOTEBOOKS / "07_splines_at_work.ipynb", 4).cells
    starts = [i for i, cell in enumerate(cells) if cell.source.startswith("## ")]
    (start,) = (i for i in starts if cells[i].source.startswith(f"## {number}"))
    section = cells[start : starts[starts.index(start) + 1]]

    text = "\n".join(cell.source for cell in section)
    parts = r"\*You need.*Predict.*ex\..*By hand.*def .*Now change this.*with standard tools"
    assert re.search(parts, text, re.S) and text.count("**Exercise") == 2
    namespace = {}
    for cell in imports, *section:
        if cell.cell_type == "code":
            printed_by(cell.source, namespace)
        else:
            run_examples(cell.source, namespace.copy())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("alpha", [0, 0.5, 1])
def test_catmull_rom(kind, alpha):
    points = list(zip(X, Y, strict=True))
    path = taught.catmull_rom(KINDS[kind](points), alpha)
    t = path.breaks
    assert_allclose(np.diff(t), np.hypot(np.diff(X), np.diff(Y)) ** alpha)
    times = np.linspace(0, t[-1], 40)
    expected = CubicHermiteSpline(t, points, np.gradient(points, t, axis=0))
    assert_allclose(path(times), expected(times), atol=1e-12)


def slowest_advance(points, alpha):
    """The least velocity along a piece's own chord, inside any piece."""
    path = taught.catmull_rom(points, alpha)
    advances = []
    for i, chord in enumerate(np.diff(points, axis=0)):
        inside = np.linspace(*path.breaks[i : i + 2], 50)[1:-1]
        advances.append(path.derivative()(inside) @ chord)
    return np.min(advances)


@given(WAYPOINTS)
def test_theorem_5(points):
    assume(np.diff(points, axis=0).any(axis=1).all())
    assert slowest_advance(points, 0.5) > 0


@pytest.mark.parametrize("alpha", [0, 1])
def test_theorem_5_needs_the_square_root(alpha):
    assert slowest_advance([(0, 0), (20, 0), (21, 0), (41, 0), (40, 1), (60, 0)], alpha) < 0


def test_the_timetable_inverts_the_arc_length():
    path = taught.catmull_rom(list(zip(X, Y, strict=True)), 0.5)
    time_at, velocity = taught.timetable(path), path.derivative()
    for distance in np.linspace(1, time_at.breaks[-1], 5):
        covered, _ = quad(lambda t: np.hypot(*velocity(t)), 0, time_at(distance), limit=200)
        assert covered == pytest.approx(distance, rel=1e-5)


@pytest.mark.parametrize("factor", [1, 2, 5])
@pytest.mark.parametrize("method", METHODS)
def test_enlarge_is_pillows_resize_away_from_the_border(method, factor):
    picture = np.random.default_rng(0).integers(0, 256, (7, 10), dtype=np.uint8)
    image = Image.fromarray(picture.astype(np.float32))
    expected = np.asarray(image.resize((10 * factor, 7 * factor), Image.Resampling[method.upper()]))
    inside = (slice(2 * factor, -2 * factor),) * 2
    for given_as in picture, picture.tolist():
        assert_allclose(
            taught.enlarge(given_as, factor, method)[inside], expected[inside], atol=1e-3
        )


@pytest.mark.parametrize("method", METHODS)
def test_the_explorer_shows_what_the_listing_makes(method):
    star = np.loadtxt(cl.sample_path("photograph"), delimiter=",")
    pixels = ex.enlarging(method=method, factor=3)._model.scene.panels[0].marks[0]
    assert_allclose(pixels.values, taught.enlarge(star, 3, method))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("lam", [1e-6, 0.3, 1e4])
def test_smoothing_spline(kind, lam):
    z = np.linspace(0, 7, 30)
    curve = taught.smoothing_spline(KINDS[kind](X), KINDS[kind](Y), lam)
    assert_allclose(curve(z), make_smoothing_spline(X, Y, lam=lam)(z), atol=1e-8)


@given(st.lists(st.tuples(st.integers(1, 40), st.floats(-50, 50)), min_size=1, max_size=12))
def test_daily_values_keep_every_mean(months):
    days, means = zip(*months, strict=True)
    by_month = np.split(taught.daily_values(days, means), np.cumsum(days)[:-1])
    assert [len(month) for month in by_month] == list(days)
    assert_allclose([month.mean() for month in by_month], means, atol=1e-9)


REFUSED = {
    "catmull_rom([(0, 0), (1, 1), (1, 1)], 0.5)": "none twice in a row",
    "catmull_rom([0, 1, 2], 0.5)": "one in each row",
    "catmull_rom([(0, 0)], 0.5)": "2 or more",
    "enlarge([[1, 2], [3, 4]], 1.5, 'bilinear')": "whole factor",
    "enlarge([[1, 2], [3, 4]], 0, 'nearest')": "whole factor",
    "enlarge([[1, 2], [3, 4]], 2, 'cubic')": "method must be",
    "smoothing_spline([0, 1, 2], [1, 2, 0], 0)": "lam > 0",
    "enlarge(np.ones((4, 5, 3)), 2, 'nearest')": "for colour",
    "smoothing_spline([0, 1, 2], [1, 2, 0], 1e14)": "rounding",
    "smoothing_spline([0, 1, 2], [1, 2, 0], 1e-20)": "rounding",
    "smoothing_spline([0, 1, 2], [1, 2], 1)": "one y for each",
    "daily_values([30, 30.5], [1, 2])": "whole number",
    "daily_values([30, 31], [1])": "for each mean",
}


@pytest.mark.parametrize("call", REFUSED)
def test_a_call_without_a_right_answer_is_refused(call):
    with pytest.raises(ValueError, match=REFUSED[call]):
        eval(call, vars(taught))
