"""Homework 1: piecewise linear interpolation."""

from fractions import Fraction

import numpy as np
from numpy.random import Generator

from course_lib import linear, locate, pwl
from course_lib._arrays import Array
from course_lib._fast.evaluate import locate_all

from .._problem import LIBRARIES, Inputs, Mistake, Problem, Trial, close, shown
from .tables import in_order, on_tables, with_queries, wrong_value


def _slopes(t: Trial) -> Array:
    return pwl(t.x, t.y)[1]


def _where_it_arrives(t: Trial) -> str:
    if t.got.shape != (len(t.x) - 1,):
        return (
            f"{len(t.x)} points make {len(t.x) - 1} interval(s). Each interval has one slope, its "
            "rise over its length; the points themselves have none."
        )
    i = (abs(t.got - _slopes(t)) > 1e-8).argmax()
    reached = t.y[i] + t.got[i] * (t.x[i + 1] - t.x[i])
    return (
        f"With your slope, piece {i} arrives at the height {shown(reached)}, not "
        f"{shown(t.y[i + 1])}. It rises by {shown(t.y[i + 1] - t.y[i])} over a length of "
        f"{shown(t.x[i + 1] - t.x[i])}: print the top and the bottom of your fraction."
    )


CHORD_SLOPES = Problem(
    "chord_slopes",
    3,
    on_tables(),
    expected=_slopes,
    meaning=_where_it_arrives,
    mistakes=[
        Mistake(
            "no division",
            "Those are the rises. A slope also depends on how long the interval is.",
            lambda t: t.gives(np.diff(t.y)),
        ),
        Mistake(
            "slopes at the points",
            "np.gradient estimates a slope at each point, from both its neighbours. A piece's "
            "slope comes from its own two ends alone.",
            lambda t: close(t.got[: len(t.x) - 1], np.gradient(t.y, t.x)[:-1]),
        ),
    ],
    banned=LIBRARIES,
)


def _searches(rng: Generator, tables: list[Inputs]) -> list[Inputs]:
    cases = []
    for x in (table["x"] for table in tables):
        i = rng.integers(len(x) - 1)
        near_ends = [x[j] + (x[j + 1] - x[j]) * t for j in (i, len(x) - 2) for t in (0.125, 0.875)]
        cases += [{"x": x, "z": float(z)} for z in (*near_ends, *x[:3], x[-2], x[-1])]
    return cases


def _searches_and_a_sweep(rng: Generator) -> list[Inputs]:
    """A slip in a bisection may show in only a few intervals of a long table."""
    x = np.arange(-6, 7) ** 3 / 4
    return on_tables(_searches)(rng) + [{"x": x, "z": float(z)} for z in x[:-1] + 0.125]


def _count(t: Trial) -> int:
    return t.n if "n" in t.inputs else len(t.x)


def _break(t: Trial, i: int) -> float:
    return t.x[i] if "x" in t.inputs else t.alpha + (t.beta - t.alpha) * i / (t.n - 1)


def _named_interval(t: Trial, right: int) -> str:
    """Where z is, and which interval the student's number stands for."""
    if t.got.ndim:
        return f"Return one whole number, and not an array: yours has the shape {t.got.shape}."
    start, end = _break(t, right), _break(t, right + 1)
    if t.z == end:
        where = "is the last breakpoint, which belongs to the last interval"
    elif t.z == start:
        where = f"is exactly breakpoint {right}, and belongs to the interval that starts there"
    else:
        where = f"lies strictly inside interval {right}, from {shown(start)} to {shown(end)}"
    if t.got % 1 or not 0 <= t.got <= _count(t) - 2:
        yours = f"is no interval, since those are numbered 0 to {_count(t) - 2}"
    else:
        yours = f"starts at {shown(_break(t, int(t.got)))}"
    return f"This z {where}. Your {shown(t.got)} {yours}."


def _is_nearest(t: Trial) -> bool:
    nearest = abs(t.x - t.z).argmin()
    return t.gives(nearest) or t.gives(min(nearest, len(t.x) - 2))


FIND_INTERVAL = Problem(
    "find_interval",
    3,
    _searches_and_a_sweep,
    expected=lambda t: locate(t.x, t.z),
    meaning=lambda t: _named_interval(t, locate(t.x, t.z)),
    mistakes=[
        Mistake(
            "nearest breakpoint",
            "You find the breakpoint that is nearest to z. The interval is named by the one on "
            "the left of z, even if the one on the right is nearer.",
            _is_nearest,
        )
    ],
    banned=LIBRARIES,
)


def _line_of_the_first_piece(t: Trial) -> str:
    """Three values inside a piece show which line was meant, if it is one."""
    inside = (t.x[0] < t.z) & (t.z < t.x[1])
    if t.got.shape == t.z.shape and inside.sum() > 2:
        line = np.polynomial.Polynomial.fit(t.z[inside], t.got[inside], 1)
        ends = line(t.x[:2].astype(float)).round(9)
        if close(line(t.z[inside]), t.got[inside]) and not close(ends, t.y[:2]):
            return (
                f"On the first piece your values lie on a line from {shown(ends[0])} at x[0] to "
                f"{shown(ends[1])} at x[1]. It should go from {shown(t.y[0])} to {shown(t.y[1])}. "
                "Put z = x[i], and then z = x[i+1], into your formula."
            )
    return wrong_value(t, linear(t.x, t.y)(t.z))


EVAL_LINEAR = Problem(
    "eval_linear",
    4,
    on_tables(with_queries),
    expected=lambda t: linear(t.x, t.y)(t.z),
    meaning=_line_of_the_first_piece,
    mistakes=[
        Mistake(
            "b times z",
            "Your pieces have the right slopes but the wrong heights. The slope multiplies the "
            "distance from the piece's left end, not z itself.",
            lambda t: t.gives(
                linear(t.x, t.y)(t.z) + (_slopes(t) * t.x[:-1])[locate_all(t.x, t.z)]
            ),
        ),
    ],
    banned=LIBRARIES,
    curves=lambda t: in_order(t, linear(t.x, t.y)),
)

# Too many to store, and yet within NumPy's default integer, which has 32 bits in a browser.
MOST_PIECES = 2**46 if np.dtype(int).itemsize == 8 else 2**30


def _even_searches(rng: Generator) -> list[Inputs]:
    """Steps are powers of 2, so that every right method gives the same answer despite rounding."""
    grids = []  # the number of pieces, alpha, the length, and an interval to look in
    for pieces, start in [(2, 0), (4, 0), (4, 1), (8, -1), (64, 1), (MOST_PIECES, 0)]:
        alpha, length = float(start * rng.integers(1, 9)), 2.0 ** int(rng.integers(-1, 5))
        grids.append((pieces, alpha, length, int(rng.integers(pieces // 2, pieces))))
    grids += [(2, 0.0, 32.0, 1), (3, -5.25, 0.375, 1), (4, 0.75, 0.5, 2), (16, -4.0, 4.0, 11)]
    cases = []
    for pieces, alpha, length, i in sorted(grids):
        for place in (0.25, i + 0.25, i + 0.75, i, 0, pieces):
            z = alpha + length * place / pieces
            cases.append({"alpha": alpha, "beta": alpha + length, "n": pieces + 1, "z": z})
    return cases


def _even_interval(t: Trial) -> int:
    return min(Fraction(t.z - t.alpha) * (t.n - 1) // Fraction(t.beta - t.alpha), t.n - 2)


def _is_for_n_steps(t: Trial) -> bool:
    """With or without a cap at the end, and give or take rounding on a step."""
    place = (t.z - t.alpha) / (t.beta - t.alpha) * t.n
    return bool(min(place - 1.01, t.n - 2) <= t.got <= place + 0.01)


LOCATE_EVEN = Problem(
    "locate_even",
    4,
    _even_searches,
    lambda t: (
        None if np.array_equal(t.got, _even_interval(t)) else f"Expected {_even_interval(t)}."
    ),
    expected=_even_interval,
    meaning=lambda t: _named_interval(t, _even_interval(t)),
    mistakes=[
        Mistake(
            "n steps",
            "You cut the range into n steps. But n is the number of breakpoints, and they make "
            "n - 1 steps.",
            _is_for_n_steps,
        )
    ],
    banned=LIBRARIES,
)


def _levels(rng: Generator, tables: list[Inputs]) -> list[Inputs]:
    cases = []
    for table in tables:
        y = table["y"]
        levels = [(3 * y[0] + y[1]) / 4, np.median(y) + 0.125, y[1], y[0], y[-1], y.max() + 1]
        cases += [table | {"level": float(level)} for level in levels]
    return cases


def _levels_and_peaks(rng: Generator) -> list[Inputs]:
    cases = on_tables(_levels)(rng)
    zigzag = {"x": np.array([0.0, 1, 3, 4, 6]), "y": np.array([1.0, 3, 4, 0, 5])}
    cases += [zigzag | {"level": level} for level in (0.0, 2.0, 3.0)]  # touches, crosses, both
    # Peaks at the level, with slopes that rounding spoils in one direction or the other.
    for height in (9.0, 17.0):
        cases.append({"x": np.array([0.0, 7, 8]), "y": np.array([0, height, 0]), "level": height})
    return cases


def _crossing_count(t: Trial) -> int:
    side = np.sign(t.y - t.level)
    return int((side == 0).sum() + (abs(np.diff(side)) == 2).sum())


def _on_level(t: Trial) -> bool:
    inside = ((t.x[0] - 1e-9 <= t.got) & (t.got <= t.x[-1] + 1e-9)).all()
    return bool(inside and np.allclose(linear(t.x, t.y)(t.got), t.level, rtol=0, atol=1e-8))


def _are_the_crossings(t: Trial) -> str | None:
    if t.got.ndim != 1:
        return "Expected a list or an array, even for one crossing or none."
    if not _on_level(t):
        return f"L there is {shown(linear(t.x, t.y)(t.got, extrapolate=False))}."
    if (np.diff(t.got) < 1e-9).any():
        return "The points should increase, with none repeated."
    if len(t.got) != _crossing_count(t):
        return f"L takes that level at {_crossing_count(t)} point(s)."
    return None


def _about_the_crossings(t: Trial) -> str | None:
    if t.got.ndim != 1:
        return "Your result is no list. There can be any number of crossings."
    for z, height in zip(t.got, linear(t.x, t.y)(t.got, extrapolate=False), strict=True):
        if not close(height, t.level):
            if z in t.x:
                return (
                    f"Your point {shown(z)} is a breakpoint, where L is {shown(height)}. A "
                    "crossing between two breakpoints has to be solved for, on that piece's line."
                )
            where = "lies outside the data" if np.isnan(height) else f"has L = {shown(height)}"
            return f"Your point {shown(z)} {where}, so it is no crossing."
    if (np.diff(np.sort(t.got)) < 1e-9).any():
        return (
            "All your points are crossings, but one of them is there twice, give or take rounding."
        )
    if (np.diff(t.got) < 0).any():
        return "All your points are crossings, but they are not in increasing order."
    for i, z in enumerate(t.x):
        if t.y[i] == t.level and not np.isclose(t.got, z).any():
            return f"You miss the crossing exactly at the breakpoint x[{i}]."
        passes = i and (t.y[i - 1] - t.level) * (t.y[i] - t.level) < 0
        if passes and not ((t.x[i - 1] < t.got) & (t.got < z)).any():
            way = "rises" if t.y[i] > t.level else "falls"
            return f"You miss the crossing in interval {i - 1}, where L {way} through the level."
    return None


CROSSINGS = Problem(
    "crossings",
    6,
    _levels_and_peaks,
    _are_the_crossings,
    meaning=_about_the_crossings,
    banned=LIBRARIES,
)

PROBLEMS = [CHORD_SLOPES, FIND_INTERVAL, EVAL_LINEAR, LOCATE_EVEN, CROSSINGS]
