"""Explorers for chapter 1."""

from typing import Any

import numpy as np

from course_lib import linear
from course_lib._checks.functions import Function
from course_lib.methods.locate import search

from ...drawing.scene import (
    CURSOR,
    DATA,
    FAINT,
    INK,
    Axis,
    Line,
    Note,
    Panel,
    Scene,
    segments,
    short,
)
from .._common.colours import METHOD
from .._common.errors import profile
from .._common.interpolants import one_polynomial
from .._common.marks import data_dots
from .._common.subjects import Interval, Subjects
from .._common.theorems import Theorem, convergence_explorer, error_explorer
from .._engine.controls import amount, choice, count
from .._engine.explorer import Explorer

FUNCTIONS = ("humps", "sine", "Runge", "square root", "abs")
LINEAR = METHOD["linear"]
THEOREM = Theorem(
    method="linear",
    build=lambda subject, x: linear(x, subject(x)),
    order=2,
    divisor=8,
    formula="M₂h²/8",
    decades=5,
)


def why_pieces(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """One polynomial against straight pieces.

    Controls: function, n, spacing.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, ("Runge", "sine", "humps", "abs"))

    def draw(function: str, n: int, spacing: str) -> Scene:
        subject = subjects[function]
        x = subject.even(n)
        if spacing == "Chebyshev":
            x = x[0] + (x[-1] - x[0]) * (1 - np.cos(np.linspace(0, np.pi, n))) / 2
        y = subject(x)
        style = METHOD["polynomial"]
        single = profile(subject, x, one_polynomial(x, y))
        pieces = profile(subject, x, linear(x, y))
        curves = [subject.graph, pieces.curve(LINEAR, "linear"), single.curve(style, "polynomial")]
        errors = [pieces.error_curve(LINEAR), Line(single.z.ravel(), single.errors.ravel(), style)]
        return Scene(
            f"{function}, n = {n}: largest error {single.text} (polynomial), "
            f"{pieces.text} (linear)",
            [
                Panel(subject.x_axis, subject.y_axis(1.1), [*curves, data_dots(x, y)]),
                Panel(subject.x_axis, subject.error_axis(4, 1e3), errors),
            ],
        )

    controls = {"n": count("n", 2, 25, 11), "spacing": choice("points", ["even", "Chebyshev"])}
    alt = "One polynomial and a broken line through the same points, beside their errors."
    return Explorer(draw, subjects.control() | controls, start, alt)


def linear_error(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The linear interpolant, its error and the bound.

    Controls: function, n.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    return error_explorer(THEOREM, Subjects(f, interval, FUNCTIONS), start)


def linear_convergence(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The linear interpolant's error against h.

    Controls: function, n.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    return convergence_explorer(THEOREM, Subjects(f, interval, FUNCTIONS), start)


class _Watched(list[float]):
    """Breakpoints that note which of them are looked at, so that the real search is counted."""

    def __init__(self, x: list[float]) -> None:
        super().__init__(x)
        self.probes: list[int] = []

    def __getitem__(self, i: Any) -> Any:
        self.probes.append(i)
        return super().__getitem__(i)


def probes(x: list[float], z: float, guess: int) -> dict[str, list[int]]:
    """The breakpoints that each way of locating compares z with, in order."""
    plain, guessed = _Watched(x), _Watched(x)
    i = search(plain, z)
    search(guessed, z, guess)
    # A scan stops at the first breakpoint beyond z, and never needs the two ends.
    last_scanned = min(i + 1, len(x) - 2)
    scan = list(range(1, last_scanned + 1))
    return {"scan": scan, "bisection": plain.probes, "guess": guessed.probes}


def _search_row(
    method: str, row: int, x: list[float], z: float, order: list[int], comparisons: int
) -> list[Line | Note]:
    """One method's row, after so many of its comparisons with the breakpoints in `order`."""
    seen = [x[i] for i in order[:comparisons]]
    latest = seen[-1:]
    left = max((point for point in seen if point <= z and point < x[-1]), default=x[0])
    right = min((point for point in seen if point > z), default=x[-1])
    state = "done after" if comparisons >= len(order) else "so far"
    noun = "comparison" if len(seen) == 1 else "comparisons"
    return [
        Line([left, right], [row, row], LINEAR.wide(9.5), "where z can still be"),
        Line(x, [row] * len(x), FAINT.dots("|", 21.5), "breakpoints"),
        Line(seen, [row] * len(seen), DATA, "compared"),
        Line(latest, [row] * len(latest), CURSOR, "latest"),
        Note(0.5, row + 0.38, f"{method}: {state} {len(seen)} {noun}"),
    ]


def locating(**start: Any) -> Explorer:
    """Three ways to find the interval of z, step by step.

    Controls: comparisons, n, z, previous.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """

    def draw(comparisons: int, n: int, z: float, previous: float) -> Scene:
        x = (np.arange(n) / (n - 1)).tolist()
        guess = search(x, previous)
        marks: list[Line | Note] = []
        orders = probes(x, z, guess)
        for method, row in [("scan", 2), ("bisection", 1), ("guess", 0)]:
            marks += _search_row(method, row, x, z, orders[method], comparisons)
        rows = np.arange(3)
        marks.append(Line(*segments(z, rows - 0.22, z, rows + 0.22), INK, "z"))
        title = f"n = {n}, z = {short(z)} lies in interval {search(x, z)}; the guess is {guess}"
        panel = Panel(Axis("x", (-0.02, 1.02)), Axis("", (-0.4, 2.65), ticks=()), marks)
        return Scene(title, [panel], "A")

    controls = {
        "comparisons": count("comparisons", 0, 32, 3),
        "n": count("n", 3, 33, 17),
        "z": amount("z", 0, 1, 0.72, 0.01),
        "previous": amount("previous z", 0, 1, 0.7, 0.01),
    }
    alt = "Three rows of breakpoints, showing how a scan, bisection and a guess close in on z."
    return Explorer(draw, controls, start, alt)


def hat_functions(**start: Any) -> Explorer:
    """The interpolant as a sum of hats.

    Controls: i, change.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    x, y = np.array([0, 1, 2.5, 3, 4.5, 6]), np.array([1, 2, 1.5, 2.5, 1, 1.5])
    axis = Axis("x", (-0.15, 6.15))
    hats = np.eye(len(x))  # row i holds the values of hat i at the breakpoints

    def draw(i: int, change: float) -> Scene:
        moved = y + change * hats[i]
        chosen = INK.wide(4)
        plain = [Line(x, hat, FAINT) for hat in hats] + [Line(x, hats[i], chosen, "term i")]
        scaled = [Line(x, term, FAINT, "other terms") for term in hats * moved]
        scaled += [Line(x, moved[i] * hats[i], chosen), Line(x, moved, LINEAR, "their sum L")]
        return Scene(
            f"i = {i}, yᵢ = {short(moved[i])}",
            [
                Panel(axis, Axis("φ", (-0.1, 1.15)), plain, "the hats φᵢ"),
                Panel(axis, Axis("y", (-0.3, 3.8)), [*scaled, data_dots(x, moved)], "yᵢ φᵢ"),
            ],
        )

    controls = {"i": count("i", 0, 5, 2), "change": amount("change in yᵢ", -1, 1, 0)}
    alt = "Six hat functions, and the same hats scaled by the data, adding up to a broken line."
    return Explorer(draw, controls, start, alt)
