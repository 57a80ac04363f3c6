"""The chapters' labelled diagrams: explorers without controls."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from course_lib import hermite, spline

from ...drawing.scene import (
    BOUND,
    DATA,
    FAINT,
    GREY,
    INK,
    TRUTH,
    Axis,
    Line,
    Note,
    Panel,
    Scene,
    Style,
    segments,
)
from .._common.colours import HIGHLIGHT, METHOD
from .._engine.explorer import Explorer

Marks = list[Line | Note]
LINEAR, HERMITE, ADAPTIVE = METHOD["linear"], METHOD["Hermite"], METHOD["adaptive"]


def _named(low: float, high: float, names: dict[float, str] | None = None) -> Axis:
    """An axis with symbols in place of numbers."""
    return Axis("", (low, high), ticks=tuple((names or {}).items()))


def _steps() -> Scene:
    x, y = [0, 1.3, 3.9, 5.3], [1, 1.5, 3.6, 2.7]
    marks: Marks = [
        Line(x, y, LINEAR, "the interpolant L"),
        Line([1.3, 3.9, 3.9], [1.5, 1.5, 3.6], BOUND),
        Line(x, y, DATA.dots(size=12), "data"),
        Note(2.6, 1.25, "step hᵢ"),
        Note(3.98, 2.1, "yᵢ₊₁ − yᵢ", "left"),
        Note(2.6, 2.9, "slope mᵢ", "right", LINEAR.color),
    ]
    across = _named(-0.3, 5.6, dict(zip(x, ["xᵢ₋₁", "xᵢ", "xᵢ₊₁", "xᵢ₊₂"], strict=True)))
    panel = Panel(across, _named(0.5, 4, {1.5: "yᵢ", 3.6: "yᵢ₊₁"}), marks)
    return Scene("Interval i runs from xᵢ to xᵢ₊₁", [panel], "A")


def _rolle(multiplicity: int) -> Scene:
    """An error with zeros of this multiplicity at both ends and one more at z; its derivatives."""
    z = 0.62
    t = np.linspace(0, 1, 201)
    g = Polynomial.fromroots([0] * multiplicity + [z] + [1] * multiplicity)
    last = 2 * multiplicity  # the derivative that has one zero left
    color = LINEAR.color if multiplicity == 1 else HERMITE.color
    marks: Marks = []
    zeros_above = np.array([])
    for k in range(last + 1):
        row = -k  # each derivative is drawn below the one before
        curve = g.deriv(k)(t)
        zeros = np.unique(g.deriv(k).roots().real.round(5))  # rounding merges a double zero
        inside = zeros[(zeros > 0) & (zeros < 1)]
        if k > 0:  # each new zero lies between two of the row above
            for parents in (zeros_above[:-1], zeros_above[1:]):
                links = segments(parents, row + 1, inside, row)
                marks.append(Line(*links, Style(GREY, (2, 2), 1.5)))
        marks.append(Line(t, row + 0.42 * curve / abs(curve).max(), Style(color)))
        if k < multiplicity:
            given = zeros if k == 0 else np.array([0, 1])
            marks.append(
                Line(given, [row] * len(given), DATA.dots(size=13), "zero by construction")
            )
        if k > 0:
            heights = [row] * len(inside)
            marks.append(Line(inside, heights, INK.dots("D", 10), "zero by Rolle's theorem"))
        zeros_above = zeros
    marks.append(Note(zeros_above[0], -last - 0.3, "η"))
    names = ["g", "g′", "g″", "g‴", "g″″"]
    rows = _named(-last - 0.55, 0.5, {-k: names[k] for k in range(last + 1)})
    panel = Panel(_named(-0.04, 1.04, {0: "xᵢ", z: "z", 1: "xᵢ₊₁"}), rows, marks)
    return Scene("Between two zeros of a function lies a zero of its derivative", [panel], "A")


def _midpoint_gap() -> Scene:
    z = np.linspace(0.9, 5.3, 201)
    marks: Marks = [
        Line(z, 1 / z, TRUTH, "f"),
        Line([1, 5], [1, 1 / 5], ADAPTIVE, "chord"),
        Line([3, 3], [1 / 3, 3 / 5], Style("#000000", linewidth=4, marker="D")),
        Line([1, 5], [1, 1 / 5], DATA.dots(size=12), "known already"),
        Note(2.92, 0.49, "error", "right"),
        Note(3.08, 0.66, "(fL + fR)/2", "left"),
        Note(3, 0.24, "f(mid)"),
    ]
    panel = Panel(
        _named(0.7, 5.4, {1: "xL", 3: "mid", 5: "xR"}),
        _named(0.1, 1.15, {1: "fL", 0.2: "fR"}),
        marks,
    )
    return Scene("One more value of f measures how far the chord strays", [panel], "A")


def _recursion_tree() -> Scene:
    marks: Marks = []
    delta = Fraction(1, 10)

    def visit(left: Fraction, right: Fraction, depth: int) -> None:
        mid = (left + right) / 2
        gap = abs(1 / mid - (1 / left + 1 / right) / 2)
        if gap > delta:
            style, label = INK.wide(5), "error > δ: halved"
        else:
            style, label = Style(ADAPTIVE.color, linewidth=11), "error ≤ δ: kept"
        marks.append(Line([float(left) + 0.03, float(right) - 0.03], [depth, depth], style, label))
        marks.append(Note(float(mid), depth - 0.16, str(gap)))
        if gap <= delta:
            return
        for half_left, half_right in [(left, mid), (mid, right)]:
            half_mid = (half_left + half_right) / 2
            marks.append(Line([float(mid), float(half_mid)], [depth, depth + 0.68], FAINT))
            visit(half_left, half_right, depth + 1)

    visit(Fraction(1), Fraction(5), 0)
    across = Axis("x", (0.9, 5.1), ticks=tuple((k, str(k)) for k in range(1, 6)))
    levels = Axis("level", (2.3, -0.45), ticks=tuple((k, str(k)) for k in range(3)))
    title = f"f(x) = 1/x on [1, 5], δ = {delta}: a bar for each call, with its midpoint error"
    return Scene(title, [Panel(across, levels, marks)], "A")


def _hermite_piece() -> Scene:
    x, y, s = np.array([1, 3]), np.array([4, 1]), np.array([1, -0.5])
    z = np.linspace(1, 3, 101)
    marks: Marks = [
        Line(x, y, FAINT, "chord"),
        Line(z, hermite(x, y, s)(z), HERMITE.wide(4.5), "the cubic q"),
        Line(*segments(x - 0.4, y - 0.4 * s, x + 0.4, y + 0.4 * s), INK, "given slopes"),
        Line(x, y, DATA.dots(size=12), "given values"),
        Line(x, [0.3, 0.3], Style("#000000", (4, 2), 2.2, "|", 14)),
        Note(1.45, 4.5, "slope sL", "left"),
        Note(3.15, 1.5, "slope sR"),
        Note(1.8, 2.4, "slope m", "right"),
        Note(2, 0.58, "step h"),
    ]
    panel = Panel(_named(0.5, 3.6, {1: "xL", 3: "xR"}), _named(0, 4.9, {4: "yL", 1: "yR"}), marks)
    return Scene("Two values and two slopes fix one cubic", [panel], "A")


def _knot() -> Scene:
    x, y, s = np.array([0, 1, 3]), [1, 4, 1], [2, 1, -0.5]
    curves: Marks = []
    bends: Marks = []
    sides = []
    pieces = [
        ("i − 1", Style(HERMITE.color), 1.45),
        ("i", Style(METHOD["natural"].color, (4, 1)), 0.25),
    ]
    for i, (name, style, continued_to) in enumerate(pieces):
        piece = hermite(x[i : i + 2], y[i : i + 2], s[i : i + 2])
        z = np.linspace(x[i], x[i + 1], 101)
        beyond = np.linspace(1, continued_to, 31)
        curves.append(Line(z, piece(z), style.wide(4.5), f"piece {name}"))
        curves.append(Line(beyond, piece(beyond), Style(style.color, (1, 1.5), 2.2)))
        bends.append(Line(z, piece.derivative(2)(z), style.wide(4.5)))
        sides.append(float(piece.derivative(2)(1)))
    curves += [
        Line([0.5, 1.5], [3.5, 4.5], INK),
        Line(x, y, DATA.dots(size=12)),
        Note(1.55, 4.6, "slope sᵢ", "left"),
    ]
    bends += [Line([1, 1], sides, INK.wide(3)), Note(1.1, sum(sides) / 2 - 0.7, "jump", "left")]
    across = _named(-0.15, 3.15, {0: "xᵢ₋₁", 1: "xᵢ", 3: "xᵢ₊₁"})
    panels = [
        Panel(across, _named(0.6, 5, {4: "yᵢ"}), curves, "one value, one slope"),
        Panel(across, _named(-12, 9, {0: "0"}), bends, "two second derivatives"),
    ]
    return Scene("Two Hermite pieces meet at a knot (dotted: each piece continued)", panels)


def _safe_slopes() -> Scene:
    z = np.linspace(0, 1, 101)
    cubics: Marks = []
    square: Marks = [Line([0, 3, 3, 0, 0], [0, 0, 3, 3, 0], BOUND), Note(1.5, 1.5, "safe")]
    for slopes, name, style in [
        ((0, 0), "0, 0", Style(LINEAR.color)),
        ((0, 3), "0, 3m", Style(METHOD["pchip"].color, (5, 1))),
        ((3, 0), "3m, 0", Style(METHOD["natural"].color, (3, 1.5))),
        ((3, 3), "3m, 3m", Style(METHOD["periodic"].color, (5, 1.3, 1, 1.3))),
        ((5, 5), "5m, 5m: it falls", Style(METHOD["not-a-knot"].color, (1, 1), 4.5)),
    ]:
        cubics.append(Line(z, hermite([0, 1], [0, 1], slopes)(z), style, name))
        square.append(Line([slopes[0]], [slopes[1]], style.dots(size=15)))
    cubics.append(Line([0, 1], [0, 1], DATA.dots(size=12)))
    ticks = ((0, "0"), (3, "3m"), (5, "5m"))
    across, up = (Axis(label, (-0.5, 5.5), ticks=ticks) for label in ("slope sL", "slope sR"))
    panels = [
        Panel(
            _named(-0.05, 1.05, {0: "xL", 1: "xR"}), _named(-0.05, 1.05, {0: "yL", 1: "yR"}), cubics
        ),
        Panel(across, up, square),
    ]
    return Scene("Five cubics, and their pairs of end slopes", panels)


def _harmonic_mean() -> Scene:
    right = np.linspace(0.001, 10, 401)
    marks: Marks = [
        Line(right, 3 * np.minimum(1, right), BOUND, "the lemma's limit"),
        Line(right, (1 + right) / 2, METHOD["not-a-knot"], "ordinary average"),
        Line(right, 2 / (1 + 1 / right), Style(METHOD["pchip"].color), "harmonic mean"),
        Line([9, 9], [5, 1.8], DATA.dots(size=12)),
        Note(8.8, 5.3, "5", "right"),
        Note(9, 1.35, "1.8"),
    ]
    across = Axis(
        "chord slope on the right", (0, 10), ticks=tuple((k, str(k)) for k in (0, 1, 5, 9))
    )
    panel = Panel(across, Axis("slope at the knot", (0, 5.9)), marks)
    return Scene("Two means, when the chord slope on the left is 1", [panel], "A")


def _end_conditions() -> Scene:
    x, y = np.arange(7.0), np.array([1, 2, 1.4, 0.6, 1.5, 2, 1])
    z = np.linspace(0, 6, 241)
    ends = x[[0, -1]]
    panels = []
    for end, title, left, right in [
        ("complete", "complete: the slopes", "S′ = μL", "S′ = μR"),
        ("second", "second: the bending (natural: 0)", "S″ = μL", "S″ = μR"),
        ("not-a-knot", "not-a-knot: no jump in S‴ at ×", "one cubic", "one cubic"),
        ("periodic", "periodic: the ends agree", "S′ and S″ here", "are the same here"),
    ]:
        mu = {"complete": (-0.8, 0.3), "second": (0, 0)}.get(end)
        s = spline(x, y, end=end, end_values=mu)
        style = Style(METHOD[end].color)
        # Not-a-knot pins two whole pieces at each end; the others pin only the end itself.
        from_centre = 1 if end == "not-a-knot" else 2.65
        pinned = [z[z - 3 <= -from_centre], z[z - 3 >= from_centre]]
        marks: Marks = [
            Line(part, s(part), HIGHLIGHT.wide(18), "what is pinned") for part in pinned
        ]
        if end == "complete":
            rise = 0.6 * s.derivative()(ends)
            marks.append(Line(*segments(ends - 0.6, 1 - rise, ends + 0.6, 1 + rise), INK))
        if end == "periodic":
            on = np.linspace(-0.7, 6.7, 241)
            marks.append(Line(on, s(on), Style(style.color, (1, 1.5), 2.2)))
        marks += [Line(z, s(z), style), Line(x, y, DATA, "data")]
        if end == "not-a-knot":
            marks.append(Line(x[[1, -2]], y[[1, -2]], INK.dots("x", 20)))
        marks += [Note(-0.7, -0.05, left, "left"), Note(6.7, -0.05, right, "right")]
        panels.append(Panel(_named(-1.2, 7.2), _named(-0.6, 2.45), marks, title))
    return Scene("What each end condition pins", panels, "AB;CD")


def _control_points() -> Scene:
    cubic, z = hermite([0, 3], [1, 2], [2, -1]), np.linspace(0, 3, 101)
    x, y = [0, 1, 2, 3], [1, 3, 3, 2]
    marks: Marks = [
        Line(x, y, Style("#000000", (4, 2), 2.2, "o", 12), "control polygon"),
        Line(z, cubic(z), Style(HERMITE.color, linewidth=4.5), "the Hermite piece"),
        Note(0.12, 0.85, "b₀ = yᵢ", "left"),
        Note(0.95, 3.3, "b₁ = yᵢ + h sᵢ/3"),
        Note(1.9, 3.3, "b₂ = yᵢ₊₁ − h sᵢ₊₁/3", "left"),
        Note(3, 1.65, "b₃ = yᵢ₊₁"),
    ]
    across = _named(-0.3, 3.6, dict(zip(x, ["xᵢ", "+ h/3", "+ 2h/3", "xᵢ₊₁"], strict=True)))
    return Scene(
        "Follow each tangent for a third of the step", [Panel(across, _named(0.5, 3.7), marks)], "A"
    )


def _parents_and_children() -> Scene:
    u, z = [0, 0, 0, 1, 3, 4, 4, 4], 2
    subscripts = str.maketrans("0123", "₀₁₂₃")
    values = {(3, 0): Fraction(1)}  # by j and k, for the B-splines that are not 0 at z
    marks: Marks = []
    for k in range(3):
        for j in range(3 - k, 4):
            across = j + k / 2  # a child stands between its parents
            name = f"B{j},{k}".translate(subscripts)
            marks.append(Note(across, k, f"{name} = {values[j, k]}"))
            if k == 2:
                continue
            rising = Fraction(z - u[j], u[j + k + 1] - u[j])
            for child, side, weight in [(j - 1, -1, 1 - rising), (j, 1, rising)]:
                values[child, k + 1] = values.get((child, k + 1), 0) + weight * values[j, k]
                style = Style(LINEAR.color, (5, 1)) if side > 0 else Style(ADAPTIVE.color, (1, 1))
                link = [across + 0.1 * side, across + 0.42 * side], [k + 0.18, k + 0.82]
                marks.append(Line(*link, style, "rising ramp" if side > 0 else "falling ramp"))
                align = "left" if side > 0 else "right"
                marks.append(Note(across + 0.24 * side, k + 0.32, str(weight), align))
    rows = _named(2.3, -0.3, {0: "box", 1: "hats", 2: "bumps"})
    title = f"At z = {z}, each parent shares its value between two children"
    return Scene(title, [Panel(_named(1.55, 4.45), rows, marks)], "A")


class Diagram(NamedTuple):
    draw: Callable[[], Scene]
    alt: str


DIAGRAMS = {
    "steps": Diagram(_steps, "A broken line, with one interval's step, rise and slope marked."),
    "rolle": Diagram(
        partial(_rolle, 1), "g has three zeros, its derivative two, and the next one."
    ),
    "midpoint gap": Diagram(
        _midpoint_gap, "The distance from a curve to its chord at the midpoint."
    ),
    "recursion tree": Diagram(
        _recursion_tree, "An interval is halved, and its left half once more."
    ),
    "hermite piece": Diagram(_hermite_piece, "A cubic with its end values, end slopes and chord."),
    "double zeros": Diagram(
        partial(_rolle, 2), "g and its derivatives have 3, 4, 3, 2 and 1 zeros."
    ),
    "knot": Diagram(
        _knot, "Two cubics share a value and a slope; their second derivatives differ."
    ),
    "safe slopes": Diagram(
        _safe_slopes, "Four cubics with slopes of 0 or 3m never fall; one with 5m does."
    ),
    "harmonic mean": Diagram(
        _harmonic_mean, "The harmonic mean stays below the lemma's limit; the average does not."
    ),
    "end conditions": Diagram(
        _end_conditions, "Four splines, each with what is fixed at its ends."
    ),
    "control points": Diagram(
        _control_points, "A cubic, and four points that lie on its end tangents."
    ),
    "parents and children": Diagram(
        _parents_and_children, "A box of 1 gives two hats of 1/2, and these give 1/6, 2/3 and 1/6."
    ),
}


def diagram(name: str = "steps") -> Explorer:
    """A labelled diagram, with no controls.

    The names are "steps", "rolle", "midpoint gap", "recursion tree", "hermite piece",
    "double zeros", "knot", "safe slopes", "harmonic mean", "end conditions", "control points"
    and "parents and children".

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    if name not in list(DIAGRAMS):
        raise ValueError(f"There is no diagram {name!r}; choose one of {list(DIAGRAMS)}.")
    chosen = DIAGRAMS[name]
    return Explorer(chosen.draw, controls={}, start={}, alt=chosen.alt)
