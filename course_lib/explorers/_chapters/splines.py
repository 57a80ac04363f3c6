"""Explorers for chapter 4."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from ... import PiecewisePolynomial, hermite, spline
from ..._checks.functions import Function
from ..._checks.numbers import Array
from ..._drawing.scene import (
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
from ..._methods.spline import spline_system as diagonals
from .._common.colours import HIGHLIGHT, METHOD
from .._common.convergence import DOUBLINGS, error_and_order, largest_errors, steps
from .._common.errors import profile
from .._common.marks import across_pieces, by_piece, data_dots, derivative_panel
from .._common.subjects import Interval, Subject, Subjects
from .._engine.controls import amount, choice, count, rungs, switch
from .._engine.explorer import Explorer

ENDS = ("not-a-knot", "natural", "complete", "second", "periodic")
DERIVATIVE_GIVEN = {"complete": 1, "second": 2}
WRONG_SLOPES = "complete, slopes off by 1"


def _true_end_values(subject: Subject, end: str) -> Array | None:
    k = DERIVATIVE_GIVEN.get(end)
    return subject.derivative(k, subject.even(2)) if k else None


def _spline_of(subject: Subject, x: Array, end: str, mu: Any) -> PiecewisePolynomial:
    y = subject(x)
    if end == "periodic":
        if abs(y[-1] - y[0]) > 1e-13 * subject.size:
            raise ValueError(
                f"A periodic spline needs equal values at both ends, but {subject.name} has "
                f"{y[0]:.4g} and {y[-1]:.4g}. Choose another end condition or function."
            )
        y[-1] = y[0]
    return spline(x, y, end=end, end_values=mu)


def end_conditions(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """S, three derivatives and the error. Controls: function, end, n, exact, mu_l, mu_r."""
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
        given = "" if mu is None else " (μL = {}, μR = {})".format(*map(short, mu.round(9)))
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
    h, n = np.diff(x)[:, None], len(x)
    kind = {"natural": "second", "periodic": "complete"}.get(end, end)
    lower, diagonal, upper, weights = diagonals(h, np.eye(n - 1), kind, 0, 0)
    matrix = np.diag(lower[1:], -1) + np.diag(diagonal) + np.diag(upper[:-1], 1)
    if end == "periodic":  # an interior row that wraps round, and equal end slopes
        first, last = h[0, 0], h[-1, 0]
        matrix[0, [-2, 0, 1]] = first, 2 * (first + last), last
        weights[0, [0, -1]] = 3 * last, 3 * first
        matrix[-1, 0] = -1
    sides = [
        " + ".join(f"{short(w)} m{'₀₁₂₃₄₅₆'[j]}" for j, w in enumerate(row) if w) or "0"
        for row in weights
    ]
    if end == "complete":
        sides[0], sides[-1] = "μL", "μR"
    elif end == "second":
        sides[0] += f" − {short(h[0, 0] / 2)} μL"
        sides[-1] += f" + {short(h[-1, 0] / 2)} μR"
    return matrix, sides


def spline_system(**start: Any) -> Explorer:
    """The equations for the slopes. Controls: end, n, uneven."""

    def draw(end: str, n: int, uneven: bool) -> Scene:
        h = [1, 2, 1, 3, 2, 1][: n - 1] if uneven else [1] * (n - 1)
        matrix, sides = _system(np.cumsum([0.0, *h]), end)
        end_rows = Line(*segments(-9, [0, n - 1], 9, [0, n - 1]), HIGHLIGHT)
        entries = [Note(j, i, short(v)) for (i, j), v in np.ndenumerate(matrix) if v]
        key = Line([], [], HIGHLIGHT.wide(13.5), "rows set by the end condition")
        right = [Note(0.05, i, f"=  {side}", "left") for i, side in enumerate(sides)]
        unknowns = tuple((j, f"s{'₀₁₂₃₄₅₆'[j]}") for j in range(7))
        rows = Axis("row", (6.6, -0.6), ticks=tuple((i, str(i)) for i in range(7)))
        panels = [
            Panel(Axis("coefficient of", (-0.6, 6.6), ticks=unknowns), rows, [end_rows, *entries]),
            Panel(Axis("right-hand side", (0, 1), ticks=()), rows, [end_rows, key, *right]),
        ]
        return Scene(f"{end}, n = {n}, steps h = {', '.join(map(str, h))}", panels)

    controls = {
        "end": choice("end", ENDS),
        "n": count("n", 4, 7, 7),
        "uneven": switch("uneven steps", False),
    }
    alt = "The matrix and right-hand side of the spline equations, with the end rows marked."
    return Explorer(draw, controls, start, alt)


def spline_convergence(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """Each end condition's error against h, and where it sits. Controls: function, end, n."""
    subjects = Subjects(f, interval, ("exp", "cosine", "sine", "humps", "Runge"))

    def build(end: str, subject: Subject, x: Array) -> PiecewisePolynomial:
        if end == WRONG_SLOPES:
            return _spline_of(subject, x, "complete", subject.derivative(1, x[[0, -1]]) + 1)
        return _spline_of(subject, x, end, _true_end_values(subject, end))

    measured = cache(lambda function, end: largest_errors(subjects[function], partial(build, end)))

    def draw(function: str, end: str, n: int) -> Scene:
        subject, style = subjects[function], METHOD[end.partition(",")[0]]
        x, errors, i = subject.even(n), measured(function, end), DOUBLINGS.index(n)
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
    """How far a change in one data point is felt. Controls: end, i, growth."""
    knots = np.arange(21.0)
    along, axis = across_pieces(knots).ravel(), Axis("knot number", (-0.5, 20.5))

    def draw(end: str, i: int, growth: float) -> Scene:
        x = np.cumsum([0, *growth ** knots[:-1]])
        y = (knots % 20 == i % 20 if end == "periodic" else knots == i).astype(float)
        mu = (0, 0) if end == "complete" else None
        change = spline(x, y, np.interp(along, knots, x), end=end, end_values=mu)
        distance = abs(knots - i)
        if end == "periodic":
            distance = np.minimum(distance, 20 - distance)
        sizes = [
            Line(along, abs(change), Style(METHOD[end].color, linewidth=2)),
            Line(knots, (2 - np.sqrt(3)) ** distance, BOUND, "factor 0.268 for each knot"),
        ]
        curve = [Line(along, change, METHOD[end], end), data_dots(knots, y)]
        spacing = "even steps" if growth == 1 else f"each step {short(growth)} times the last"
        return Scene(
            f"{end}, {spacing}: the change in S when y[{i}] rises by 1",
            [
                Panel(axis, Axis("change", (-0.65, 1.35)), curve),
                Panel(axis, Axis("|change|", (1e-12, 1e6), log=True), sizes),
            ],
        )

    controls = {
        "end": choice("end", [end for end in ENDS if end != "second"]),
        "i": count("i", 0, 20, 5),
        "growth": rungs("growth of steps", (1, 1.25, 1.5, 2, 2.5, 3, 4), 1),
    }
    alt = "The spline through zeros and a single one, on a linear and a logarithmic axis."
    return Explorer(draw, controls, start, alt)


def _energy(pp: PiecewisePolynomial) -> float:
    second, h = pp.derivative(2), np.diff(pp.breaks)
    rate, left = second.coefs.T
    return float((h * (left**2 + left * rate * h + (rate * h) ** 2 / 3)).sum())


def bending_energy(**start: Any) -> Explorer:
    """Bending energy when a slope of the natural spline is changed. Controls: i, change, reveal."""
    x, y = np.arange(5.0), np.array([0, 1, 0.4, 1.2, 0.2])
    z, natural, changes = (
        np.linspace(0, 4, 201),
        spline(x, y, end="natural"),
        np.linspace(-2, 2, 21),
    )
    style, rival_style = METHOD["natural"], METHOD["Hermite"]

    def rival(i: int, change: float) -> PiecewisePolynomial:
        return hermite(x, y, natural.derivative()(x) + change * (x == i))

    energies = cache(lambda i: [_energy(rival(i, change)) for change in changes])

    def draw(i: int, change: float, reveal: bool) -> Scene:
        g, axis = rival(i, change), Axis("x", (-0.1, 4.1))
        curves = [
            Line(z, natural(z), style, "natural spline S"),
            Line(z, g(z), rival_style, "rival g"),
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
