import math

import numpy as np
import pytest

import course_lib as cl

CHOOSERS = {
    "static": lambda f, a=0, b=1, delta=0.01: cl.pwl_static(f, 1, a, b, delta),
    "adaptive": lambda f, a=0, b=1, delta=0.01: cl.pwl_adapt(f, a, 0, b, 1, delta, 1e-300),
    "greedy": lambda f, a=0, b=1, delta=0.01: cl.pwl_greedy(f, a, b, delta),
}
every_chooser = pytest.mark.parametrize("choose", CHOOSERS.values(), ids=CHOOSERS)


def true_error(f, x, y):
    z = np.linspace(0, 1, 1_000_001)
    return np.abs(f(z) - np.interp(z, x, y)).max()


def test_humps_at_its_peaks():
    assert cl.humps([0.3, 0.9]) == pytest.approx([100 + 2.5 - 6, 100 / 37 + 25 - 6])


@pytest.mark.parametrize("delta, count", [(1, 17), (0.5, 23), (0.1, 50), (0.05, 71), (0.01, 156)])
def test_greedy_counts_on_humps(delta, count):
    x, y = cl.pwl_greedy(cl.humps, 0, 1, delta)
    assert abs(len(x) - count) <= 3
    assert true_error(cl.humps, x, y) <= delta


@pytest.mark.parametrize("delta", [0.5, 0.1, 0.01, 0.001])
@pytest.mark.parametrize(
    "f",
    [
        lambda x: np.sin(16 * np.pi * x),
        np.sqrt,
        lambda x: np.sqrt(abs(x - 0.3)),
        lambda x: np.exp(-((x - 0.7) ** 2) * 1e6),
    ],
)
def test_greedy_meets_delta_on_hard_functions(f, delta):
    assert true_error(f, *cl.pwl_greedy(f, 0, 1, delta)) <= delta


@pytest.mark.parametrize("delta", [0.1, 0.03])
def test_greedy_finds_a_narrow_cusp_on_a_curved_background(delta):
    def f(x):
        return x**2 + abs(x - 0.3) ** 0.25

    # Samples come near so sharp a tip, but do not reach it.
    assert true_error(f, *cl.pwl_greedy(f, 0, 1, delta)) < 1.1 * delta


@pytest.mark.parametrize("slope", [0, 1e6])
def test_greedy_foresees_its_limit_from_one_survey_of_f(slope, monkeypatch):
    # Whatever the slope, this f needs n pieces for delta = 1 / (4 n**2).
    def f(x):
        calls.append(x)
        return x**2 + slope * x

    calls = []
    monkeypatch.setattr("course_lib.methods.greedy.GREEDY_LIMIT", 50)
    with pytest.raises(ValueError, match="limit of 50"):
        cl.pwl_greedy(f, 0, 1, 1 / (4 * 53**2))
    assert len(calls) == 1
    x, _ = cl.pwl_greedy(f, 0, 1, 1 / (4 * 47.5**2))
    assert len(x) - 1 == 48


def test_greedy_keeps_to_its_limit_when_the_survey_foresees_too_few(monkeypatch):
    monkeypatch.setattr("course_lib.methods.greedy.GREEDY_LIMIT", 10)
    with pytest.raises(ValueError, match="limit of 10"):
        cl.pwl_greedy(np.square, 0, 1, 1 / (4 * 9.5**2))  # 10 pieces have 11 breakpoints


def test_adaptive_evaluates_no_point_twice_and_tests_hmin_first():
    calls = []
    x, _ = cl.pwl_adapt(lambda x: calls.append(x) or x * x, 0, 0, 1, 1, 0.02, 1e-3)
    assert x.tolist() == [0, 0.25, 0.5, 0.75, 1] and len(set(calls)) == len(calls) == 7
    with pytest.warns(UserWarning, match="hmin"):
        cl.pwl_adapt(calls.append, 0, 0, 1, 1, 0.02, hmin=1)
    assert len(calls) == 7


def test_adaptive_keeps_an_interval_whose_error_is_exactly_delta():
    # The chord of x**2 over a step h is h**2 / 4 too high at the midpoint.
    x, _ = cl.pwl_adapt(np.square, 0, 0, 1, 1, 1 / 16, 1e-3)
    assert x.tolist() == [0, 0.5, 1]
    x, _ = cl.pwl_adapt(np.square, 0, 0, 1, 1, np.nextafter(1 / 16, 0), 1e-3)
    assert x.tolist() == [0, 0.25, 0.5, 0.75, 1]


@pytest.mark.parametrize("xl", [1, np.nextafter(1, 2)])  # the midpoint rounds down, then up
def test_adaptive_does_not_halve_between_neighbouring_floats(xl):
    calls, xr = [], np.nextafter(xl, 2)
    with pytest.warns(UserWarning, match="spacing of float64"):
        x, _ = cl.pwl_adapt(calls.append, xl, 0, xr, 1, 0.1, 1e-300)
    assert x.tolist() == [xl, xr] and not calls


def test_adaptive_allows_as_many_breakpoints_as_its_limit_and_no_more(monkeypatch):
    monkeypatch.setattr("course_lib.methods.adaptive.ADAPTIVE_LIMIT", 5)
    assert len(CHOOSERS["adaptive"](np.square, delta=1 / 64)[0]) == 5
    monkeypatch.setattr("course_lib.methods.adaptive.ADAPTIVE_LIMIT", 4)
    with pytest.raises(ValueError, match="limit of 4"):
        CHOOSERS["adaptive"](np.square, delta=1 / 64)


def test_static_refuses_points_that_coincide_at_the_far_end_only():
    # Steps of 1.5 suit float64 below 2**53, where its spacing is 1, but not above, where it is 2.
    with pytest.raises(ValueError, match="distinct points"):
        cl.pwl_static(abs, 8, 2.0**53 - 30, 2.0**53 + 30, 1.5**2)


@pytest.mark.parametrize("method", ["adaptive", "greedy"])
@pytest.mark.parametrize("jump", [0, 1 / 3])
def test_a_jump_ends_with_a_warning(method, jump):
    with pytest.warns(UserWarning, match="jumps") as warned:
        x, _ = CHOOSERS[method](lambda x: 1.0 * (x > jump))
    assert (np.diff(x) > 0).all() and x[-1] == 1 and warned[0].filename == __file__


def test_a_cusp_ends_without_a_warning(recwarn):
    x, _ = CHOOSERS["adaptive"](math.sqrt, delta=1e-6)
    assert x[1] < 1e-10 and not recwarn


@every_chooser
@pytest.mark.parametrize(
    "f", [lambda x: math.sin(math.pi * x / 2), lambda x: x**2 if x > 0 else 0, np.linalg.norm]
)
def test_f_for_scalars_only(choose, f):
    x, y = choose(f)
    np.testing.assert_allclose(y, [f(point) for point in x])


def test_constant_f():
    for x, y in [
        cl.pwl_static(lambda x: 3, 0, 0, 1, 0.1),
        cl.pwl_adapt(lambda x: 3, 0, 3, 1, 3, 0.1, 0.1),
        cl.pwl_greedy(lambda x: 3, 0, 1, 0.1),
    ]:
        assert x.tolist() == [0, 1] and y.tolist() == [3, 3] and y.dtype == float


@every_chooser
@pytest.mark.parametrize(
    "f",
    [
        lambda x: np.where(x == 0.5, np.nan, x),
        lambda x: np.log(abs(x - 0.5)),
        lambda x: 1 / (x - 0.5),
        lambda x: math.log(abs(x - 0.5)),
        lambda x: np.ma.masked_equal(x, 0.5),
    ],
)
def test_a_bad_value_of_f_names_the_point(choose, f):
    with pytest.raises(ValueError, match=r"x = 0\.5"):
        choose(f)


@every_chooser
@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"delta": 0}, "delta.*positive"),
        ({"delta": -1}, "delta.*positive"),
        ({"delta": np.nan}, "delta.*finite"),
        ({"a": 1}, "alpha < beta|xl < xr"),
        ({"a": 2}, "alpha < beta|xl < xr"),
        ({"b": np.inf}, "finite"),
        ({"delta": 1e-300}, "limit of"),
    ],
)
def test_settings_that_make_no_sense(choose, arguments, message):
    with pytest.raises(ValueError, match=message):
        choose(np.exp, **arguments)


@every_chooser
def test_f_must_be_a_function_with_real_values(choose):
    with pytest.raises(TypeError, match="pass the function itself"):
        choose("humps")
    with pytest.raises(TypeError, match="complex"):
        choose(lambda x: x + 1j)
    with pytest.raises(ValueError, match="return one number"):
        choose(lambda x: None)
