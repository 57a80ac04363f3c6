"""Explorers for chapter 6."""

import warnings
from typing import Any

import numpy as np

from course_lib import bezier, bspline_basis, fit_spline, spline

from ...drawing.scene import (
    BOUND,
    CURSOR,
    DATA,
    FAINT,
    INK,
    Axis,
    Line,
    Note,
    Panel,
    Points,
    Scene,
    Style,
)
from .._common.co2 import record_panel, score_lines, split_co2
from .._common.colours import METHOD
from .._common.errors import rms
from .._engine.controls import amount, count, draggable
from .._engine.explorer import Explorer

BEZIER, BSPLINE = METHOD["Bézier"], METHOD["B-spline"]


def de_casteljau(**start: Any) -> Explorer:
    """A Bézier cubic with control points to drag, and the construction of one point.

    Control: t.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    grid = np.linspace(0, 1, 201)
    rounds = [Style("#0072B2", (), 2.4, "o", 9), Style("#C28400", (5, 1), 2.8, "o", 9)]

    def draw(t: float, points: Points) -> Scene:
        row = np.array(points, dtype=float)
        curve = bezier(row)(grid)
        marks: list[Line | Note] = [
            Line(row[:, 0], row[:, 1], Style(FAINT.color, (), 1.7, "o"), "control polygon"),
            Line(curve[:, 0], curve[:, 1], BEZIER.wide(4.5), "curve"),
        ]
        # The ends are labelled below, and the inner points above.
        labels = [("P₀", -0.8), ("P₁", 0.8), ("P₂", 0.8), ("P₃", -0.8)]
        for (x, y), (label, offset) in zip(row, labels, strict=True):
            marks.append(Note(x, y + offset, label))
        for number, style in enumerate(rounds, 1):
            row = (1 - t) * row[:-1] + t * row[1:]
            marks.append(Line(row[:, 0], row[:, 1], style, f"round {number}"))
        x, y = (1 - t) * row[0] + t * row[1]
        marks.append(Line([x], [y], CURSOR, "round 3"))
        panel = Panel(Axis("x", (0, 10)), Axis("y", (0, 8)), marks)
        title = f"t = {t:.2f} gives ({x:.2f}, {y:.2f}). Drag the four control points"
        return Scene(title, [panel], "A", points)

    controls = {
        "t": amount("t", 0, 1, 0.4, 0.01),
        "points": draggable([(1.0, 1.5), (2.0, 6.0), (7.0, 6.5), (9.0, 2.0)]),
    }
    return Explorer(
        draw,
        controls,
        start,
        "Four control points, three rounds of points between them, and the curve that results.",
        on_drag=lambda points: {"points": tuple(map(tuple, points))},
        drag_rules={"loose": True},
    )


def bsplines(**start: Any) -> Explorer:
    """The B-splines on uneven breaks, and how one is made of two.

    Controls: degree, first.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    breaks = np.array([0.0, 1, 2, 4, 5, 6, 8, 9])
    z = np.linspace(0, 9, 361)
    across, up = Axis("z", (-0.1, 9.1)), Axis("value", (-0.06, 1.12))
    dots = Line(breaks, np.zeros_like(breaks), DATA, "breaks")
    rising = Style("#0072B2", (5, 1), 2.4)
    falling = Style("#C28400", (1, 1), 2.8)

    def draw(degree: int, first: int) -> Scene:
        basis = bspline_basis(breaks, degree)(z)
        knots = np.pad(breaks, degree, "edge")
        j = first + degree
        own = Line(z, basis[:, j], BSPLINE.wide(4.5), "one B-spline")

        # The basis of one degree less repeats the first knot once less, so its numbers lag by 1.
        lower = bspline_basis(breaks, degree - 1)(z)
        left_parent, right_parent = lower[:, j - 1], lower[:, j]
        begins, ends = knots[j], knots[j + degree + 1]
        rise = (z - begins) / (knots[j + degree] - begins)
        fall = (ends - z) / (ends - knots[j + 1])
        parents = [Line(z, left_parent, FAINT), Line(z, right_parent, FAINT)]
        parts = [
            Line(z, rise * left_parent, rising, "rising ramp × left parent"),
            Line(z, fall * right_parent, falling, "falling ramp × right parent"),
        ]

        everyone = [Line(z, column, FAINT) for column in basis.T]
        total = Line(z, basis.sum(axis=1), BOUND, "sum of all")
        panels = [
            Panel(across, up, [*everyone, total, own, dots]),
            Panel(across, up, [*parents, own, *parts, dots]),
        ]
        support = f"[{begins:g}, {ends:g}]"
        title = f"degree {degree}: {len(everyone)} B-splines; this one lives on {support}"
        return Scene(title, panels)

    controls = {"degree": count("degree", 1, 4, 3), "first": count("starts at break", 0, 4, 1)}
    alt = "All the B-splines of one degree; beside them, one as the sum of two weighted parents."
    return Explorer(draw, controls, start, alt)


def local_control(**start: Any) -> Explorer:
    """Raise one value of an interpolating spline, or one B-spline's coefficient.

    Control: i.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    x, z = np.arange(13.0), np.linspace(0, 12, 601)
    basis = bspline_basis(x)(z)
    across = Axis("z", (-0.2, 12.2))

    def draw(i: int) -> Scene:
        y = np.zeros_like(x)
        y[i] = 1
        ripple = spline(x, y, z, end="natural")
        bump = basis[:, i + 1]  # the cubic B-spline that peaks at knot i
        changes = [
            Line(z, ripple, METHOD["natural"], "a value raised"),
            Line(z, bump, BSPLINE, "a coefficient raised"),
            Line(x, np.zeros_like(x), DATA.dots(size=6)),
        ]
        sizes = [
            Line(z, abs(ripple), METHOD["natural"].wide(2.4)),
            Line(z, abs(bump), BSPLINE.wide(2.4)),
        ]
        panels = [
            Panel(across, Axis("change", (-0.3, 1.1)), changes),
            Panel(across, Axis("size of the change", (1e-7, 3), log=True), sizes),
        ]
        title = f"raised by 1 at knot {i}: the B-spline is exactly 0 outside [{i - 2}, {i + 2}]"
        return Scene(title, panels)

    alt = "An interpolating spline's ripple reaches every piece; a B-spline covers four."
    return Explorer(draw, {"i": count("knot", 2, 10, 4)}, start, alt)


def least_squares(**start: Any) -> Explorer:
    """A spline fitted to half of the CO2 record, and scored on the other half.

    Control: n.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    (x, y), (hidden_x, hidden_y) = split_co2()
    counts = range(2, 41)
    z = np.linspace(0, x[-1], 600)
    with warnings.catch_warnings(action="ignore"):  # the wild fits are what it is there to show
        fits = {n: fit_spline(x, y, np.linspace(0, x[-1], n)) for n in counts}
    fitted = {n: rms(fit(x) - y) for n, fit in fits.items()}
    held = {n: rms(fit(hidden_x) - hidden_y) for n, fit in fits.items()}

    def draw(n: int) -> Scene:
        curve = [
            Line(z, fits[n](z), BSPLINE, "least squares"),
            Line(fits[n].breaks, np.full(n, 313.5), INK.dots("|", 10), "knots"),
        ]
        scores = [
            *score_lines(fitted, held, n, BSPLINE),
            Note(38, 1.05, "held back", "right"),
            Note(40, 0.13, "fitted", "right"),
        ]
        panels = [
            record_panel((x, y), (hidden_x, hidden_y), curve),
            Panel(Axis("n", (0, 42)), Axis("RMS error (ppm)", (0, 2)), scores),
        ]
        title = f"n = {n} knots. RMS error: fitted {fitted[n]:.2f}, held back {held[n]:.2f}"
        return Scene(title, panels, "AAB")

    alt = "A smooth curve through scattered carbon dioxide values, and two errors against n."
    return Explorer(draw, {"n": count("knots n", 2, 40, 8)}, start, alt)
