"""The numbers that the explorers of the first page and of chapters 1 and 2 must show."""

import math
from functools import cache

import numpy as np
from scipy.interpolate import BarycentricInterpolator

from course_tools import explorers

from . import oracle
from .cases import at, figures, places
from .oracle import FUNCTIONS

# The reference counts of breakpoints for humps with hmin = 0.001, by δ.
STATIC_N = {1: 51, 0.5: 72, 0.1: 159, 0.05: 224, 0.01: 499}
ADAPTIVE_N = {1: 25, 0.5: 35, 0.1: 76, 0.05: 96, 0.01: 199}
GREEDY_N = {1: 17, 0.5: 23, 0.1: 50, 0.05: 71, 0.01: 156}


@at({"x": [3, 1, 2], "y": [9, 1, 4], "complete": True, "mu_l": -1.5, "mu_r": 2})
def playground(complete, mu_l, mu_r, x=range(7), **_):
    return [len(x), mu_l, mu_r] if complete else [len(x)]


@at({"function": "humps", "n": 20, "spacing": "Chebyshev"})
def why_pieces(function, n, spacing):
    function = FUNCTIONS[function]
    x = function.evenly(n)
    if spacing == "Chebyshev":
        x = np.interp(np.polynomial.chebyshev.chebpts2(n), [-1, 1], x[[0, -1]])
    polynomial = function.largest_error(BarycentricInterpolator(x, function.f(x)))
    return [n, figures(polynomial), figures(oracle.error("linear", function, x))]


@at({"function": "sine", "n": 30}, {"function": "square root", "n": 5})
def linear_error(function, n):
    if function == "square root":  # it has no bound, and its first piece is the worst
        return [n, figures(math.sqrt(1 / (n - 1)) / 4)]
    function = FUNCTIONS[function]
    x = function.evenly(n)
    bound = function.largest_derivative(2) * (x[1] - x[0]) ** 2 / 8
    return [n, figures(oracle.error("linear", function, x)), figures(bound)]


def convergence(method, function, n, end_values=None):
    """n, the error there, and the order observed since the step was twice as long."""
    fine = oracle.error(method, function, function.evenly(n), end_values)
    coarse = oracle.error(method, function, function.evenly((n + 1) // 2), end_values)
    return [n, figures(fine), places(math.log2(coarse / fine), 1)]


@at({"function": "square root", "n": 17}, {"function": "Runge", "n": 9})
def linear_convergence(function, n):
    return convergence("linear", FUNCTIONS[function], n)


@at(
    {"comparisons": 32},
    {"comparisons": 32, "n": 33, "z": 0.2},
    {"comparisons": 32, "n": 9, "z": 1, "previous": 0.3},
)
def locating(comparisons, n, z, previous):
    """n - 1 is a power of two in these cases, so bisection always takes log2(n - 1)."""
    interval = min(int(z * (n - 1)), n - 2)
    guess = min(int(previous * (n - 1)), n - 2)
    scan = min(interval + 1, n - 2)
    bisection = math.log2(n - 1)
    if guess == interval:
        guessed = 2
    elif guess > interval:  # its left end gives it away
        guessed = 1 + bisection
    else:
        guessed = 2 + bisection
    return [n, z, interval, guess, *np.minimum([scan, bisection, guessed], comparisons)]


@at({"i": 3, "change": -0.7})
def hat_functions(i, change):
    y = [1, 2, 1.5, 2.5, 1, 1.5]
    return [i, figures(y[i] + change)]


def true_error(function, x, delta):
    """An error that misses the tolerance is shown with one more figure."""
    error = oracle.error("linear", function, x)
    return figures(error, 4 if error > delta else 3)


@at({"delta": 0.05}, {"delta": 0.01}, {"function": "square root", "delta": 0.01, "hmin": 0.02})
def static_vs_adaptive(function, delta, hmin):
    static = oracle.static_points(FUNCTIONS[function], delta)
    adaptive, evaluations = oracle.adaptive_points(FUNCTIONS[function], delta, hmin)
    if function == "humps":
        assert (len(static), len(adaptive)) == (STATIC_N[delta], ADAPTIVE_N[delta])
    errors = [true_error(FUNCTIONS[function], x, delta) for x in (static, adaptive)]
    return [delta, hmin, *errors, len(static), 101 + len(static), len(adaptive), evaluations]


@at({"level": 10}, {"function": "Runge", "delta": 0.01, "level": 4})
def refinement(function, delta, level):
    function = FUNCTIONS[function]
    x = function.evenly(2)

    def to_be_halved(x):
        return oracle.midpoint_error(function.f, x[:-1], x[1:]) > delta

    for _ in range(level):
        midpoints = (x[:-1] + x[1:]) / 2
        x = np.union1d(x, midpoints[to_be_halved(x)])
    if to_be_halved(x).any():
        return [delta, level, len(x), to_be_halved(x).sum()]
    return [delta, level, len(x)]


@at({"function": "Runge", "delta": 0.01, "samples": 16})
def static_miss(function, delta, samples):
    m2 = {"humps": 19967.5, "Runge": 50}[function]
    function = FUNCTIONS[function]
    x = oracle.static_points(function, delta, samples)
    estimate = figures(oracle.estimate_of_m2(function, samples), 5)
    return [delta, samples, len(x), estimate, m2, true_error(function, x, delta)]


@at({"function": "sine"}, {"function": "square root", "delta": 0.002})
def adaptive_miss(function, delta):
    function = FUNCTIONS[function]
    x, _ = oracle.adaptive_points(function, delta, hmin=0.001)
    z = np.linspace(x[:-1], x[1:], 1001)
    worst = abs(function.f(z) - np.interp(z, x, function.f(x))).max(axis=0).argmax()
    ends = [figures(end, 4) if end else 0 for end in x[worst : worst + 2]]
    return [delta, len(x), true_error(function, x, delta), *ends]


@cache
def greedy_runs():
    """The greedy method's breakpoints and evaluations, by the number of breakpoints.

    No formula gives these, so f itself keeps count. A run begins with a survey of 4097 points,
    and ends when f is next asked for points from 0 to 1: they are the breakpoints.
    """
    calls = []

    def humps(x):
        if np.ndim(x):  # single numbers only test whether f treats arrays properly
            calls.append(np.copy(x))
        return oracle.humps(x)

    explorers.cost(humps)
    runs = {}
    evaluations = None
    for x in calls:
        if evaluations is not None:
            evaluations += len(x)
            if (x[0], x[-1]) == (0, 1):
                runs[len(x)] = (x, evaluations)
                evaluations = None
        elif len(x) == 4097:
            evaluations = len(x)
    return runs


@at({"delta": 0.05}, {"delta": 0.1, "reveal": False})
def cost(delta, reveal):
    humps = FUNCTIONS["humps"]
    static = oracle.static_points(humps, delta)
    adaptive, adaptive_evaluations = oracle.adaptive_points(humps, delta, hmin=0.001)
    greedy, greedy_evaluations = greedy_runs()[GREEDY_N[delta]]
    counts = [STATIC_N[delta], ADAPTIVE_N[delta], GREEDY_N[delta]]
    if not reveal:
        return [delta, *counts]
    evaluations = [101 + STATIC_N[delta], adaptive_evaluations, greedy_evaluations]
    errors = [oracle.error("linear", humps, x) for x in (static, adaptive, greedy)]
    return [delta, *counts, *evaluations, *(places(error / delta, 3) for error in errors)]
