"""Lines and panels that several explorers draw."""

from dataclasses import replace

import numpy as np

from ... import PiecewisePolynomial
from ..._checks.numbers import Array
from ..._drawing.scene import DATA, TRUTH, Line, Panel, Style, around
from .subjects import Subject


def across_pieces(x: Array) -> Array:
    """Points for drawing, one row for each interval, with its ends and its midpoint."""
    t = np.linspace(0, 1, 1 + 2 * max(4, 300 // (len(x) - 1)))
    return np.minimum(x[:-1, None] + np.diff(x)[:, None] * t, x[1:, None])


def data_dots(x: Array, y: Array) -> Line:
    return Line(x, y, DATA.dots(size=8), "data")


def by_piece(pp: PiecewisePolynomial, style: Style, label: str = "") -> Line:
    """The graph with the pen lifted at every breakpoint, so that jumps show as jumps."""
    z = across_pieces(pp.breaks)
    z[:, -1] = np.nextafter(z[:, -1], -np.inf)
    z = np.column_stack([z, np.full(len(z), np.nan)]).ravel()
    return Line(z, pp(z), replace(style, dashes=()), label)


def derivative_panel(
    subject: Subject, pp: PiecewisePolynomial, k: int, style: Style, symbol: str, label: str = ""
) -> Panel:
    """The k-th derivative of an interpolant, over that of f."""
    z = subject.even(301)
    truth = subject.derivative(k, z)
    marks = [
        Line(z, truth, TRUTH, "f and its derivatives"),
        by_piece(pp.derivative(k), style, label),
    ]
    if k == 0:
        marks.append(data_dots(pp.breaks, pp(pp.breaks)))
    # S'' = 0 at a natural end must stay in view.
    shown = np.append(truth, [0] if k else [])
    return Panel(subject.x_axis, around(symbol + ["", "′", "″", "‴"][k], shown, 0.3), marks)
