"""The mathematics behind the explorers' titles, from NumPy and SciPy. It never uses course_lib."""

import csv
import math
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline, PchipInterpolator

DATA = Path(__file__).parents[3] / "course_tools" / "tables" / "data"


class Function(NamedTuple):
    f: Callable
    alpha: float
    beta: float

    def evenly(self, n):
        return np.linspace(self.alpha, self.beta, n)

    def derivative(self, k, x):
        """By Cauchy's integral formula, on a circle that keeps clear of the poles of humps."""
        radius = 0.03
        turns = np.exp(2j * np.pi * np.arange(32) / 32)
        around = self.f(np.asarray(x)[..., None] + radius * turns)
        return math.factorial(k) / radius**k * (around / turns**k).mean(axis=-1).real

    def largest_derivative(self, k):
        return abs(self.derivative(k, self.evenly(20_001))).max()

    def largest_error(self, interpolant):
        z = self.evenly(200_001)
        return abs(self.f(z) - interpolant(z)).max()


def humps(x):
    return 1 / ((x - 0.3) ** 2 + 0.01) + 1 / ((x - 0.9) ** 2 + 0.04) - 6


FUNCTIONS = {
    "humps": Function(humps, 0, 1),
    "sine": Function(lambda x: np.sin(2 * np.pi * x), 0, 1),
    "Runge": Function(lambda x: 1 / (1 + 25 * x**2), -1, 1),
    "square root": Function(np.sqrt, 0, 1),
    "exp": Function(np.exp, 0, 1),
    "cosine": Function(np.cos, 0, 2 * np.pi),
    "atan": Function(np.arctan, -5, 5),
}


def broken_line(x, y):
    return lambda z: np.interp(z, x, y)


def interpolant(method, function, x, end_values=None):
    """Complete and second-derivative ends take `end_values`, or else the function's own."""
    y = function.f(x)
    if method == "linear":
        return broken_line(x, y)
    if method == "pchip":
        return PchipInterpolator(x, y)
    if method == "Hermite":
        return CubicHermiteSpline(x, y, function.derivative(1, x))
    if method in ("complete", "second"):
        k = 1 if method == "complete" else 2
        left, right = end_values or function.derivative(k, x[[0, -1]])
        return CubicSpline(x, y, bc_type=((k, left), (k, right)))
    return CubicSpline(x, y, bc_type=method)


def error(method, function, x, end_values=None):
    return function.largest_error(interpolant(method, function, x, end_values))


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def estimate_of_m2(function, samples):
    step = (function.beta - function.alpha) / (samples - 1)
    return abs(np.diff(function.f(function.evenly(samples)), 2)).max() / step**2


def static_points(function, delta, samples=101):
    m2 = estimate_of_m2(function, samples)
    needed = 1 + (function.beta - function.alpha) * math.sqrt(m2 / (8 * delta))
    return function.evenly(max(2, math.ceil(needed)))


def midpoint_error(f, left, right):
    return abs(f((left + right) / 2) - (f(left) + f(right)) / 2)


def adaptive_points(function, delta, hmin):
    """The breakpoints, and the number of evaluations of f."""
    evaluated = {function.alpha, function.beta}

    def left_ends(left, right):
        if right - left <= hmin:
            return [left]
        mid = (left + right) / 2
        evaluated.add(mid)
        if midpoint_error(function.f, left, right) <= delta:
            return [left]
        return left_ends(left, mid) + left_ends(mid, right)

    x = np.array([*left_ends(function.alpha, function.beta), function.beta], dtype=float)
    return x, len(evaluated)


def bending_energy(cubic):
    """The second derivative's square is a parabola on each piece, so two Gauss points are exact."""
    nodes, weights = np.polynomial.legendre.leggauss(2)
    half_steps = np.diff(cubic.x)[:, None] / 2
    z = cubic.x[:-1, None] + half_steps * (1 + nodes)
    return (half_steps * weights * cubic(z, 2) ** 2).sum()


def _rows(name):
    lines = (DATA / name).read_text("utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def co2():
    """The weeks since 6 January 1962 that have a measurement, and the measurements."""
    rows = [row for row in _rows("co2.csv") if row["co2"]]
    days = [(date.fromisoformat(row["date"]) - date(1962, 1, 6)).days for row in rows]
    return np.array(days) / 7, np.array([float(row["co2"]) for row in rows])


def sea_temperatures():
    """From January to December."""
    return [float(row["celsius"]) for row in _rows("sea_temperature.csv")]
