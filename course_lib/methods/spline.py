"""Chapter 4: the Hermite cubic whose slopes make the second derivative continuous."""

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array
from .._checks.ends import EndValue, points_and_named_ends, points_and_numbered_ends
from .._checks.points import beside
from .._ppform import PiecewisePolynomial
from .hermite import NewtonForm, from_slopes, newton_form
from .linear import chords
from .tridiagonal import solve


@overload
def spline(
    x: ArrayLike, y: ArrayLike, z: None = None, *, end: str = ..., end_values: Any = None
) -> PiecewisePolynomial: ...
@overload
def spline(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, *, end: str = ..., end_values: Any = None
) -> Array: ...
def spline(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike | None = None,
    *,
    end: str = "not-a-knot",
    end_values: Any = None,
) -> PiecewisePolynomial | Array:
    """The cubic spline through the points (x, y), or its values at z. O(n) time and memory.

    Parameters
    ----------
    x : array_like, shape (n,)
        Distinct points, in any order.
    y : array_like, shape (n,) or (n, k)
        As in MATLAB, two extra entries, first and last, are a complete spline's end slopes.
    z : array_like, optional
        If given, the values at z are returned instead of the spline.
    end : {"not-a-knot", "natural", "complete", "clamped", "second", "periodic"}
        "complete" and "clamped" are the same. Not-a-knot gives a line for 2 points and a
        parabola for 3.
    end_values : (left, right), optional
        S' ("complete") or S'' ("second") at the smallest and the largest x.

    Returns
    -------
    PiecewisePolynomial or ndarray
        The interpolant, or its values if z is given.

    References
    ----------
    C. de Boor, A Practical Guide to Splines, revised edition, chapter IV.

    Examples
    --------
    >>> print(spline([2, 0, 1], [4, 0, 1], 1.5))
    2.25
    >>> print(spline([0, 1], [0, 1], end="complete", end_values=(0, 0))(0.25))
    0.15625
    """
    if isinstance(z, str):
        raise TypeError(f"z is {z!r}, but must be numbers. For an end condition, write end={z!r}.")
    x, y, end, mu_l, mu_r = points_and_named_ends(x, y, end, end_values)
    h, m = chords(x, y)
    s = spline_slopes(h, m, end, mu_l, mu_r)
    pp = from_slopes(x, y, s, h, m)._as_spline(end)  # a periodic one repeats outside the knots
    return pp if z is None else pp(z)


def spline_slopes(h: Array, m: Array, end: str, mu_l: EndValue, mu_r: EndValue) -> Array:
    """`end` is "complete", "second", "not-a-knot" or "periodic"; natural is "second" with 0, 0."""
    if end == "periodic":
        return periodic_slopes(h, m)
    if end == "not-a-knot" and len(h) == 3:  # with a short middle step, both end rows say the same
        end = "complete"
        mu_l = _cubic_end_slope(h, m)
        mu_r = _cubic_end_slope(h[::-1], m[::-1])
    return solve(*spline_system(h, m, end, mu_l, mu_r))


def spline_system(
    h: Array, m: Array, end: str, mu_l: EndValue, mu_r: EndValue
) -> tuple[Array, Array, Array, Array]:
    """The three diagonals and the right-hand side of the equations for the slopes.

    Row i, for an interior knot, says that S'' is the same on both sides of it::

        h[i] s[i-1] + 2 (h[i-1] + h[i]) s[i] + h[i-1] s[i+1] = 3 (h[i] m[i-1] + h[i-1] m[i])
    """
    steps = np.concatenate([h[:1], h, h[-1:]])  # the end rows overwrite the two spare entries
    lower, upper = steps[1:], steps[:-1]  # in row i: h[i] and h[i-1]
    diagonal = 2.0 * (lower + upper)
    rhs = np.empty((len(m) + 1, *m.shape[1:]))
    rhs[1:-1] = 3.0 * (h[1:] * m[:-1] + h[:-1] * m[1:])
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


def _cubic_end_slope(h: Array, m: Array) -> Array:
    """The slope at the first of four points of the cubic through them, by divided differences."""
    second = (m[1:] - m[:-1]) / (h[1:] + h[:-1])
    third = (second[1] - second[0]) / h.sum()
    return m[0] - h[0] * (second[0] - (h[0] + h[1]) * third)


def periodic_slopes(h: Array, m: Array) -> Array:
    """The complete spline whose common end slope also makes S'' agree at the two ends."""
    # The slopes are u + sigma v. Here u is for our data with end slopes 0, and v for flat data
    # with end slopes 1. The two systems share their matrix, so they are solved together.
    lower, diagonal, upper, data = spline_system(h, m, "complete", 0, 0)
    columns = data[0].size
    sides = np.zeros((len(data), columns + 1), order="F")  # solve works down the columns
    sides[:, :columns] = data.reshape(len(data), columns)
    sides[0, columns] = sides[-1, columns] = 1
    solutions = solve(lower, diagonal, upper, sides)
    u = solutions[:, :columns].reshape(data.shape)
    v = beside(solutions[:, columns], data)

    # The two ends are one knot, between the last piece and the first. Its row gives sigma.
    rhs = 3 * (h[0] * m[-1] + h[-1] * m[0]) - h[0] * u[-2] - h[-1] * u[1]
    sigma = rhs / (h[0] * v[-2] + 2 * (h[-1] + h[0]) + h[-1] * v[1])
    return u + sigma * v


def cubic_spline(
    x: ArrayLike,
    y: ArrayLike,
    derivative: int | None = None,
    mu_l: ArrayLike | None = None,
    mu_r: ArrayLike | None = None,
) -> NewtonForm:
    """Coefficients a, b, c, d, as from `pwc`, of the cubic spline through (x, y); x must increase.

    With `derivative` 1 or 2, that derivative is `mu_l` at the left end and `mu_r` at the right.
    Without it, the spline is not-a-knot.

    Returns
    -------
    a, b, c, d : ndarray
        One entry for each piece: shape (n - 1,) or (n - 1, k).

    Examples
    --------
    >>> a, b, c, d = cubic_spline([0, 1, 2], [0, 1, 0], 2, 0, 0)
    >>> b
    array([1.5, 0. ])
    """
    x, y, end, mu_l, mu_r = points_and_numbered_ends(x, y, derivative, mu_l, mu_r)
    h, m = chords(x, y)
    return newton_form(y.copy(), spline_slopes(h, m, end, mu_l, mu_r), h, m)
