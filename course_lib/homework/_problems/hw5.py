"""Homework 5: real data, Bézier curves and B-splines."""

import numpy as np
from numpy.random import Generator

from ... import bezier, bspline_basis, linear
from ..._checks.numbers import Array
from .._problem import LIBRARIES, Inputs, Mistake, Problem, Trial, close, shown
from .tables import across, tables, values


def _with_repeats(rng: Generator) -> list[Inputs]:
    cases = []
    for k, table in enumerate(tables(rng)):
        x = table["x"].repeat(np.resize([2, 1, 3] if k < 5 else [1, 4, 2], len(table["x"])))
        x = x if k < 2 else rng.permutation(x)
        cases.append({"x": x, "y": values(rng, x)})
    return [*cases, tables(rng)[3]]


def _group_fault(t: Trial) -> str | None:
    distinct = sorted(set(t.x.tolist()))
    if t.got.shape != (2, len(distinct)) or not close(t.got[0], distinct):
        return f"Expected two arrays, of which the first is {shown(distinct)}."
    for point, mean in zip(distinct, t.got[1], strict=True):
        if not close(mean, (own := t.y[t.x == point]).mean()):
            return f"At x = {shown(point)} the values are {shown(own)}, and you give {shown(mean)}."
    return None


AVERAGE_REPEATS = Problem("average_repeats", 3, _with_repeats, _group_fault)


def _misses(t: Trial) -> Array:
    inner = range(1, len(t.x) - 1)
    return np.array([linear(np.delete(t.x, i), np.delete(t.y, i), t.x[i]) - t.y[i] for i in inner])


LEAVE_ONE_OUT = Problem(
    "leave_one_out",
    3,
    lambda rng: tables(rng, fewest=3),
    expected=_misses,
    meaning=lambda t: (
        f"There are {len(t.x) - 2} interior point(s). Entry k belongs to point k + 1: the height "
        "there of the line through points k and k + 2, less y[k + 1]."
    ),
    banned=LIBRARIES,
)


def _ordinates(rng: Generator) -> list[Inputs]:
    settings = [(2, 0.5), (3, 0.5), (3, 0.25), (4, 0.5), (4, 0.75), (5, 0.125), (7, 0.625)]
    cases = [{"b": values(rng, np.zeros(n)), "t": t} for n, t in settings]
    return [*cases, {"b": values(rng, np.arange(4)), "t": 0.375}]


def _halves(t: Trial) -> Array:
    """Found by interpolation, which is not the way that is asked for."""
    u = np.linspace(0, 1, len(t.b))
    parts = bezier(t.b)(np.column_stack([t.t * u, t.t + (1 - t.t) * u]))
    return np.linalg.solve(bezier(np.eye(len(u)))(u), parts).T.round(11) + 0.0


def _where_the_halves_run(t: Trial) -> str:
    if t.got.shape != (2, len(t.b)):
        return f"Each half has the same degree as the whole, and so {len(t.b)} ordinates."
    left, right = (" to ".join(map(shown, half[[0, -1]])) for half in t.got)
    due = ", ".join(map(shown, bezier(t.b)([0, t.t, 1])))
    return f"Your halves run from {left} and from {right}. At 0, t and 1 the curve is {due}."


SPLIT_BEZIER = Problem(
    "split_bezier",
    4,
    _ordinates,
    expected=_halves,
    meaning=_where_the_halves_run,
    mistakes=[
        Mistake(
            "right half backwards",
            "Your right half runs backwards, from the curve's end to the cut.",
            lambda t: t.gives([_halves(t)[0], _halves(t)[1, ::-1]]),
        )
    ],
    banned=LIBRARIES,
)


def _with_coefficients(rng: Generator) -> list[Inputs]:
    grids = (table["x"] for table in tables(rng))
    return [{"breaks": x, "c": values(rng, np.resize(x, len(x) + 2))} for x in grids]


def _slope(t: Trial, z: Array) -> Array:
    return bspline_basis(t.breaks).derivative()(z) @ t.c


def _slope_coefficients(t: Trial) -> Array:
    z = np.union1d(t.breaks, (t.breaks[1:] + t.breaks[:-1]) / 2)
    found = np.linalg.lstsq(bspline_basis(t.breaks, 2)(z), _slope(t, z), rcond=None)[0]
    return found.round(11) + 0.0


def _your_slope(t: Trial, z: Array) -> Array:
    return bspline_basis(t.breaks, 2)(z) @ t.got


def _first_wrong_slope(t: Trial) -> str:
    if t.got.shape != (len(t.c) - 1,):
        return f"{len(t.breaks)} breaks carry {len(t.c) - 1} quadratic B-splines."
    z = across(t.breaks)[::10]
    at = z[abs(_your_slope(t, z) - _slope(t, z)).argmax()]
    yours, due = shown(_your_slope(t, at)), shown(_slope(t, at))
    return f"At z = {shown(at)} your coefficients give the slope {yours}, but S has {due}."


BSPLINE_SLOPE = Problem(
    "bspline_slope",
    5,
    _with_coefficients,
    expected=_slope_coefficients,
    meaning=_first_wrong_slope,
    banned=LIBRARIES,
    curves=lambda t: (z := across(t.breaks), _your_slope(t, z), _slope(t, z)),
)


def _with_a_gap(rng: Generator) -> list[Inputs]:
    cases = []
    for table, lam in zip(tables(rng), [1, 1, 4, 0.25, 9, 0.5, 2, 0.1], strict=True):
        breaks = table["x"]
        x = breaks[0] + (breaks[-1] - breaks[0]) * np.array([0, 1, 3, 3, 4, 14, 16]) / 16
        cases.append({"x": x, "y": values(rng, x), "breaks": breaks, "lam": float(lam)})
    return cases


def _cost(t: Trial, c: Array) -> float:
    return float(((linear(t.breaks, c, t.x) - t.y) ** 2).sum() + t.lam * (np.diff(c) ** 2).sum())


def _not_least(t: Trial) -> str | None:
    """The sum is a parabola in each c[j], so three values of it show where that is lowest."""
    if t.got.shape != t.breaks.shape:
        return f"Expected {len(t.breaks)} numbers, one for each break."
    here = _cost(t, t.got)
    for j, nudge in enumerate(np.eye(len(t.got))):
        up, down = _cost(t, t.got + nudge), _cost(t, t.got - nudge)
        step = (down - up) / (2 * (up + down - 2 * here) or 1)
        if abs(step) > 1e-6 or here > t.y @ t.y:  # the second is the sum for c = 0
            better = min(_cost(t, t.got + step * nudge), here)
            fault = f"Your c gives the sum {shown(here)}, which is not the least"
            if better < here:
                fault += f": adding {shown(step)} to c[{j}] gives {shown(better)}"
            return f"{fault}."
    return None


SMOOTH_HATS = Problem(
    "smooth_hats",
    5,
    _with_a_gap,
    _not_least,
    meaning=lambda t: (
        "The sum is least when its derivative by every c[j] is 0. Write it as |A c - r|² for one "
        "tall matrix A, and check that each row, squared, gives one of its terms."
    ),
)

PROBLEMS = [AVERAGE_REPEATS, LEAVE_ONE_OUT, SPLIT_BEZIER, BSPLINE_SLOPE, SMOOTH_HATS]
