"""Lines and panels that several explorers draw."""

from dataclasses import replace

import numpy as np

from course_lib import PiecewisePolynomial
from course_lib._arrays import Array

from ...drawing.scene import DATA, TRUTH, Line, Panel, Style, around
from .subjects import Subject

POINTS_ACROSS = 600  # about one for each pixel of a panel
FEWEST_IN_HALF_PIECE = 4  # enough to show the arch of a short piece's error
PRIMES = ("", "′", "″", "‴")  # by the order of the derivative


def across_pieces(x: Array) -> Array:
    """Points for drawing, one row for each interval, with its ends and its midpoint."""
    pieces = len(x) - 1
    in_half_piece = max(FEWEST_IN_HALF_PIECE, POINTS_ACROSS // (2 * pieces))
    t = np.linspace(0, 1, 2 * in_half_piece + 1)
    left, right = x[:-1, None], x[1:, None]
    return np.minimum(left + (right - left) * t, right)  # rounding must not pass the right end


def data_dots(x: Array, y: Array) -> Line:
    return Line(x, y, DATA.dots(size=8), "data")


def by_piece(pp: PiecewisePolynomial, style: Style, label: str = "") -> Line:
    """The graph with the pen lifted at every breakpoint, so that jumps show as jumps."""
    z = across_pieces(pp.breaks)
    z[:, -1] = np.nextafter(z[:, -1], -np.inf)  # a breakpoint belongs to the next piece
    pen_lifts = np.full(len(z), np.nan)
    z = np.column_stack([z, pen_lifts]).ravel()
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
        in_view = truth
    else:
        in_view = np.append(truth, 0)  # S'' = 0 at a natural end must stay in view
    return Panel(subject.x_axis, around(symbol + PRIMES[k], in_view, 0.3), marks)
