"""Measuring an interpolant's error."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from course_lib._arrays import Array

from ...drawing.scene import Line, Style, short
from .marks import across_pieces
from .subjects import Subject

# The points for drawing may miss a peak, so the worst few pieces are sampled again, more finely.
PIECES_RESAMPLED = 8
RESAMPLING_POINTS = 257
SHOWN_AS_ZERO = 1e-14  # relative to the height of the graph; a smaller error is only rounding


@dataclass
class Profile:
    """An interpolant and its error, sampled piece by piece: row i belongs to piece i."""

    x: Array
    z: Array
    values: Array
    errors: Array
    largest: float
    text: str  # `largest`, unless that is only rounding, which differs between machines

    def curve(self, style: Style, label: str = "") -> Line:
        return Line(self.z.ravel(), self.values.ravel(), style, label)

    def error_curve(self, style: Style) -> Line:
        return Line(self.z.ravel(), self.errors.ravel(), Style(style.color, linewidth=2))

    def piece_errors(self, style: Style, label: str = "") -> Line:
        """The largest error of each piece, as a staircase."""
        piece_ends = self.x.repeat(2)[1:-1]  # x0, x1, x1, x2, ...
        heights = self.errors.max(axis=1).repeat(2)
        return Line(piece_ends, heights, style, label)


def profile(subject: Subject, x: Array, interpolant: Callable[[Array], Array]) -> Profile:
    """Sample an interpolant of the subject with breakpoints x, and find its largest error."""
    z = across_pieces(x)
    values = interpolant(z)
    errors = abs(subject(z) - values)

    worst = errors.max(axis=1).argsort()[-PIECES_RESAMPLED:]
    closer = np.linspace(x[worst], x[worst + 1], RESAMPLING_POINTS)
    closer_errors = abs(subject(closer) - interpolant(closer))

    # Beside a jump, the error is largest between the worst sample and one of its neighbours.
    i, piece = np.unravel_index(closer_errors.argmax(), closer.shape)
    beside_worst = closer[max(int(i) - 1, 0) : i + 2, piece]
    closest = np.linspace(beside_worst[0], beside_worst[-1], RESAMPLING_POINTS)
    closest_errors = abs(subject(closest) - interpolant(closest))
    largest = float(max(errors.max(), closer_errors.max(), closest_errors.max()))

    text = "0 (to rounding)" if largest < SHOWN_AS_ZERO * subject.size else short(largest)
    return Profile(x, z, values, errors, largest, text)


def rms(errors: Array) -> float:
    """The root mean square."""
    return float(np.sqrt(np.mean(errors**2)))
