"""Measuring an interpolant's error."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._checks.numbers import Array
from ..._drawing.scene import Line, Style, short
from .marks import across_pieces
from .subjects import Subject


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
        return Line(self.x.repeat(2)[1:-1], self.errors.max(axis=1).repeat(2), style, label)


def profile(subject: Subject, x: Array, interpolant: Callable[[Array], Array]) -> Profile:
    z = across_pieces(x)
    values = interpolant(z)
    errors = abs(subject(z) - values)
    worst = errors.max(axis=1).argsort()[-8:]
    closer = np.linspace(x[worst], x[worst + 1], 257)
    largest = float(max(errors.max(), abs(subject(closer) - interpolant(closer)).max()))
    text = "0 (to rounding)" if largest < 1e-14 * subject.size else short(largest)
    return Profile(x, z, values, errors, largest, text)
