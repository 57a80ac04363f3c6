"""Where a level is reached: by example, and against exact arithmetic."""

import pickle
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PPoly

import course_lib as cl
from course_lib import _roots

from .test_ppform import METHODS


@pytest.mark.parametrize("order", [2, 3, 4, 6])
def test_solve_agrees_with_scipy(order):
    rng = np.random.default_rng(order)
    pp = cl.mkpp(rng.uniform(0.5, 2, 60).cumsum(), rng.normal(size=(59, order)))
    expected = PPoly(pp.coefs.T.copy(), pp.breaks.copy()).solve(0.2, False, False)
    np.testing.assert_allclose(pp.solve(0.2), np.sort(expected), 1e-11)


@pytest.mark.parametrize(
    "pp, level, expected",
    [
        (cl.pchip([0, 0.3, 0.7, 1.1], [0, 0.7, 0.1, 0.7]), 0.7, [0.3, 1.1]),
        (cl.spline([0, 1, 2, 3], [0, 1, 8, 27]), 8, [2]),
        (cl.spline([0, 0.7, 1], [0.09, 0.16, 0.49]), 0, [0.3]),
        (cl.mkpp([0, 1], np.poly([0.3] * 3)), 0, [0.3]),
        (cl.mkpp([0, 1], [[-1, 1, -0.21]]), 0, [0.3, 0.7]),
        (cl.mkpp([0, 1], [[1, -1, 0.21]]), 0, [0.3, 0.7]),
        (cl.linear([0, 1, 2, 3, 5], [1, 2, 2, 2, 0]), 2, [1, 3]),
        (cl.mkpp([0, 1, 2, 3], [-1, 1, 0]), 0, [2, 3]),
        (cl.mkpp([0, 1, 2], [[1, 0], [1, 5]]), 1, []),
        (cl.linear([0, 1, 2], [1e20, 1, -1]), 0, [1.5]),
        (cl.linear([0, 0.3], [0.7, 0]), 0, [0.3]),
        (cl.pchip([0, 1, 2], [1e20, 1, 2]), 0, []),
        (cl.mkpp([0, 1, 2], [[0], [1]]), 0, [0, 1]),
        (cl.mkpp([0, 1, 2], [[1, -2, 1], [0, 0, 5]]), 0, []),
        (cl.spline([0, 1, 2, 3], [1, 3, 2, 5], end="natural").derivative(2), 0, [0, 51 / 35, 3]),
        (cl.fit_spline(range(20), [5] * 20, [0, 5, 12, 19]), 5, [0, 19]),
        (cl.spline(range(5), [-3, -1.5, 0, 1.5, 3]).derivative(2), 0, [0, 4]),
    ],
)
def test_solve_gives_each_point_once(pp, level, expected):
    assert pp.solve(level).tolist() == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_solve_finds_knots_exactly_and_nothing_twice(method):
    rng = np.random.default_rng(2)
    x, y = rng.uniform(0.1, 1, 300).cumsum(), rng.integers(1, 4, 300).cumsum() % 5 / 10
    found = method(x, y).solve(0.3)
    assert set(x[y == 0.3]) <= set(found) and np.diff(found).min() > 1e-6
    np.testing.assert_allclose(method(x, y, found), 0.3, 1e-10)


def test_solve_looks_for_zeros_of_one_column():
    assert cl.linear([0, 4], [-1, 3]).solve() == pytest.approx([1])
    assert cl.linear([0, 4], [[-1], [3]]).solve() == pytest.approx([1])
    with pytest.raises(ValueError, match="several columns"):
        cl.linear([0, 4], [[-1, 0], [3, 1]]).solve()


def test_solve_knows_the_last_value_exactly():
    assert cl.linear([0, 1], [1e20, 1]).solve(0).size == 0


@pytest.mark.parametrize("end", ["not-a-knot", "natural", "periodic"])
@pytest.mark.parametrize("n", [9, 13, 41, 1001])
def test_a_sine_table_gives_each_multiple_of_pi_once(end, n):
    x = np.linspace(0, 4 * np.pi, n)
    assert cl.spline(x, np.sin(x), end=end).solve().tolist() == x[:: (n - 1) // 4].tolist()


@pytest.mark.parametrize("method", METHODS)
def test_a_table_that_touches_the_level_within_rounding(method):
    x = np.linspace(0, 1, 11)
    for y in (x - 0.3) ** 2, x * x - 0.6 * x + 0.09 - 2e-17:
        assert np.count_nonzero(abs(method(x, y).solve() - 0.3) < 1e-6) == 1


@pytest.mark.parametrize("count", [21, 2001, 200_001])
def test_a_fit_inherits_the_rounding_of_its_data(count):
    x = np.linspace(-1, 1, count)
    assert cl.fit_spline(x, x**2, [-1, 0, 1]).solve().tolist() == [0]
    assert cl.fit_spline(x, (x - 0.3) ** 2, [-1, 0, 1]).solve() == pytest.approx([0.3])
    assert cl.fit_spline(x, 0 * x + 5, [-1, -0.4, 0.3, 1]).solve(5).tolist() == [-1, 1]
    ramp = cl.fit_spline(x, x.clip(0) ** 3, np.linspace(-1, 1, 7))
    assert ramp.solve().tolist() == ramp.derivative(2).solve().tolist() == [-1, 0]


def test_a_spline_inherits_rounding_from_its_other_pieces():
    x = np.arange(-12, 5) / 10
    assert cl.spline(x, x.clip(0) ** 3).solve().tolist() == [-1.2, 0]


def test_small_values_far_from_large_ones_are_not_rounding():
    x = np.arange(400.0)
    decay = cl.spline(x, np.exp(-x))
    assert decay.solve().size == 0
    assert decay.solve(1e-100) == pytest.approx([100 * np.log(10)], abs=0.01)


def test_an_integral_inherits_the_rounding_of_its_sum():
    x = np.linspace(0, 6 * np.pi, 61)
    area = cl.linear(x, np.sin(x)).antiderivative()
    assert area.solve().tolist() == x[::20].tolist()


def test_inherited_rounding_is_pickled():
    curvature = cl.spline(range(5), np.arange(5) / 10 + 7).derivative(2)
    assert pickle.loads(pickle.dumps(curvature)).solve().tolist() == [0, 4]


@pytest.mark.parametrize("gap", [1e-3, 1e-5, 1e-6])
def test_close_roots_stay_distinct(gap):
    x = np.linspace(0, 1, 9)
    for centre in 0.3, 0.5:
        roots = [centre - gap / 2, centre + gap / 2]
        y = np.polyval(np.poly(roots), x)
        for pp in cl.spline(x, y), cl.fit_spline(x, y, [0, 0.5, 1]):
            assert pp.solve() == pytest.approx(roots, abs=gap / 100)
    assert cl.mkpp([0, 1e6], np.poly([1, 1 + gap])).solve() == pytest.approx([1, 1 + gap], gap / 99)


@pytest.mark.parametrize("x_unit, y_unit", [(1e-70, 1), (1e70, 1), (1, 1e-250), (1, 1e250)])
@pytest.mark.filterwarnings("error")
def test_units_do_not_matter(x_unit, y_unit):
    x, y = np.arange(7.0), np.array([1, -2, 0, 3, 1, 0.2, 4])
    for k in range(3):
        expected = cl.spline(x, y).derivative(k).solve()
        found = cl.spline(x * x_unit, y * y_unit).derivative(k).solve()
        assert found / x_unit == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize("method", METHODS)
def test_batches_do_not_show(monkeypatch, method):
    rng = np.random.default_rng(3)
    pp = method(np.arange(300), rng.integers(-1, 2, 100).repeat(3))
    whole = [pp.derivative(k).solve().tolist() for k in range(3)]
    monkeypatch.setattr(_roots, "PIECES_AT_ONCE", 7)
    assert [pp.derivative(k).solve().tolist() for k in range(3)] == whole


@given(st.lists(st.integers(-2, 12), min_size=1, max_size=5), st.sets(st.integers(1, 9)))
def test_a_polynomial_in_pieces_gives_each_of_its_roots_once(tenths, inner):
    """Coefficients are made exactly and rounded once. Roots may repeat, and lie on breaks."""
    breaks = [Fraction(k, 10) for k in sorted({0, *inner, 10})]
    coefs = []
    for left in breaks[:-1]:
        powers = [Fraction(1)]
        for root in tenths:
            powers = np.convolve(powers, [Fraction(1), left - Fraction(root, 10)])
        coefs.append([float(power) for power in powers])
    found = cl.mkpp([float(b) for b in breaks], coefs).solve()
    assert found == pytest.approx([k / 10 for k in sorted(set(tenths)) if 0 <= k <= 10], abs=1e-9)


def exact_curvatures(x, y):
    """The natural spline's second derivatives at the knots, by elimination in fractions."""
    h = np.diff(x)
    m = np.diff(y) / h
    diagonal, side = list(2 * (h[:-1] + h[1:])), list(6 * np.diff(m))
    for i in range(1, len(side)):
        factor = h[i] / diagonal[i - 1]
        diagonal[i] -= factor * h[i]
        side[i] -= factor * side[i - 1]
    curvatures = [Fraction(0)]
    for i in reversed(range(len(side))):
        curvatures.insert(0, (side[i] - h[i + 1] * curvatures[0]) / diagonal[i])
    return [Fraction(0), *curvatures]


def exact_zeros_of_broken_line(x, y):
    zeros = []
    for i, value in enumerate(y):
        is_inside_flat = 0 < i < len(y) - 1 and y[i - 1] == y[i + 1] == 0
        if value == 0 and not is_inside_flat:
            zeros.append(x[i])
    for (left, before), (right, after) in pairwise(zip(x, y, strict=True)):
        if before * after < 0:
            zeros.append(left + (right - left) * before / (before - after))
    return [float(zero) for zero in sorted(zeros)]


TABLES = st.lists(st.tuples(st.integers(1, 40), st.integers(-4, 4)), min_size=3, max_size=9)


@given(TABLES, st.sampled_from([0, 7, 1000]), st.sampled_from([0, 3]))
def test_a_natural_splines_inflections_are_the_exact_ones(table, offset, tilt):
    x = np.cumsum([Fraction(step, 8) for step, _ in table])
    y = np.array([Fraction(value, 10) for _, value in table]) + offset + x * Fraction(tilt, 10)
    found = cl.spline(x.astype(float), y.astype(float), end="natural").derivative(2).solve()
    assert found == pytest.approx(exact_zeros_of_broken_line(x, exact_curvatures(x, y)), abs=1e-6)


@given(TABLES, st.sampled_from([cl.linear, cl.pchip]), st.integers(-4, 4))
def test_monotone_pieces_reach_a_level_as_often_as_the_broken_line(table, method, level):
    x = np.cumsum([Fraction(step, 10) for step, _ in table])
    y = np.array([value for _, value in table])
    expected = exact_zeros_of_broken_line(x, [Fraction(int(value - level)) for value in y])
    pp = method(x.astype(float), y * 0.1)
    found = pp.solve(level / 10)  # which need not be level * 0.1
    assert len(found) == len(expected)
    assert pp(found) == pytest.approx(level / 10, abs=1e-12)


@pytest.mark.parametrize("end", ["not-a-knot", "natural"])
def test_a_line_on_uneven_steps_has_no_curvature(end):
    rng = np.random.default_rng(4)
    for _ in range(200):
        x = np.cumsum(10 ** rng.uniform(-1, 1, rng.integers(4, 30)))
        line = cl.spline(x, rng.normal() * x + rng.normal(), end=end)
        assert line.derivative(2).solve().tolist() == [x[0], x[-1]]


@pytest.mark.parametrize("degree", [2, 3])
def test_all_the_roots_in_one_piece_are_found_whatever_the_sign(degree):
    rng = np.random.default_rng(degree)
    for _ in range(100):
        roots = np.sort(rng.choice(np.arange(1, 20) / 20, degree, replace=False))
        pp = cl.mkpp([0, 1], rng.choice([-1, 1]) * 10 ** rng.uniform(-6, 6) * np.poly(roots))
        np.testing.assert_allclose(pp.solve(), roots, 1e-10)
