"""The functions that explorers interpolate: the course's own, or a reader's."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from course_lib import PiecewisePolynomial, humps, spline
from course_lib._arrays import Array
from course_lib._checks.functions import Function, require_callable, sample
from course_lib._checks.numbers import interval as checked_interval

from ...drawing.scene import TRUTH, Axis, Line, around
from .._engine.controls import Control, choice

Interval = tuple[float, float]
Derivative = Callable[[int, Array], Array]  # takes the order k, and x

KINK = 1 / 3  # where "abs" has its corner: halving [0, 1] never lands on it
LONGEST_NAME = 15  # characters; a longer name of a reader's function would crowd the titles


class Example(NamedTuple):
    f: Function
    interval: Interval
    derivative: Derivative


def _peak(k: int, x: Array, centre: float, width: float) -> Array:
    """The k-th derivative of 1 / ((x - centre)**2 + width**2), by partial fractions."""
    pole_term = (x - centre - 1j * width) ** -(k + 1)
    return (-1) ** k * math.factorial(k) * pole_term.imag / width


def _humps_derivative(k: int, x: Array) -> Array:
    return _peak(k, x, 0.3, 0.1) + _peak(k, x, 0.9, 0.2)


def _sine_derivative(k: int, x: Array) -> Array:
    return (2 * np.pi) ** k * np.sin(2 * np.pi * x + k * np.pi / 2)


def _root_derivative(k: int, x: Array) -> Array:
    return math.prod(0.5 - j for j in range(k)) * x ** (0.5 - k)


def _abs_derivative(k: int, x: Array) -> Array:
    return np.sign(x - KINK) if k == 1 else np.zeros_like(x)


_COURSE = {
    "humps": Example(humps, (0, 1), _humps_derivative),
    "sine": Example(lambda x: np.sin(2 * np.pi * x), (0, 1), _sine_derivative),
    "Runge": Example(lambda x: 1 / (1 + 25 * x**2), (-1, 1), lambda k, x: _peak(k, x, 0, 0.2) / 25),
    "square root": Example(np.sqrt, (0, 1), _root_derivative),
    "abs": Example(lambda x: abs(x - KINK), (0, 1), _abs_derivative),
    "exp": Example(np.exp, (0, 1), lambda k, x: np.exp(x)),
    "cosine": Example(np.cos, (0, 2 * np.pi), lambda k, x: np.cos(x + k * np.pi / 2)),
    "atan": Example(np.arctan, (-5, 5), lambda k, x: _peak(k - 1, x, 0, 1)),
}


@dataclass
class Subject:
    """A function to interpolate on [alpha, beta], with its derivatives and the axes to show it."""

    name: str
    f: Function
    alpha: float
    beta: float
    exact_derivative: Derivative | None = None
    _bounds: dict[int, float] = field(default_factory=dict)

    def __call__(self, x: Array) -> Array:
        return sample(self.f, x.ravel()).reshape(x.shape)

    def even(self, n: int) -> Array:
        return np.linspace(self.alpha, self.beta, n)

    def derivative(self, k: int, x: Array) -> Array:
        """The k-th derivative at x. For a reader's f it is that of a fine spline."""
        if k == 0:
            return self(x)
        if self.exact_derivative:
            return self.exact_derivative(k, x)
        return self._fine_spline.derivative(k)(x)

    def bound(self, k: int) -> float:
        """The largest |k-th derivative|: infinite if it has none, an estimate for a reader's f."""
        if k not in self._bounds:
            self._bounds[k] = self._largest_derivative(k)
        return self._bounds[k]

    def _largest_derivative(self, k: int) -> float:
        if self.exact_derivative is None:
            pieces = 512  # with many more, rounding would swamp a fourth difference
            step = (self.beta - self.alpha) / pieces
            differences = np.diff(self(self.even(pieces + 1)), k)
            return float(abs(differences).max() / step**k)
        if self.name == "abs" and self.alpha < KINK < self.beta:
            return math.inf
        # Find the largest on a grid, then look closely between its two neighbours.
        z = self.even(2001)
        i = int(abs(self.derivative(k, z)).argmax())
        before = z[max(i - 1, 0)]
        after = z[min(i + 1, len(z) - 1)]
        near = np.linspace(before, after, 101)
        return float(abs(self.derivative(k, near)).max())

    @cached_property
    def _fine_spline(self) -> PiecewisePolynomial:
        x = self.even(4097)
        return spline(x, self(x))

    @cached_property
    def graph(self) -> Line:
        z = self.even(601)
        return Line(z, self(z), TRUTH, "f")

    @cached_property
    def size(self) -> float:
        """A power of ten near the height of the graph, to which error axes are scaled."""
        height = np.ptp(np.asarray(self.graph.y))
        if height == 0:
            return 1.0
        return 10.0 ** round(math.log10(height))

    @property
    def x_axis(self) -> Axis:
        return around("x", [self.alpha, self.beta], 0.02)

    def y_axis(self, margin: float = 0.1) -> Axis:
        return around("y", self.graph.y, margin)

    def error_axis(self, decades: int, above: float = 3) -> Axis:
        """A logarithmic axis from so many decades below `size` to `above` times it."""
        return Axis("|error|", (self.size / 10**decades, self.size * above), log=True)


class Subjects(dict[str, Subject]):
    """The reader's function if there is one, and otherwise the named ones."""

    def __init__(self, f: Function | None, interval: Interval | None, names: Sequence[str]) -> None:
        if interval is not None:
            if np.shape(interval) != (2,):
                raise ValueError(f"interval is {interval!r}; pass (alpha, beta).")
            interval = checked_interval(alpha=interval[0], beta=interval[1])
        if f is None:
            for name in names:
                example = _COURSE[name]
                alpha, beta = interval or example.interval
                self[name] = Subject(name, example.f, alpha, beta, example.derivative)
        else:
            require_callable(f)
            name = _name_for_titles(f)
            alpha, beta = interval or (0, 1)
            self[name] = Subject(name, f, alpha, beta)

    def control(self) -> dict[str, Control]:
        """The menu of these functions, under the name by which `draw` takes it."""
        return {"function": choice("f", self)}


def _name_for_titles(f: Function) -> str:
    """The function's own name, unless that is "<lambda>", a single letter or too long."""
    name = getattr(f, "__name__", "")
    if name.isidentifier() and 1 < len(name) <= LONGEST_NAME:
        return name
    return "your f"
