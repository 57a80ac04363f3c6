"""Each step's answers, found from a question's words alone by SciPy or in exact arithmetic."""

import math
import re
from fractions import Fraction

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline, make_interp_spline


def numbers(text):
    return [Fraction(word) for word in re.findall(r"-?\d+(?:/\d+)?", text.replace("−", "-"))]


def solve(question):
    """A list of numbers for each step."""
    first_word = question.split()[0]
    solvers = {"L": linear, "How": static, "Run": adaptive, "A": hermite, "Find": spline}
    return solvers[first_word](question.replace("−", "-"))


def linear(question):
    *table, z = map(float, numbers(question))
    x, y = table[:5], table[5:]
    line = make_interp_spline(x, y, k=1)
    i = np.searchsorted(x, z) - 1
    return [[i], [x[i + 1] - x[i]], [line(z, 1)], [line(z)]]


def static(question):
    assert re.search(r"f\(x\) = \d+/x on", question)
    c, alpha, beta, delta = numbers(question)
    m2 = max(2 * c / x**3 for x in (alpha, beta))
    n = 2
    while m2 * ((beta - alpha) / (n - 1)) ** 2 / 8 > delta:
        n += 1
    return [[m2], [math.sqrt(8 * delta / m2)], [n]]


def adaptive(question):
    factor, rest = re.search(r"f\(x\) = (-?\d?)x³(.*)", question).groups()
    c = int(factor + "1" if factor in ("", "-") else factor)
    alpha, beta, delta = numbers(rest)
    errors = [[], [], []]

    def breakpoints(left, right, depth):
        middle = (left + right) / 2
        error = abs(c * middle**3 - (c * left**3 + c * right**3) / 2)
        errors[depth].append(error)
        assert error != delta
        if error < delta:
            return [right]
        return breakpoints(left, middle, depth + 1) + breakpoints(middle, right, depth + 1)

    x = [alpha, *breakpoints(alpha, beta, 0)]
    return [*errors, x]


def hermite(question):
    xl, yl, sl, xr, yr, sr, z = map(float, numbers(question))
    cubic = CubicHermiteSpline([xl, xr], [yl, yr], [sl, sr])
    return [[xr - xl], [(yr - yl) / (xr - xl)], *newton_form_and_value(cubic, z)]


def spline(question):
    assert "natural spline" in question
    z, *table = map(float, numbers(question))
    x, y = table[:3], table[3:]
    curve = CubicSpline(x, y, bc_type="natural")
    h, s = np.diff(x), curve(x, 1)
    row = [h[1], 2 * h.sum(), h[0]]
    return [h, np.diff(y) / h, [*row, row @ s], s, *newton_form_and_value(curve, z)]


def newton_form_and_value(curve, z):
    """With t = z - x[i], c t² + d t² (t - h) = (c - d h) t² + d t³."""
    i = np.searchsorted(curve.x, z) - 1
    cube, square = curve.c[:2, i]
    return [[square + cube * (curve.x[i + 1] - curve.x[i])], [cube], [curve(z)]]


def flat(steps):
    return [float(value) for step in steps for value in step]


def agree(found, expected):
    same_shape = [len(step) for step in found] == [len(step) for step in expected]
    return same_shape and np.abs(np.subtract(flat(found), flat(expected))).max() < 1e-10
