"""Explorers for chapter 3."""

from typing import Any

import numpy as np

from course_lib import PiecewisePolynomial, hcubic, hermite, pchip, spline
from course_lib._arrays import Array
from course_lib._checks.functions import Function

from ...drawing.scene import (
    DATA,
    FAINT,
    INK,
    Axis,
    Line,
    Panel,
    Points,
    Scene,
    Style,
    level,
    segments,
    short,
)
from .._common.colours import METHOD
from .._common.marks import data_dots, derivative_panel
from .._common.subjects import Interval, Subject, Subjects
from .._common.theorems import Theorem, convergence_explorer, error_explorer
from .._engine.controls import amount, count
from .._engine.explorer import Explorer

FUNCTIONS = ("humps", "sine", "Runge", "exp", "abs")
HERMITE = METHOD["Hermite"]
NO_JUMP = 1e-9  # a jump below this fraction of the largest |f''| is only rounding


def _interpolant(subject: Subject, x: Array) -> PiecewisePolynomial:
    return hermite(x, subject(x), subject.derivative(1, x))


THEOREM = Theorem(
    method="Hermite", build=_interpolant, order=4, divisor=384, formula="M₄h⁴/384", decades=10
)


def one_cubic(**start: Any) -> Explorer:
    """One cubic from (0, 0) to (1, 1), with slope handles to drag.

    Controls: sl, sr.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    z = np.linspace(0, 1, 201)
    reach = 0.15  # how far along x a handle lies from its end
    steepest = 5

    def draw(sl: float, sr: float) -> Scene:
        handles = [(reach, reach * sl), (1 - reach, 1 - reach * sr)]
        tips_x, tips_y = np.transpose(handles)
        # Rounded, so that a coefficient of 0 is not shown as 1e-16.
        a, b, c, d = (short(round(value, 9)) for value in hcubic(0, 0, sl, 1, 1, sr))
        marks = [
            Line([0, 1], [0, 1], FAINT, "chord"),
            Line(z, hermite([0, 1], [0, 1], [sl, sr])(z), HERMITE.wide(4.5), "cubic"),
            Line(*segments([0, 1], [0, 1], tips_x, tips_y), INK, "end slopes"),
            Line(tips_x, tips_y, INK.dots("D", 8)),
            data_dots(z[[0, -1]], z[[0, -1]]),
        ]
        title = f"slopes {short(sl)} and {short(sr)}:   a = {a}, b = {b}, c = {c}, d = {d}"
        panel = Panel(Axis("x", (-0.03, 1.03)), Axis("y", (-0.85, 1.85)), marks)
        return Scene(title, [panel], "A", handles)

    def slopes(handles: Points) -> dict[str, Any]:
        (_, left_height), (_, right_height) = handles
        rises = np.array([left_height, 1 - right_height])
        sl, sr = (rises / reach).clip(-steepest, steepest).round(1).tolist()
        return {"sl": sl, "sr": sr}

    controls = {
        "sl": amount("left slope", -steepest, steepest, 4),
        "sr": amount("right slope", -steepest, steepest, 3),
    }
    alt = "One cubic between two points, with a handle for the slope at each end."
    return Explorer(draw, controls, start, alt, on_drag=slopes)


def hermite_basis(**start: Any) -> Explorer:
    """The four basis cubics and their weighted sum.

    Controls: yl, yr, sl, sr.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    t = np.linspace(0, 1, 101)
    # Each basis cubic has one of yl, yr, sl and sr equal to 1, and the others 0.
    yl_row, yr_row, sl_row, sr_row = np.eye(4)
    basis = hermite([0, 1], [yl_row, yr_row], [sl_row, sr_row])(t).T
    legends = [
        ("A", "left value", Style("#000000", (), 2.7)),
        ("B", "right value", Style("#000000", (1, 1.5), 2.7)),
        ("C", "left slope", Style("#888888", (), 2.7)),
        ("D", "right slope", Style("#888888", (1, 1.5), 2.7)),
    ]

    def draw(yl: float, yr: float, sl: float, sr: float) -> Scene:
        weights = np.array([yl, yr, sl, sr])
        terms = weights[:, None] * basis
        plain = []
        weighted = []
        summands = []
        for i, (letter, meaning, style) in enumerate(legends):
            plain.append(Line(t, basis[i], style, f"{letter} ({meaning})"))
            weighted.append(Line(t, terms[i], style))
            summands.append(f"{short(weights[i])} {letter}")
        weighted.append(Line(t, terms.sum(axis=0), HERMITE.wide(4.5), "sum"))
        formula = " + ".join(summands).replace("+ −", "− ")
        axis = Axis("t", (-0.02, 1.02))
        return Scene(
            f"q = {formula}",
            [
                Panel(axis, Axis("y", (-0.25, 1.1)), plain, "the basis"),
                Panel(axis, Axis("y", (-2.1, 2.1)), weighted, "weighted, and added up"),
            ],
        )

    controls = {
        "yl": amount("left value", -1, 1, 1),
        "yr": amount("right value", -1, 1, 0.5),
        "sl": amount("left slope", -4, 4, 3),
        "sr": amount("right slope", -4, 4, 2),
    }
    return Explorer(draw, controls, start, "The four Hermite basis cubics, and a weighted sum.")


def hermite_error(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The Hermite interpolant, its error and the bound.

    Controls: function, n.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    return error_explorer(THEOREM, Subjects(f, interval, FUNCTIONS), start)


def hermite_convergence(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The Hermite interpolant's error against h.

    Controls: function, n.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    return convergence_explorer(THEOREM, Subjects(f, interval, FUNCTIONS), start)


def hermite_smoothness(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The Hermite interpolant and its first two derivatives.

    Controls: function, n.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, ("Runge", "sine", "humps"))

    def draw(function: str, n: int) -> Scene:
        subject = subjects[function]
        x = subject.even(n)
        q = _interpolant(subject, x)
        second = q.derivative(2)
        knots = x[1:-1]
        just_before = np.nextafter(knots, -np.inf)
        jump = abs(second(knots) - second(just_before)).max()
        if jump <= NO_JUMP * subject.bound(2):
            jump = 0
        panels = [derivative_panel(subject, q, k, HERMITE, "q", "Hermite") for k in range(3)]
        return Scene(f"{function}, n = {n}: the largest jump in q″ is {short(jump)}", panels, "ABC")

    alt = "A Hermite interpolant, its unbroken first derivative and its jumping second derivative."
    return Explorer(draw, subjects.control() | {"n": count("n", 3, 33, 7)}, start, alt)


def overshoot(**start: Any) -> Explorer:
    """pchip and the spline on data that only rise.

    Control: width.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    z = np.linspace(-3.5, 3.5, 701)
    axis = Axis("x", (-3.7, 3.7))
    y = np.array([0, 0.02, 0.04, 0.06, 0.94, 0.96, 0.98, 1])

    def draw(width: float) -> Scene:
        x = np.array([-3.5, -2.5, -1.5, -width / 2, width / 2, 1.5, 2.5, 3.5])
        curves = []
        slopes = []
        tops = []
        for label, method, pp in [
            ("spline", "not-a-knot", spline(x, y)),
            ("pchip", "pchip", pchip(x, y)),
        ]:
            curves.append(Line(z, pp(z), METHOD[method], label))
            slopes.append(Line(z, pp.derivative()(z), METHOD[method]))
            tops.append(f"{label} {pp(z).max():.2f}")
        return Scene(
            f"width of the rise {short(width)}. Highest value: {', '.join(tops)}",
            [
                Panel(axis, Axis("y", (-0.6, 1.6)), [*curves, Line(x, y, DATA, "data")]),
                Panel(axis, Axis("slope", (-1.2, 4.7)), [level(axis, 0, style=FAINT), *slopes]),
            ],
        )

    alt = "A spline overshoots rising data and pchip does not; beside them, their slopes."
    return Explorer(draw, {"width": amount("width of the rise", 0.3, 2, 0.5)}, start, alt)
