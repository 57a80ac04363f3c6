"""The numbers that the explorers of chapters 3 and 4 must show."""

import math

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline, PchipInterpolator

from . import oracle
from .cases import at, figures, places
from .chapters_0_to_2 import convergence
from .oracle import FUNCTIONS


@at({"sl": -2.5, "sr": 0.7})
def one_cubic(sl, sr):
    """With h = m = 1, c = (m - sl)/h and d = (sl + sr - 2m)/h²."""
    return [sl, sr, 0, sl, figures(1 - sl), figures(sl + sr - 2)]


@at({"yl": -0.3, "yr": -1, "sl": 0.4, "sr": -4})
def hermite_basis(yl, yr, sl, sr):
    return [yl, yr, sl, sr]


@at({"function": "exp", "n": 4})
def hermite_error(function, n):
    function = FUNCTIONS[function]
    x = function.evenly(n)
    bound = function.largest_derivative(4) * (x[1] - x[0]) ** 4 / 384
    return [n, figures(oracle.error("Hermite", function, x)), figures(bound)]


@at({"function": "Runge", "n": 17}, {"function": "exp", "n": 33})
def hermite_convergence(function, n):
    return convergence("Hermite", FUNCTIONS[function], n)


@at({"function": "humps", "n": 12})
def hermite_smoothness(function, n):
    function = FUNCTIONS[function]
    q = oracle.interpolant("Hermite", function, function.evenly(n))
    rate, at_left_end = q.derivative(2).c
    at_right_end = at_left_end + rate * np.diff(q.x)
    return [n, figures(abs(at_left_end[1:] - at_right_end[:-1]).max())]


@at({"width": 1.2})
def overshoot(width):
    x = [-3.5, -2.5, -1.5, -width / 2, width / 2, 1.5, 2.5, 3.5]
    y = [0, 0.02, 0.04, 0.06, 0.94, 0.96, 0.98, 1]
    z = np.linspace(-3.5, 3.5, 7001)
    tops = [method(x, y)(z).max() for method in (CubicSpline, PchipInterpolator)]
    return [width, *(places(top, 2) for top in tops)]


@at(
    {"function": "exp", "end": "natural", "n": 12},
    {"function": "atan", "end": "complete", "exact": True},
    {"function": "Runge", "end": "second", "exact": True, "n": 20},
    {"end": "second", "mu_l": -1.5, "mu_r": 0.3},
    {"end": "periodic"},
)
def end_conditions(function, end, n, exact, mu_l, mu_r):
    function = FUNCTIONS[function]
    x = function.evenly(n)
    mu = []
    if end in ("complete", "second"):
        k = 1 if end == "complete" else 2
        mu = list(function.derivative(k, x[[0, -1]])) if exact else [mu_l, mu_r]
    return [n, *map(figures, mu), figures(oracle.error(end, function, x, mu))]


def _end_rows(end, h):
    """The entries of the first row and of the last, then the weights on their right-hand sides."""
    if end == "complete":
        return [1], [1], [], []
    if end == "natural":
        return [2, 1], [1, 2], [3], [3]
    if end == "second":
        return [2, 1], [1, 2], [3, -h[0] / 2], [3, h[-1] / 2]
    if end == "periodic":
        return [2 * (h[0] + h[-1]), h[-1], h[0]], [-1, 1], [3 * h[-1], 3 * h[0]], [0]

    def not_a_knot(outer, inner):
        span = outer + inner
        weights = [(3 * outer + 2 * inner) * inner / span, outer**2 / span]
        return [inner, span], [figures(weight) for weight in weights]

    first, first_side = not_a_knot(h[0], h[1])
    last, last_side = not_a_knot(h[-1], h[-2])
    return first, last[::-1], first_side, last_side[::-1]


@at(
    {"uneven": True, "n": 6},
    {"uneven": True, "n": 4, "end": "complete"},
    {"uneven": True, "n": 7, "end": "natural"},
    {"uneven": True, "n": 5, "end": "second"},
    {"uneven": True, "n": 5, "end": "periodic"},
)
def spline_system(end, n, uneven):
    h = [1, 2, 1, 3, 2, 1][: n - 1] if uneven else [1] * (n - 1)
    entries = []
    weights = []
    for i in range(1, n - 1):
        entries += [h[i], 2 * (h[i - 1] + h[i]), h[i - 1]]
        weights += [3 * h[i], 3 * h[i - 1]]
    first, last, first_side, last_side = _end_rows(end, h)
    return [n, *h, *first, *entries, *last, *first_side, *weights, *last_side]


@at(
    {"end": "natural"},
    {"function": "humps", "end": "complete", "n": 33},
    {"end": "complete, slopes off by 1", "n": 17},
)
def spline_convergence(function, end, n):
    if end == "complete, slopes off by 1":
        return [1, *convergence("complete", FUNCTIONS["exp"], n, (1 + 1, math.e + 1))]
    return convergence(end, FUNCTIONS[function], n)


@at({"i": 12, "growth": 1.25})
def influence(end, i, growth):
    return [i, 1] if growth == 1 else [growth, i, 1]


@at({"i": 0, "change": -2}, {"i": 3, "change": 0.3})
def bending_energy(i, change, reveal):
    x, y = np.arange(5), [0, 1, 0.4, 1.2, 0.2]
    natural = CubicSpline(x, y, bc_type="natural")
    slopes = natural(x, 1)
    slopes[i] += change
    rival = CubicHermiteSpline(x, y, slopes)
    energies = [oracle.bending_energy(cubic) for cubic in (rival, natural)]
    return [i, change, *(places(energy, 2) for energy in energies)]


def _nearest_error(function, x):
    """The nearest point's value is worst at a midpoint, on one side of its jump or the other."""
    y, at_midpoints = function.f(x), function.f((x[:-1] + x[1:]) / 2)
    return max(abs(at_midpoints - y[:-1]).max(), abs(at_midpoints - y[1:]).max())


def _scipy_spline(x, y, z):
    return CubicSpline(x, y)(z)


@at(
    {"function": "sine", "n": 40, "library": "Hermite"},
    {"method": _scipy_spline, "function": "Runge", "n": 10, "library": "pchip", "uneven": True},
    {"method": _scipy_spline, "function": "humps", "n": 30, "library": "natural"},
)
def your_method(function, n, library, uneven, method=None):
    function = FUNCTIONS[function]

    def errors(n):
        """Yours, and the library's."""
        x = function.evenly(n)
        if uneven:
            x[1:-1:2] += (x[1] - x[0]) / 3
        yours = oracle.error("not-a-knot", function, x) if method else _nearest_error(function, x)
        return np.array([yours, oracle.error(library, function, x)])

    orders = np.log2(errors(129) / errors(513)) / 2
    return [n, *map(figures, errors(n)), *(places(order, 1) for order in orders)]
