"""Homework 4: cubic splines."""

import numpy as np
from numpy.random import Generator

from course_lib import hermite, mkpp, spline
from course_lib._arrays import Array
from course_lib.methods.tridiagonal import eliminate

from .._problem import LIBRARIES, Inputs, Mistake, Problem, Trial, close, shown
from .hw3 import from_slopes, with_slopes
from .tables import Cases, across, fixed_generator, on_tables, values


def _slopes(t: Trial, end: str = "natural", end_values: object = None) -> Array:
    return spline(t.x, t.y, end=end, end_values=end_values).derivative()(t.x)


def _solved(t: Trial) -> Array:
    """The solution of the student's system, which arrives as an augmented matrix."""
    return np.linalg.solve(t.got[:, :-1], t.got[:, -1])


def _wrong_rows(t: Trial, slopes: Array) -> list[int]:
    matrix, rhs = t.got[:, :-1], t.got[:, -1]
    residuals = abs(matrix @ slopes - rhs)
    return np.flatnonzero(residuals > 1e-8 * abs(t.got).sum(axis=1)).tolist()


def _system_fault(t: Trial) -> str | None:
    n = len(t.x)
    if t.got.shape != (n, n + 1):
        return f"Expected a {n} by {n} matrix and a vector of length {n}."
    matrix = t.got[:, :-1]
    if np.triu(matrix, 2).any() or np.tril(matrix, -2).any():
        return "The matrix should be tridiagonal."
    if rows := _wrong_rows(t, _slopes(t)):
        return f"The natural spline's slopes {shown(_slopes(t))} do not satisfy row(s) {rows}."
    return None if np.linalg.matrix_rank(matrix) == n else "The matrix is singular."


def broken_conditions(t: Trial, s: Array, left: tuple[int, float], right: tuple[int, float]) -> str:
    """What the curve with slopes s fails to do. Each end is (which derivative, its value)."""
    if s.shape != t.x.shape:
        return (
            f"There are {len(t.x)} knots, each with a slope. Your result has the shape {s.shape}."
        )
    curve, faults = hermite(t.x, t.y, s), []
    for (k, due), z in zip((left, right), t.x[[0, -1]], strict=True):
        if not close(has := curve.derivative(k)(z), due):
            name = "S'" if k == 1 else "S''"
            faults.append(f"{name}({shown(z)}) is {shown(has)}, not {shown(due)}")
    second = curve.derivative(2)
    jumps = abs(second(t.x[1:-1]) - second(np.nextafter(t.x[1:-1], -np.inf))) > 1e-7
    if jumps.any():
        faults.append(f"S'' jumps at x = {shown(t.x[1:-1][jumps])[1:-1]}")
    return f"On the curve with your slopes, {'; '.join(faults)}."


def _system_meaning(t: Trial) -> str:
    n = len(t.x)
    if t.got.shape != (n, n + 1):
        return f"Return the matrix and then the vector, with a row for each of the {n} knots."
    if empty := np.flatnonzero(~t.got[:, :-1].any(axis=1)).tolist():
        return f"Row {empty[0]} of your matrix is all zeros."
    if np.linalg.matrix_rank(t.got[:, :-1]) < n:
        return "Some row of your matrix only repeats what the others say."
    return broken_conditions(t, _solved(t), (2, 0), (2, 0))


def _second_derivatives(t: Trial) -> Array:
    return spline(t.x, t.y, end="natural").derivative(2)(t.x)


NATURAL_SYSTEM = Problem(
    "natural_system",
    4,
    on_tables(),
    _system_fault,
    meaning=_system_meaning,
    mistakes=[
        Mistake(
            "second-derivative system",
            "This is the system of most textbooks, whose unknowns are the second derivatives or "
            "their halves (section 4.5). The problem asks for the system for the slopes.",
            lambda t: any(close(k * _solved(t), _second_derivatives(t)) for k in (1, 2)),
        ),
        Mistake(
            "flat ends",
            "Your end rows make the slope zero. Natural means that the second derivative is zero.",
            lambda t: close(_solved(t), _slopes(t, "complete", (0, 0))),
        ),
    ],
    banned=LIBRARIES,
    curves=lambda t: (
        across(t.x),
        hermite(t.x, t.y, _solved(t))(across(t.x)),
        spline(t.x, t.y, across(t.x), end="natural"),
    ),
)


LONG = 400  # rows: a whole matrix of this size takes 1.3 MB, and three diagonals 10 kB


def _systems(rng: Generator) -> list[Inputs]:
    cases: list[Inputs] = []
    for n, kind in [(2, float), (3, float), (3, int), (6, float), (40, float), (LONG, float)]:
        lower, upper, rhs = (rng.integers(low, low + 3, n) for low in (1, 4, 1))
        diagonal = rng.integers(11, 20, n)
        system = {"lower": lower, "diagonal": diagonal, "upper": upper, "rhs": rhs}
        cases.append({name: entries.astype(kind) for name, entries in system.items()})
    for n, sign in [(2, -1), (4, 1), (5, -1)]:  # fractions of both signs, and a large solution
        lower, upper, rhs = (values(fixed_generator(), np.zeros(3 * n)) + 0.25).reshape(3, n)
        diagonal = sign * (abs(lower) + abs(upper) + 0.75)
        cases.append({"lower": lower, "diagonal": diagonal, "upper": upper, "rhs": 33 * rhs})
    cases.append(cases[-1] | {"rhs": np.array([0.0, 0.0, 0.0, 1.0, 0.0])})
    return sorted(cases, key=lambda case: len(case["rhs"]))


def _solution(t: Trial) -> Array:
    return eliminate(t.lower, t.diagonal, t.upper, t.rhs)


def _down_or_up(t: Trial) -> str:
    if t.got.shape != t.rhs.shape:
        return f"There are {len(t.rhs)} unknowns, and your result has the shape {t.got.shape}."
    if close(t.got[-1], _solution(t)[-1]):
        return "The last unknown is right, and some before it are not."
    return "Even the last unknown is wrong, so something goes wrong before the way back up."


SOLVE_TRIDIAGONAL = Problem(
    "solve_tridiagonal",
    4,
    _systems,
    expected=_solution,
    meaning=_down_or_up,
    most_bytes=lambda inputs: 4 * LONG**2 if len(inputs["rhs"]) == LONG else None,
    banned=(*LIBRARIES, *(f"numpy.linalg.{name}" for name in ("solve", "inv", "pinv", "lstsq"))),
)


def _piece_means(t: Trial, nodes: list[float], power: int = 2) -> Array:
    """The mean of a power of q'' over these fractions of the way across each piece."""
    rate, left = hermite(t.x, t.y, t.s).derivative(2).coefs.T
    return np.mean([(left + rate * np.diff(t.x) * node) ** power for node in nodes], axis=0)


_GAUSS = [0.5 - 12**-0.5, 0.5 + 12**-0.5]  # exact for cubics


def _second_derivative_lines(t: Trial) -> str:
    ends = [_piece_means(t, [node], power=1)[0] for node in (0.0, 1.0)]
    return (
        f"On the first piece, q'' is the straight line from {shown(ends[0])} to {shown(ends[1])}, "
        f"over a step of {shown(t.x[1] - t.x[0])}. Print yours, and then check the integral."
    )


def _between_the_knots(t: Trial) -> float:
    total = 0.0
    for i, coefs in enumerate(hermite(t.x, t.y, t.s).derivative(2).coefs):
        antiderivative = np.polyint(np.polymul(coefs, coefs))
        total += np.diff(np.polyval(antiderivative, t.x[i : i + 2])).item()
    return total


def _simpson_across_the_jumps(t: Trial) -> float:
    second = hermite(t.x, t.y, t.s).derivative(2)
    squares = second([t.x[:-1], (t.x[:-1] + t.x[1:]) / 2, t.x[1:]]) ** 2
    return float(np.average(squares, axis=0, weights=[1, 4, 1]) @ np.diff(t.x))


def _with_slopes_and_plain_curves(rng: Generator) -> list[Inputs]:
    """A line does not bend, and a parabola bends alike everywhere."""
    x = np.array([1.0, 2.0, 3.0])
    line = {"x": x, "y": 2 * x, "s": np.full(3, 2.0)}
    parabola = {"x": x, "y": x**2 / 4, "s": x / 2}
    return [*on_tables(with_slopes)(rng), line, parabola]


BENDING_ENERGY = Problem(
    "bending_energy",
    3,
    _with_slopes_and_plain_curves,
    expected=lambda t: _piece_means(t, _GAUSS) @ np.diff(t.x),
    meaning=_second_derivative_lines,
    mistakes=[
        Mistake(
            "not squared",
            "You integrate q'' itself, which gives only the change in slope. The energy "
            "is the integral of its square.",
            lambda t: t.gives(t.s[-1] - t.s[0]),
        ),
        Mistake(
            "trapezoid on a parabola",
            "You use the trapezoidal or the midpoint rule. But q'' is a line on each piece, so its "
            "square is a parabola, for which they are not exact.",
            lambda t: any(
                t.gives(_piece_means(t, at) @ np.diff(t.x)) for at in ([0.0, 1.0], [0.5])
            ),
        ),
        Mistake(
            "across the jump",
            "At the right end of a piece you take q'' from the next piece. It jumps at the knots, "
            "and a piecewise polynomial gives the value on the right of a jump.",
            lambda t: t.gives(_simpson_across_the_jumps(t)),
        ),
        Mistake(
            "limits in z",
            "Your polynomial is in z - x[i], but you integrate it from x[i] to x[i+1]. Its own "
            "variable runs from 0 to the length of the piece.",
            lambda t: t.gives(_between_the_knots(t)),
        ),
        Mistake(
            "not exact",
            "For every input your result is within 5% of the right one, but not exact. Integrate "
            "each piece by a formula.",
            lambda t: np.isclose(t.got, _piece_means(t, _GAUSS) @ np.diff(t.x), 0.05, 1e-9),
        ),
    ],
)


def _with_end_values(*names: str) -> Cases:
    def build(rng: Generator, tables: list[Inputs]) -> list[Inputs]:
        cases = []
        for table in tables:
            numbers = values(rng, np.ones(len(names))) + 0.25
            cases.append(table | dict(zip(names, numbers.tolist(), strict=True)))
        return cases

    return on_tables(build)


def _quadratic(t: Trial) -> Array:
    # A Hermite cubic is a parabola when the average of its end slopes is the chord's.
    n = len(t.x)
    averages = np.vstack([np.eye(1, n), (np.eye(n - 1, n) + np.eye(n - 1, n, 1)) / 2])
    s = np.linalg.solve(averages, np.append(t.s0, np.diff(t.y) / np.diff(t.x)))
    return hermite(t.x, t.y, s).coefs[:, 1:]


def _quadratic_meaning(t: Trial) -> str:
    h = np.diff(t.x)
    if t.got.shape != (len(h), 3):
        return f"There are {len(h)} piece(s), and each needs a row of three coefficients."
    c, b, a = t.got.T
    due_slopes = np.append(t.s0, (b + 2 * h * c)[:-1])
    for i, z in enumerate(t.x[:-1]):
        if not close(a[i], t.y[i]):
            return f"Your piece {i} starts at the height {shown(a[i])}, not {shown(t.y[i])}."
        if not close(b[i], due_slopes[i]):
            what = f"jumps at x = {shown(z)}" if i else "at x[0] is not s0"
            return f"Your curve's slope {what}: it is {shown(b[i])}, not {shown(due_slopes[i])}."
        if not close(end := a[i] + h[i] * (b[i] + h[i] * c[i]), t.y[i + 1]):
            return (
                f"Your piece {i} starts rightly, but ends at {shown(end)}, not {shown(t.y[i + 1])}."
            )
    return ""


def _is_in_powers_of_z(t: Trial) -> bool:
    z = t.x[:-1] + np.diff(t.x) * np.array([[0.25], [0.5], [0.75]])
    return close(np.polyval(t.got.T, z), mkpp(t.x, _quadratic(t))(z))


QUADRATIC_SPLINE = Problem(
    "quadratic_spline",
    4,
    _with_end_values("s0"),
    expected=_quadratic,
    meaning=_quadratic_meaning,
    mistakes=[
        Mistake(
            "powers of z",
            "Those are the right parabolas, in powers of z. In the pp-form, row i has powers of "
            "z - x[i].",
            _is_in_powers_of_z,
        )
    ],
    parts=("the first column", "the middle column", "the last column"),
    curves=lambda t: (z := across(t.x), mkpp(t.x, t.got)(z), mkpp(t.x, _quadratic(t))(z)),
)


def _mixed(t: Trial, slope: float, second: float) -> Array:
    """S'' at the right end is linear in the slope there, so two complete splines are enough."""
    low, high = (spline(t.x, t.y, end="complete", end_values=(slope, mu)) for mu in (0, 1))
    at_0, at_1 = (pp.derivative(2)(t.x[-1]) for pp in (low, high))
    return _slopes(t, "complete", (slope, (second - at_0) / (at_1 - at_0)))


def _has_natural_interior(t: Trial) -> bool:
    """Whether the first slope is right, but the interior ones are for a natural left end."""
    others = [_slopes(t), _slopes(t, "second", (0, t.second_right))]
    is_natural = any(close(t.got[1:-1], slopes[1:-1]) for slopes in others)
    return is_natural and close(t.got[0], t.slope_left)


def _mixed_slopes(t: Trial) -> Array:
    return _mixed(t, t.slope_left, t.second_right)


MIXED_SLOPES = Problem(
    "mixed_slopes",
    5,
    _with_end_values("slope_left", "second_right"),
    expected=_mixed_slopes,
    meaning=lambda t: broken_conditions(t, t.got, (1, t.slope_left), (2, t.second_right)),
    mistakes=[
        Mistake(
            "second derivative as slope",
            "You prescribe the slope at the right end. second_right is a second derivative.",
            lambda t: t.gives(_slopes(t, "complete", (t.slope_left, t.second_right))),
        ),
        Mistake(
            "ends put in afterwards",
            "Your interior slopes belong to a spline with a natural end. An end condition changes "
            "all the slopes, so it must be in the system before that is solved.",
            lambda t: t.got.shape == t.x.shape and _has_natural_interior(t),
        ),
    ],
    banned=LIBRARIES,
    curves=lambda t: from_slopes(t, _mixed_slopes(t)),
)

PROBLEMS = [NATURAL_SYSTEM, SOLVE_TRIDIAGONAL, BENDING_ENERGY, QUADRATIC_SPLINE, MIXED_SLOPES]
