"""Explorers for chapter 6."""

from typing import Any

import numpy as np

from ... import bezier, bspline_basis, fit_spline, spline
from ..._drawing.scene import (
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
from .._common.co2 import PPM_LABEL, WEEKS_LABEL, read_co2
from .._common.colours import METHOD
from .._engine.controls import amount, count, draggable
from .._engine.explorer import Explorer

BEZIER, BSPLINE = METHOD["Bézier"], METHOD["B-spline"]


def de_casteljau(**start: Any) -> Explorer:
    """A Bézier cubic with control points to drag, and the construction of one point. Control: t."""
    grid = np.linspace(0, 1, 201)
    rounds = [Style("#0072B2", (), 2.4, "o", 9), Style("#E69F00", (5, 1), 2.8, "o", 9)]

    def draw(t: float, points: Points) -> Scene:
        row = np.array(points, dtype=float)
        curve = bezier(row)(grid)
        marks: list[Line | Note] = [
            Line(row[:, 0], row[:, 1], Style("#999999", (), 1.7, "o"), "control polygon"),
            Line(curve[:, 0], curve[:, 1], BEZIER.wide(4.5), "curve"),
            *(
                Note(x, y + (0.8 if j % 3 else -0.8), f"P{'₀₁₂₃'[j]}")
                for j, (x, y) in enumerate(row)
            ),
        ]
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
    """The B-splines on uneven breaks, and how one is made of two. Controls: degree, first."""
    breaks, z = np.array([0.0, 1, 2, 4, 5, 6, 8, 9]), np.linspace(0, 9, 361)
    across, up = Axis("z", (-0.1, 9.1)), Axis("value", (-0.06, 1.12))
    dots = Line(breaks, 0 * breaks, DATA, "breaks")

    def draw(degree: int, first: int) -> Scene:
        basis, lower = bspline_basis(breaks, degree)(z), bspline_basis(breaks, degree - 1)(z)
        j, knots = first + degree, np.pad(breaks, degree, "edge")
        own = Line(z, basis[:, j], BSPLINE.wide(4.5), "one B-spline")
        rise = (z - knots[j]) / (knots[j + degree] - knots[j])
        fall = (knots[j + degree + 1] - z) / (knots[j + degree + 1] - knots[j + 1])
        parts = [
            Line(
                z,
                rise * lower[:, j - 1],
                Style("#0072B2", (5, 1), 2.4),
                "rising ramp × left parent",
            ),
            Line(
                z, fall * lower[:, j], Style("#E69F00", (1, 1), 2.8), "falling ramp × right parent"
            ),
        ]
        everyone = [Line(z, column, FAINT) for column in basis.T]
        parents = [Line(z, lower[:, k], FAINT) for k in (j - 1, j)]
        return Scene(
            f"degree {degree}: {basis.shape[1]} B-splines; this one lives on "
            f"[{knots[j]:g}, {knots[j + degree + 1]:g}]",
            [
                Panel(
                    across,
                    up,
                    [*everyone, Line(z, basis.sum(axis=1), BOUND, "sum of all"), own, dots],
                ),
                Panel(across, up, [*parents, own, *parts, dots]),
            ],
        )

    controls = {"degree": count("degree", 1, 4, 3), "first": count("starts at break", 0, 4, 1)}
    alt = "All the B-splines of one degree; beside them, one as the sum of two weighted parents."
    return Explorer(draw, controls, start, alt)


def local_control(**start: Any) -> Explorer:
    """Raise one value of an interpolating spline, or one B-spline's coefficient. Control: i."""
    x, z = np.arange(13.0), np.linspace(0, 12, 601)
    basis, across = bspline_basis(x)(z), Axis("z", (-0.2, 12.2))

    def draw(i: int) -> Scene:
        ripple, bump = spline(x, x == i, z, end="natural"), basis[:, i + 1]
        curves = [
            (ripple, METHOD["natural"], "a value raised"),
            (bump, BSPLINE, "a coefficient raised"),
        ]
        changes = [Line(z, *curve) for curve in curves]
        sizes = [Line(z, abs(values), style.wide(2.4)) for values, style, _ in curves]
        return Scene(
            f"raised by 1 at knot {i}: the B-spline is exactly 0 outside [{i - 2}, {i + 2}]",
            [
                Panel(
                    across,
                    Axis("change", (-0.3, 1.1)),
                    [*changes, Line(x, 0 * x, DATA.dots(size=6))],
                ),
                Panel(across, Axis("size of the change", (1e-7, 3), log=True), sizes),
            ],
        )

    alt = "An interpolating spline's ripple reaches every piece; a B-spline covers four."
    return Explorer(draw, {"i": count("knot", 2, 10, 4)}, start, alt)


def least_squares(**start: Any) -> Explorer:
    """A spline fitted to half of the CO2 record, and scored on the other half. Control: n."""
    weeks, ppm = read_co2()
    hidden = np.arange(1, len(weeks) - 1, 2)
    x, y = np.delete(weeks, hidden), np.delete(ppm, hidden)
    counts, z = range(2, 41), np.linspace(0, weeks[-1], 600)
    fits = {n: fit_spline(x, y, np.linspace(0, weeks[-1], n)) for n in counts}
    fitted = [np.sqrt(np.mean((fit(x) - y) ** 2)) for fit in fits.values()]
    held = [np.sqrt(np.mean((fit(weeks[hidden]) - ppm[hidden]) ** 2)) for fit in fits.values()]

    def draw(n: int) -> Scene:
        curve = [
            Line(weeks[hidden], ppm[hidden], FAINT.dots("x", 6), "held back"),
            Line(x, y, DATA.dots(size=4.5), "fitted"),
            Line(z, fits[n](z), BSPLINE, "least squares"),
            Line(fits[n].breaks, np.full(n, 313.5), INK.dots("|", 10), "knots"),
        ]
        scores: list[Line | Note] = [
            Line(counts, fitted, INK),
            Line(counts, held, Style(FAINT.color, (4, 1.5))),
            Line([n, n], [fitted[n - 2], held[n - 2]], BSPLINE.dots("D", 11)),
            Note(38, 1.05, "held back", "right"),
            Note(40, 0.13, "fitted", "right"),
        ]
        return Scene(
            (f"n = {n} knots. RMS error: fitted {fitted[n - 2]:.2f}, held back {held[n - 2]:.2f}"),
            [
                Panel(
                    Axis(WEEKS_LABEL, (-3, 210)),
                    Axis(PPM_LABEL, (313, 326)),
                    curve,
                ),
                Panel(Axis("n", (0, 42)), Axis("RMS error (ppm)", (0, 2)), scores),
            ],
            "AAB",
        )

    alt = "A smooth curve through scattered carbon dioxide values, and two errors against n."
    return Explorer(draw, {"n": count("knots n", 2, 40, 8)}, start, alt)
