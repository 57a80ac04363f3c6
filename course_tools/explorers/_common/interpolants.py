"""The interpolants that need only x and y."""

from collections.abc import Callable
from functools import partial

import numpy as np

from course_lib import PiecewisePolynomial, linear, pchip, spline
from course_lib._arrays import Array

BUILDERS: dict[str, Callable[[Array, Array], PiecewisePolynomial]] = {
    "linear": linear,
    "pchip": pchip,
    "not-a-knot": spline,
    "natural": partial(spline, end="natural"),
}


def one_polynomial(x: Array, y: Array) -> Callable[[Array], Array]:
    """The polynomial through all the points, in Lagrange's form."""

    def evaluate(z: Array) -> Array:
        total = np.zeros_like(z)
        for i in range(len(x)):
            others = np.delete(x, i)
            factors = (z[..., None] - others) / (x[i] - others)
            total += y[i] * factors.prod(axis=-1)
        return total

    return evaluate
