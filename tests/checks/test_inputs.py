"""Input as people bring it, through every public routine that takes it."""

import datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_equal

import course_lib as cl

X, Y = [0, 40, 80, 120], [120, 3, 100, 0]
CONSTRUCTORS = {
    "linear": cl.linear,
    "pchip": cl.pchip,
    "spline": cl.spline,
    "natural": lambda x, y: cl.spline(x, y, end="natural"),
    "hermite": lambda x, y: cl.hermite(x, y, np.zeros(len(y))),
}
ON_POINTS = {name: lambda x, y, make=make: make(x, y).coefs for name, make in CONSTRUCTORS.items()}
LECTURE = {
    "pwl": cl.pwl,
    "pwc": lambda x, y: cl.pwc(x, y, np.zeros(len(y))),
    "cubic_spline": cl.cubic_spline,
}
ON_X = {
    "locate": lambda x, y: cl.locate(x, 50),
    "pwl_eval": lambda x, y: cl.pwl_eval([1] * 3, [2] * 3, x, 50),
    "pwc_eval": lambda x, y: cl.pwc_eval(*[[1] * 3] * 4, x, 50),
    "mkpp": lambda x, y: cl.mkpp(x, [[1, 2]] * 3)(50),
}
ON_Z = {name: make(X, Y) for name, make in CONSTRUCTORS.items()} | {
    "periodic": cl.spline(X, [1, 2, 5, 1], end="periodic"),
    "constant": cl.linear(X, Y).derivative(),
    "ppval": lambda z: cl.ppval(cl.spline(X, Y), z),
    "spline with z": lambda z: cl.spline(X, Y, z),
    "pwl_eval": lambda z: cl.pwl_eval(*cl.pwl(X, Y), X, z),
    "pwc_eval": lambda z: cl.pwc_eval(*cl.cubic_spline(X, Y), X, z),
    "humps": cl.humps,
}
DTYPES = [np.int8, np.uint8, np.int64, np.uint64, np.float16, np.float32, np.longdouble, object]
CONTAINERS = [
    tuple,
    np.ma.array,
    lambda v: pd.Series(v, index=[9, 7, 8, 1]),
    lambda v: pd.Series(v, dtype="Int64"),
    lambda v: list(map(Fraction, v)),
    lambda v: list(map(Decimal, v)),
    *(lambda v, dtype=dtype: np.array(v, dtype) for dtype in DTYPES),
]
HOLES = [
    lambda v: [v[0], v[1], np.nan, v[3]],
    lambda v: [v[0], v[1], np.inf, v[3]],
    lambda v: [v[0], v[1], None, v[3]],
    lambda v: [v[0], v[1], np.ma.masked, v[3]],
    lambda v: np.ma.array(v, mask=[0, 0, 1, 0]),
    lambda v: pd.Series([v[0], v[1], None, v[3]], dtype="Int64"),
]
NOT_REAL = [
    (np.array(X, "datetime64[D]"), "timedelta64"),
    (np.array(X, "datetime64[ns]"), "timedelta64"),
    (np.array(X, "timedelta64[s]"), "timedelta64"),
    (list(np.array(X, "datetime64[ns]")), "timedelta64"),
    (list(np.array(X, "timedelta64[ns]")), "timedelta64"),
    (pd.Series(pd.date_range("2024-01-01", periods=4, tz="UTC")), "timedelta64"),
    ([datetime.date(2024, 1, day) for day in (1, 2, 3, 4)], "timedelta64"),
    (np.array(X) + 1j, "imaginary parts"),
    (list(map(str, X)), "text"),
    ([0, 40, "80", 120], r"\[2\].*text"),
    (2**60 + np.arange(4), r"\[1\].*subtract an offset"),
    ([0.5, 2**60, 2**60 + 1, 10**400], r"\[2\].*subtract an offset"),
]


def each(*groups):
    merged = {name: routine for group in groups for name, routine in group.items()}
    return pytest.mark.parametrize("routine", merged.values(), ids=merged)


@each(ON_POINTS, LECTURE, ON_X)
def test_every_container_and_dtype_gives_the_float64_answer(routine):
    expected = routine(np.array(X, float), np.array(Y, float))
    for contain in CONTAINERS:
        assert_equal(routine(contain(X), contain(Y)), expected)
    for x in (range(0, 121, 40), np.array(X)[:, None], pd.DataFrame({"x": X})):
        assert_equal(routine(x, Y), expected)


def test_scalars_are_converted_before_any_arithmetic():
    numbers = [100, 5, 3, 250, 1, 2]
    assert cl.hcubic(*np.array(numbers, np.uint8)) == cl.hcubic(*numbers)
    assert_equal(cl.curve(np.array([X, Y], np.uint8).T).coefs, cl.curve(np.c_[X, Y]).coefs)
    x, _ = cl.pwl_adapt(abs, *np.array([-100, 100, 100, 100, 1, 1], np.int8))
    assert x.tolist() == [-100, 0, 100]


@each(ON_POINTS, LECTURE)
def test_inputs_are_neither_changed_nor_shared(routine):
    x, y = np.array(X, float), np.array(Y, float)
    result = routine(x, y)
    assert (x.tolist(), y.tolist()) == (X, Y)
    x[:] = y[:] = 0
    assert_equal(result, routine(X, Y))


def test_an_interpolant_keeps_its_own_arrays():
    x, y = np.array([0.0, 1, 2]), np.array([1, 3, 1 + 1e-15])
    made = [cl.linear(x, y), cl.spline(x, y, end="periodic"), cl.mkpp(x, y[1:])]
    assert y[2] != 1
    x[:] = y[:] = 0
    assert_allclose([pp(1) for pp in made], [3, 3, 1])


@each(CONSTRUCTORS)
def test_constructors_sort(routine):
    order = [2, 0, 3, 1]
    assert_equal(routine(np.take(X, order), np.take(Y, order)).coefs, routine(X, Y).coefs)


def test_slopes_and_end_values_follow_the_sorting():
    assert cl.linear([1, 0], [0.3, 0.2])(0.5) == pytest.approx(0.25)
    assert cl.spline([2, 0, 1], [4, 0, 1])(1.5) == pytest.approx(2.25)
    for pp in (
        cl.hermite([1, 0], [0, 0], [7, 5]),
        cl.spline([1, 0], [0, 0], end="complete", end_values=(5, 7)),
        cl.spline([1, 0], [5, 0, 0, 7]),
    ):
        assert_allclose(pp.derivative()([0, 1]), [5, 7])


@each(LECTURE, ON_X)
def test_lecture_routines_need_increasing_x(routine):
    with pytest.raises(ValueError, match=r"increasing.*\[1\] = 80.*Sort"):
        routine([0, 80, 40, 120], Y)


@each(ON_POINTS, LECTURE, ON_X)
def test_faults_in_x_are_named(routine):
    faults = [
        ([0, 40, 40, 120], "repeats the value 40.*curve"),
        ([1], "at least 2"),
        ([], "at least 2"),
    ]
    faults += [(hole(X), r"\[2\] is .*finite") for hole in HOLES] + NOT_REAL
    for x, message in [*faults, (np.ones((2, 2)), "shape")]:
        with pytest.raises((ValueError, TypeError), match=f"^(x|breaks).*{message}"):
            routine(x, Y)


@each(ON_POINTS, LECTURE)
def test_faults_in_y_are_named(routine):
    faults = [(Y[:3], "length 3, but length 4"), ([Y, Y], r"y\.T"), *NOT_REAL]
    for y, message in faults + [(hole(Y), r"\[2\] is .*finite") for hole in HOLES]:
        with pytest.raises((ValueError, TypeError), match=f"^y.*{message}"):
            routine(X, y)


@pytest.mark.parametrize(
    "name, routine",
    [
        ("s", lambda v: cl.hermite(X, Y, v)),
        ("s", lambda v: cl.pwc(X, Y, v)),
        ("b", lambda v: cl.pwl_eval(Y, v, range(5), 1)),
        ("d", lambda v: cl.pwc_eval(Y, Y, Y, v, range(5), 1)),
        ("coefs", lambda v: cl.mkpp(range(5), v)),
        ("points", lambda v: cl.curve([v, X])),
    ],
)
def test_holes_in_other_arrays_are_named(name, routine):
    for hole in HOLES:
        with pytest.raises(ValueError, match=rf"^{name}\[(0, )?2\] is "):
            routine(hole(Y))


@each(ON_Z)
def test_queries(routine):
    expected = routine(np.array(X, float))
    for contain in CONTAINERS:
        assert_equal(routine(contain(X)), expected)
    for hole in HOLES[:1] + HOLES[2:]:
        assert_equal(routine(hole(X)), [*expected[:2], np.nan, expected[3]])
    assert routine([]).shape == (0,) and routine(np.empty((0, 3))).shape == (0, 3)
    assert_equal(routine(np.reshape(X, (2, 2)).T), expected.reshape(2, 2).T)
    assert isinstance(routine(40), float)
    for z, message in NOT_REAL:
        with pytest.raises((ValueError, TypeError), match=message):
            routine(z)


@pytest.mark.parametrize("routine", [ON_Z["pwl_eval"], ON_Z["pwc_eval"], lambda z: cl.locate(X, z)])
def test_lecture_routines_need_z_inside_give_or_take_rounding(routine):
    assert routine(np.nextafter(120, 200)) == pytest.approx(routine(120), abs=1e-10)
    for z in (-1e-9, 120.001):
        with pytest.raises(ValueError, match=r"outside \[0, 120\]"):
            routine(z)


@each(CONSTRUCTORS, {"periodic": lambda x, y: cl.spline(x, y, end="periodic")})
@pytest.mark.parametrize(
    "shift, across, up", [(1.7e9, 1, 1), (0, 1e12, 1), (0, 1e-12, 1e12), (0, 1e12, 1e-12)]
)
def test_accuracy_does_not_depend_on_units(routine, shift, across, up):
    x, y, z = np.arange(6.0), np.array([1, 3, 2, 5, 4, 1]), np.arange(0, 5, 0.125)
    moved, plain = routine(shift + across * x, up * y), routine(x, y)
    assert_allclose(moved(shift + across * z), up * plain(z), rtol=1e-13)
    assert_allclose(moved.integral(shift, shift + across * 4), up * across * plain.integral(0, 4))


@pytest.mark.parametrize("scale", [1e-20, 1, 1e20])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_periodic_tolerance_is_relative(scale, dtype):
    x = np.linspace(0, 2 * np.pi, 9, dtype=dtype)
    y = np.sin(x) * dtype(scale)
    pp = cl.spline(x, y, end="periodic")
    assert y[-1] != 0 and pp(x[-1]) == pytest.approx(0, abs=1e-14 * scale)
    y[-1] = 1e-4 * scale
    with pytest.raises(ValueError, match="equal y at both ends"):
        cl.spline(x, y, end="periodic")


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: cl.spline(X, Y, end="free"), "'not-a-knot', 'natural', 'complete'"),
        (lambda: cl.spline(X, Y, end="complete"), r"needs end_values=\(left, right\)"),
        (lambda: cl.spline(X, Y, end="second", end_values=1), "needs end_values"),
        (lambda: cl.spline(X, Y, end_values=(0, 0)), "takes no end_values"),
        (lambda: cl.spline(X, Y, end="second", end_values=(0, np.nan)), r"end_values\[1\]"),
        (lambda: cl.spline(X, [0, *Y, 0], end="natural"), "carries the end slopes"),
        (lambda: cl.cubic_spline(X, Y, 3, 0, 0), "derivative=1"),
        (lambda: cl.cubic_spline(X, Y, 1, 0), "both mu_l and mu_r"),
        (lambda: cl.cubic_spline(X, Y, mu_l=0, mu_r=0), "derivative=1"),
        (lambda: cl.spline([0, 1e200], [0, 1]), "Rescale x"),
        (lambda: cl.hcubic(1, 0, 0, 1, 0, 0), "xl < xr"),
        (lambda: cl.hcubic(0, 0, np.nan, 1, 0, 0), "^sl is NaN"),
        (lambda: cl.locate(X, 1, guess=3), "from 0 to 2"),
        (lambda: cl.locate(X, [1, 2]), "single number"),
        (lambda: cl.pwl_adapt(abs, 0, 0, 1, 1, 0.1, 0), "hmin.*positive"),
        (lambda: cl.pwl_static(abs, -1, 0, 1, 0.1), "m2.*0 or more"),
        (lambda: cl.pwl_static(abs, 1, 1e16, 1e16 + 4, 1e-3), "distinct points"),
        (lambda: cl.pwl_eval([1], [1], X, 0), "length 1, but length 3"),
        (lambda: cl.mkpp(X, [[1, 2]]), "3 piece"),
        (lambda: cl.mkpp([0, 1, 2], [[1, 2]]), "2 piece"),
        (lambda: cl.mkpp([0, 1], np.ones((1, 2, 2, 2))), "1 piece"),
        (lambda: cl.bspline_basis(X, 11), "^degree.*from 0 to 10"),
        (lambda: cl.ppval([0, 1], 0), "piecewise polynomial first"),
        (lambda: cl.linear(X, Y).derivative(-1), "whole number"),
        (lambda: cl.linear(X, Y).integral(0, np.inf), "^b is inf"),
        (lambda: cl.spline(X, Y)(1.5, 1), r"use pp.derivative\(k\)"),
        (lambda: cl.spline(X, Y, "natural"), "write end='natural'"),
        (lambda: cl.curve(X), "one in each row"),
        (lambda: cl.curve([(0, 0)]), "^points.*at least 2"),
        (lambda: cl.curve([[], []]), "one in each row"),
        (lambda: cl.curve([(0, 0), (1, 1), (1, 1)]), r"points\[1\] and the next"),
        (lambda: cl.sample_path("moon"), "co2"),
    ],
)
def test_errors_name_the_cause_and_the_fix(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_coefficients_that_overflow_are_refused():
    with np.errstate(over="ignore"), pytest.raises(ValueError, match="too large for float64"):
        cl.linear([0, 1e-10], [0, 1e300])


def test_likely_slips_get_a_warning():
    with pytest.warns(UserWarning, match="near 0.3 that differ only by rounding"):
        cl.spline([0, 0.1 + 0.2, 0.3, 1], Y)
    with pytest.warns(UserWarning, match="2 points in 4 dimensions"):
        cl.curve([X, Y])
