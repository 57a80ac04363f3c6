"""Explorers for chapter 4."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from course_lib import PiecewisePolynomial, hermite, spline
from course_lib._arrays import Array
from course_lib._checks.functions import Function
from course_lib.methods.spline import spline_system as diagonals

from ...drawing.scene import (
    BOUND,
    CURSOR,
    FAINT,
    INK,
    Axis,
    Line,
    Note,
    Panel,
    Scene,
    Style,
    segments,
    short,
)
from .._common.colours import HIGHLIGHT, METHOD
from .._common.convergence import DOUBLINGS, error_and_order, largest_errors, steps
from .._common.errors import profile
from .._common.marks import across_pieces, by_piece, data_dots, derivative_panel
from .._common.subjects import Interval, Subject, Subjects
from .._engine.controls import amount, choice, count, rungs, switch
from .._engine.explorer import Explorer

ENDS = ("not-a-knot", "natural", "complete", "second", "periodic")
DERIVATIVE_GIVEN = {"complete": 1, "second": 2}  # which derivative the end values are
WRONG_SLOPES = "complete, slopes off by 1"
SUBSCRIPTS = "₀₁₂₃₄₅₆"
MOST_UNKNOWNS = len(SUBSCRIPTS)
EQUAL_ENDS = 1e-13  # relative to the height of the graph; sin(2π) is not exactly sin(0)


def _true_end_values(subject: Subject, end: str) -> Array | None:
    """μL and μR as f has them, or None if this end condition takes none."""
    if end not in DERIVATIVE_GIVEN:
        return None
    return subject.derivative(DERIVATIVE_GIVEN[end], subject.even(2))


def _spline_of(subject: Subject, x: Array, end: str, mu: Any) -> PiecewisePolynomial:
    y = subject(x)
    if end == "periodic":
        if abs(y[-1] - y[0]) > EQUAL_ENDS * subject.size:
            raise ValueError(
                f"A periodic spline needs equal values at both ends, but {subject.name} has "
                f"{y[0]:.4g} and {y[-1]:.4g}. Choose another end condition or function."
            )
        y[-1] = y[0]
    return spline(x, y, end=end, end_values=mu)


def end_conditions(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """S, three derivatives and the error.

    Controls: function, end, n, exact, mu_l, mu_r.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, ("cosine", "exp", "atan", "sine", "Runge", "humps"))

    def draw(function: str, end: str, n: int, exact: bool, mu_l: float, mu_r: float) -> Scene:
        subject, style = subjects[function], METHOD[end]
        x, mu = subject.even(n), _true_end_values(subject, end)
        if mu is not None and not exact:
            mu = np.array([mu_l, mu_r])
        s = _spline_of(subject, x, end, mu)
        found = profile(subject, x, s)
        panels = [derivative_panel(subject, s, k, style, "S") for k in range(4)]
        panels.append(Panel(subject.x_axis, subject.error_axis(9, 10), [found.error_curve(style)]))
        given = ""
        if mu is not None:
            left, right = mu.round(9)  # so that a true value of 0 is not shown as 1e-16
            given = f" (μL = {short(left)}, μR = {short(right)})"
        title = f"{function}, n = {n}, {end}{given}: largest error {found.text}"
        return Scene(title, panels, "ABE;CDE")

    def unused(values: dict[str, Any]) -> list[str]:
        if values["end"] not in DERIVATIVE_GIVEN:
            return ["exact", "mu_l", "mu_r"]
        return ["mu_l", "mu_r"] if values["exact"] else []

    controls = subjects.control() | {
        "end": choice("end", ENDS),
        "n": count("n", 2, 33, 7),
        "exact": switch("take μ from f", False),
        "mu_l": amount("μL", -2, 2, 0),
        "mu_r": amount("μR", -2, 2, 0),
    }
    alt = "A cubic spline and its first three derivatives over those of f, and the error."
    return Explorer(draw, controls, start, alt, unused)


def _system(x: Array, end: str) -> tuple[Array, list[str]]:
    """The matrix for the slopes, and each row's right-hand side in terms of the chord slopes."""
    h = np.diff(x)
    # Natural ends are second derivatives of 0. Periodic ends start from complete ones' bare rows.
    kind = {"natural": "second", "periodic": "complete"}.get(end, end)
    # With the identity in place of the chord slopes, column j of the right-hand side is the
    # weight of m[j].
    lower, diagonal, upper, weights = diagonals(h[:, None], np.eye(len(h)), kind, 0, 0)
    matrix = np.diag(lower[1:], -1) + np.diag(diagonal) + np.diag(upper[:-1], 1)
    if end == "periodic":
        # The first row is an interior row that wraps round.
        matrix[0, [-2, 0, 1]] = h[0], 2 * (h[0] + h[-1]), h[-1]
        weights[0, [0, -1]] = 3 * h[-1], 3 * h[0]
        # The last says that the end slopes are equal.
        matrix[-1, 0] = -1
    sides = [_sum_of_chord_slopes(row) for row in weights]
    if end == "complete":
        sides[0], sides[-1] = "μL", "μR"
    elif end == "second":
        sides[0] += f" − {short(h[0] / 2)} μL"
        sides[-1] += f" + {short(h[-1] / 2)} μR"
    return matrix, sides


def _sum_of_chord_slopes(weights: Array) -> str:
    """Such as "3 m₀ + 6 m₁"."""
    terms = [f"{short(weight)} m{SUBSCRIPTS[j]}" for j, weight in enumerate(weights) if weight]
    return " + ".join(terms) if terms else "0"


def spline_system(**start: Any) -> Explorer:
    """The equations for the slopes.

    Controls: end, n, uneven.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """

    def draw(end: str, n: int, uneven: bool) -> Scene:
        h = [1, 2, 1, 3, 2, 1][: n - 1] if uneven else [1] * (n - 1)
        matrix, sides = _system(np.cumsum([0.0, *h]), end)
        ends = [0, n - 1]
        end_rows = Line(*segments(-9, ends, 9, ends), HIGHLIGHT)  # wider than either panel
        key = Line([], [], HIGHLIGHT.wide(13.5), "rows set by the end condition")
        entries = [Note(j, i, short(entry)) for (i, j), entry in np.ndenumerate(matrix) if entry]
        right = [Note(0.05, i, f"=  {side}", "left") for i, side in enumerate(sides)]
        unknowns = tuple((j, f"s{SUBSCRIPTS[j]}") for j in range(MOST_UNKNOWNS))
        row_numbers = tuple((i, str(i)) for i in range(MOST_UNKNOWNS))
        columns = Axis("coefficient of", (-0.6, 6.6), ticks=unknowns)
        rows = Axis("row", (6.6, -0.6), ticks=row_numbers)
        panels = [
            Panel(columns, rows, [end_rows, *entries]),
            Panel(Axis("right-hand side", (0, 1), ticks=()), rows, [end_rows, key, *right]),
        ]
        return Scene(f"{end}, n = {n}, steps h = {', '.join(map(str, h))}", panels)

    controls = {
        "end": choice("end", ENDS),
        "n": count("n", 4, MOST_UNKNOWNS, MOST_UNKNOWNS),
        "uneven": switch("uneven steps", False),
    }
    alt = "The matrix and right-hand side of the spline equations, with the end rows marked."
    return Explorer(draw, controls, start, alt)


def spline_convergence(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """Each end condition's error against h, and where it sits.

    Controls: function, end, n.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, ("exp", "cosine", "sine", "humps", "Runge"))

    def build(end: str, subject: Subject, x: Array) -> PiecewisePolynomial:
        if end == WRONG_SLOPES:
            return _spline_of(subject, x, "complete", subject.derivative(1, x[[0, -1]]) + 1)
        return _spline_of(subject, x, end, _true_end_values(subject, end))

    @cache
    def measured(function: str, end: str) -> Array:
        return largest_errors(subjects[function], partial(build, end))

    def draw(function: str, end: str, n: int) -> Scene:
        subject = subjects[function]
        style = METHOD["complete" if end == WRONG_SLOPES else end]
        x = subject.even(n)
        errors = measured(function, end)
        i = DOUBLINGS.index(n)
        h, h_axis = steps(subject)
        axis = subject.error_axis(14, 10)
        marks: list[Line | Note] = []
        for order, name in ((1, "h"), (2, "h²"), (4, "h⁴")):
            guide = subject.size * 0.3 * (h / h[0]) ** order
            marks += [Line(h, guide, FAINT, "slopes 1, 2, 4"), Note(h[-1] / 1.45, guide[-1], name)]
        marks += [
            Line(h, errors, replace(style, marker="o")),
            Line([h[i]], [errors[i]], CURSOR, "this n"),
        ]
        where = [profile(subject, x, build(end, subject, x)).piece_errors(Style(style.color))]
        return Scene(
            f"{function}, {end}, n = {n}: {error_and_order(subject, errors, n)}",
            [
                Panel(h_axis, axis, marks, "largest error"),
                Panel(subject.x_axis, axis, where, "largest error of each piece"),
            ],
        )

    controls = {"end": choice("end", [*ENDS, WRONG_SLOPES]), "n": rungs("n", DOUBLINGS[1:], 65)}
    alt = "A spline's largest error against the step on log-log axes, and the error along x."
    return Explorer(draw, subjects.control() | controls, start, alt)


def influence(**start: Any) -> Explorer:
    """How far a change in one data point is felt.

    Controls: end, i, growth.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    last = 20
    knots = np.arange(last + 1.0)
    along = across_pieces(knots).ravel()  # in knot numbers, so that uneven steps look even
    axis = Axis("knot number", (-0.5, last + 0.5))
    decay = 2 - np.sqrt(3)  # from one knot to the next, on even steps

    def draw(end: str, i: int, growth: float) -> Scene:
        h = growth ** knots[:-1]
        x = np.cumsum([0, *h])
        distance = abs(knots - i)
        if end == "periodic":  # the first knot and the last are one
            distance = np.minimum(distance, last - distance)
        y = np.where(distance == 0, 1.0, 0.0)
        mu = (0, 0) if end == "complete" else None
        change = spline(x, y, np.interp(along, knots, x), end=end, end_values=mu)
        sizes = [
            Line(along, abs(change), Style(METHOD[end].color, linewidth=2)),
            Line(knots, decay**distance, BOUND, "factor 0.268 for each knot"),
        ]
        curve = [Line(along, change, METHOD[end], end), data_dots(knots, y)]
        spacing = "equal steps" if growth == 1 else f"each step {short(growth)} times the last"
        return Scene(
            f"{end}, {spacing}: the change in S when y[{i}] rises by 1",
            [
                Panel(axis, Axis("change", (-0.65, 1.35)), curve),
                Panel(axis, Axis("|change|", (1e-12, 1e6), log=True), sizes),
            ],
        )

    controls = {
        "end": choice("end", [end for end in ENDS if end != "second"]),
        "i": count("i", 0, last, 5),
        "growth": rungs("growth of steps", (1, 1.25, 1.5, 2, 2.5, 3, 4), 1),
    }
    alt = "The spline through zeros and a single one, on a linear and a logarithmic axis."
    return Explorer(draw, controls, start, alt)


def _energy(pp: PiecewisePolynomial) -> float:
    """The bending energy of a piecewise cubic: the integral of its second derivative squared."""
    h = np.diff(pp.breaks)
    # On a piece the second derivative is left + rate t, for t from 0 to h.
    rate, left = pp.derivative(2).coefs.T
    by_pieces = h * (left**2 + left * rate * h + (rate * h) ** 2 / 3)
    return float(by_pieces.sum())


def bending_energy(**start: Any) -> Explorer:
    """Bending energy when a slope of the natural spline is changed.

    Controls: i, change, reveal.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    x, y = np.arange(5.0), np.array([0, 1, 0.4, 1.2, 0.2])
    natural = spline(x, y, end="natural")
    z = np.linspace(0, 4, 201)
    changes = np.linspace(-2, 2, 21)
    style, rival_style = METHOD["natural"], METHOD["Hermite"]

    def rival(i: int, change: float) -> PiecewisePolynomial:
        slopes = natural.derivative()(x)
        slopes[i] += change
        return hermite(x, y, slopes)

    @cache
    def energies(i: int) -> list[float]:
        return [_energy(rival(i, change)) for change in changes]

    def draw(i: int, change: float, reveal: bool) -> Scene:
        g, axis = rival(i, change), Axis("x", (-0.1, 4.1))
        curves = [
            Line(z, natural(z), style, "natural spline S"),
            Line(z, g(z), rival_style, "rival G"),
        ]
        bends = [Line(z, natural.derivative(2)(z), style), by_piece(g.derivative(2), rival_style)]
        bowl = [Line(changes, energies(i), INK)] if reveal else []
        bowl.append(Line([change], [_energy(g)], rival_style.dots(size=15)))
        return Scene(
            f"slope {i} changed by {short(change)}: energy {_energy(g):.2f}, "
            f"against {_energy(natural):.2f} for the spline",
            [
                Panel(axis, Axis("y", (-0.3, 1.7)), [*curves, data_dots(x, y)]),
                Panel(axis, Axis("second derivative", (-14, 14)), bends),
                Panel(Axis("change of slope", (-2.2, 2.2)), Axis("energy", (0, 65)), bowl),
            ],
            "ABC",
        )

    controls = {
        "i": count("knot", 0, 4, 2),
        "change": amount("change of slope", -2, 2, 1.2),
        "reveal": switch("all energies", True),
    }
    alt = "The natural spline and a rival, their second derivatives, and the rival's energy."
    return Explorer(draw, controls, start, alt)
