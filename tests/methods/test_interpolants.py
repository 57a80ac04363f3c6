"""Defining properties on random data, with SciPy as a second opinion."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, interpolate

import course_lib as cl

ENDS = {
    "not-a-knot": (None, "not-a-knot"),
    "natural": (None, "natural"),
    "complete": ((0.7, -2), ((1, 0.7), (1, -2))),
    "clamped": ((0.7, -2), ((1, 0.7), (1, -2))),
    "second": ((0.7, -2), ((2, 0.7), (2, -2))),
    "periodic": (None, "periodic"),
}
every_end = pytest.mark.parametrize("end", ENDS)


@st.composite
def data(draw, fewest=2):
    steps = draw(st.lists(st.floats(0.05, 5), min_size=fewest - 1, max_size=25))
    x = np.cumsum([draw(st.floats(-10, 10)), *steps])
    y = draw(st.lists(st.integers(-100, 100), min_size=len(x), max_size=len(x)))
    return x, np.array(y) / 10


def build(x, y, end):
    y = np.concatenate([y[:-1], y[:1]]) if end == "periodic" else y
    return cl.spline(x, y, end=end, end_values=ENDS[end][0]), y


def near(got, expected):
    assert_allclose(got, expected, rtol=0, atol=1e-8 * max(1, np.abs(expected).max(initial=0)))


def at_piece_ends(pp, k):
    coefs = pp.derivative(k).coefs
    return coefs[:, -1], np.polyval(coefs.T, np.diff(pp.breaks))


@every_end
@given(data())
def test_spline_interpolates_smoothly_and_meets_its_end_condition(end, points):
    x = points[0]
    pp, y = build(*points, end)
    near(pp(x), y)
    starts, ends = zip(*(at_piece_ends(pp, k) for k in range(4)), strict=True)
    for k in range(3):
        near(starts[k][1:], ends[k][:-1])
    if end == "periodic":
        near([starts[1][0], starts[2][0]], [ends[1][-1], ends[2][-1]])
    elif end == "not-a-knot":
        near(starts[3][[0, -1]], starts[3][[1, -2]] if len(x) > 3 else [0, 0])
    else:
        k = 1 if end in ("complete", "clamped") else 2
        near([starts[k][0], ends[k][-1]], ENDS[end][0] or (0, 0))


@every_end
@pytest.mark.parametrize("n", [2, 3, 4, 5, 63, 64, 65, 130, 1000, 32_768, 32_769, 61_137, 70_000])
def test_spline_matches_scipy_at_every_size_of_the_solver(end, n):
    rng = np.random.default_rng(n)
    x = np.cumsum(rng.uniform(0.05, 2, n))
    pp, y = build(x, rng.normal(size=n), end)
    near(pp.coefs, interpolate.CubicSpline(x, y, bc_type=ENDS[end][1]).c.T)


@given(data(fewest=4), st.lists(st.integers(-3, 3), min_size=4, max_size=4))
def test_cubics_are_reproduced(points, coefs):
    x, p = points[0], np.poly1d(coefs)
    z = np.linspace(x[0], x[-1], 50)
    near(cl.spline(x, p(x), z), p(z))
    near(cl.hermite(x, p(x), p.deriv()(x))(z), p(z))
    for k in (1, 2):
        near(cl.pwc_eval(*cl.cubic_spline(x, p(x), k, *p.deriv(k)(x[[0, -1]])), x, z), p(z))


@given(data())
def test_linear_hermite_and_pchip_match_their_peers(points):
    x, y = points
    z = np.linspace(x[0], x[-1], 101)
    near(cl.linear(x, y)(z), np.interp(z, x, y))
    near(cl.hermite(x, y, y[::-1])(z), interpolate.CubicHermiteSpline(x, y, y[::-1])(z))
    near(cl.pchip(x, y).coefs, interpolate.PchipInterpolator(x, y).c.T)


@given(data())
def test_every_pchip_piece_is_monotone(points):
    x, y = points
    pieces = cl.pchip(x, y)(np.linspace(x[:-1], x[1:], 30))
    assert (np.diff(pieces, axis=0) * np.sign(np.diff(y)) >= -1e-12).all()
    assert (np.ptp(pieces, axis=0) <= abs(np.diff(y)) + 1e-9).all()


def test_pchip_is_flat_through_zeros_of_either_sign():
    assert not cl.pchip([0, 1, 2, 3], [0.0, -0.0, 0.0, -0.0]).coefs.any()


@pytest.mark.parametrize("n", [2, 3, 6, 200])
@pytest.mark.parametrize("method", ["linear", "pchip", "hermite", *ENDS])
def test_columns_are_interpolated_one_by_one(method, n):
    def make(y):
        if method in ENDS:
            return build(x, y, method)[0]
        if method == "hermite":
            return cl.hermite(x, y, 2 * y)
        return getattr(cl, method)(x, y)

    rng = np.random.default_rng(1)
    x, y, z = np.cumsum(rng.uniform(0.1, 1, n)), rng.normal(size=(n, 3)), rng.uniform(-1, 9, (2, 4))
    together = make(y)
    assert together(z).shape == (2, 4, 3) and cl.unmkpp(together)[4] == 3
    for k in range(3):
        alone = make(y[:, k])
        near(together(z)[..., k], alone(z))
        near(together.derivative()(z)[..., k], alone.derivative()(z))
        near(together.integral(-1, 7)[k], alone.integral(-1, 7))


def test_lecture_routines_take_columns_and_an_end_value_for_each():
    x, y = [0, 1, 3], [[0, 0], [1, 1], [9, 27]]
    near(cl.pwl_eval(*cl.pwl(x, y), x, [2]), [[5, 14]])
    near(cl.pwc_eval(*cl.cubic_spline(x, y, 1, 0, [6, 27]), x, 2), [4, 8])
    near(cl.spline(x, [[0, 0], *y, [6, 27]], 2), [4, 8])


@every_end
def test_calculus_inside_and_outside(end):
    pp, _ = build(np.array([0.5, 1, 2.5, 3]), np.array([1.0, 3, 2, 4]), end)
    once, twice = pp.antiderivative(), pp.antiderivative().antiderivative()
    z = np.array([-6.2, 0.5, 0.7, 3, 9.1])
    assert once(0.5) == 0
    near(twice.derivative(2)(z), pp(z))
    near(pp.derivative(4)(z), 0 * z)
    for a, b in [(0.7, 2.9), (2.9, 0.7), (-6.2, 9.1)]:
        grid = np.linspace(a, b, 200_001)
        near(pp.integral(a, b), integrate.simpson(pp(grid), x=grid))
        near(twice(b) - twice(a), integrate.simpson(once(grid), x=grid))


def test_a_small_integral_is_not_lost_beside_a_large_one():
    assert cl.linear([0, 1, 2, 3], [1e20, 1, 1, 1]).integral(2, 3) == 1


def test_four_points_with_a_short_middle_step():
    x = np.array([0, 0.3, 0.3 + 1e-9, 1])  # SciPy is no oracle here: it is wrong in the first digit
    assert cl.spline(x, x**3 - x, 0.6) == pytest.approx(0.6**3 - 0.6, abs=1e-6)


def test_extrapolation():
    line, loop = cl.linear([0, 1], [0, 2]), cl.spline([1, 2, 4], [0, 1, 0], end="periodic")
    near(line([-1, 3]), [-2, 6])
    near(loop([-1, 5, 32]), [1, 1, 1])
    near(loop.derivative()(7.5), loop.derivative()(1.5))
    np.testing.assert_equal(loop([0, 2, 4, 5], extrapolate=False), [np.nan, 1, 0, np.nan])


def test_pp_is_read_only_and_unmkpp_gives_copies():
    pp = cl.mkpp([0, 1], [2, 1])
    for array in (pp.breaks, pp.coefs):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 5
    cl.unmkpp(pp)[1][:] = 0
    assert pp(1) == 3


def test_latex_shows_the_pieces_and_shortens_long_lists():
    assert (
        r"1 + 2z, & 0 \le z \lt 1 \\ 3 - 0.5(z - 1)"
        in cl.linear([0, 1, 3], [1, 3, 2])._repr_latex_()
    )
    assert cl.linear(range(999), np.ones((999, 2)))._repr_latex_().count("&") == 5


def test_curve_uses_chord_length_and_closes_smoothly():
    points = [(0, 0), (3, 0), (3, 4)]
    near(cl.curve(points).breaks, [0, 3 / 7, 1])
    closed = cl.curve(points, closed=True)
    near(closed([0, 1 / 4, 7 / 12, 1]), [*points, points[0]])
    near(closed.derivative(2)(1), closed.derivative(2)(0))
    near(cl.curve([*points, (1e-17, 0)], closed=True).coefs, closed.coefs)
