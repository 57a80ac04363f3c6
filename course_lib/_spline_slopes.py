"""Chapter 4: the slopes that make a Hermite cubic's second derivative continuous."""

import numpy as np

from ._fast_blocks import slopes_in_blocks
from ._fast_solve import solve
from ._numbers import Array

EndValue = float | Array


def spline_system(
    h: Array, m: Array, end: str, mu_l: EndValue, mu_r: EndValue
) -> tuple[Array, Array, Array, Array]:
    """The three diagonals and the right-hand side of the equations for the slopes."""
    lower, diagonal, upper = np.zeros((3, len(h) + 1, *h.shape[1:]))
    rhs = np.empty((len(m) + 1, *m.shape[1:]))
    lower[1:-1] = h[1:]
    diagonal[1:-1] = 2 * (h[:-1] + h[1:])
    upper[1:-1] = h[:-1]
    rhs[1:-1] = 3 * (h[1:] * m[:-1] + h[:-1] * m[1:])
    diagonal[0], upper[0], rhs[0] = end_row(h, m, end, mu_l, outward=-1)
    diagonal[-1], lower[-1], rhs[-1] = end_row(h[::-1], m[::-1], end, mu_r, outward=+1)
    return lower.ravel(), diagonal.ravel(), upper.ravel(), rhs


def end_row(h: Array, m: Array, end: str, mu: EndValue, outward: int) -> tuple[EndValue, ...]:
    """p, q, r in ``p s_end + q s_next = r``; h and m are counted from that end."""
    if end == "complete":
        return 1, 0, mu
    if end == "second":
        return 2, 1, 3 * m[0] + outward * mu * h[0] / 2
    if len(h) == 1:  # not-a-knot from here on; two points give their line,
        return 1, 0, m[0]
    if len(h) == 2:  # and three their parabola
        return 1, 1, 2 * m[0]
    span = h[0] + h[1]
    return h[1], span, ((h[0] + 2 * span) * h[1] * m[0] + h[0] ** 2 * m[1]) / span


def spline_slopes(h: Array, m: Array, end: str, mu_l: EndValue, mu_r: EndValue) -> Array:
    if end == "periodic":
        return periodic_slopes(h, m)
    if end == "not-a-knot" and len(h) == 3:  # with a short middle step, both end rows say the same
        end, mu_l, mu_r = "complete", _cubic_end_slope(h, m), _cubic_end_slope(h[::-1], m[::-1])
    return slopes_in_blocks(lambda h, m: solve(*spline_system(h, m, end, mu_l, mu_r)), h, m)


def _cubic_end_slope(h: Array, m: Array) -> Array:
    """The slope at the first of four points of the cubic through them, by divided differences."""
    second = (m[1:] - m[:-1]) / (h[1:] + h[:-1])
    third = (second[1] - second[0]) / h.sum()
    return m[0] - h[0] * (second[0] - (h[0] + h[1]) * third)


def periodic_slopes(h: Array, m: Array) -> Array:
    """The complete spline whose common end slope also makes S'' agree at the two ends."""
    u = spline_slopes(h, m, "complete", 0, 0)  # our data, end slopes 0
    v = spline_slopes(h, np.zeros_like(h), "complete", 1, 1)  # flat data, end slopes 1
    rhs = 3 * (h[0] * m[-1] + h[-1] * m[0]) - h[0] * u[-2] - h[-1] * u[1]
    sigma = rhs / (h[0] * v[-2] + 2 * (h[-1] + h[0]) + h[-1] * v[1])
    return u + sigma * v
