"""Chapter 3: cubics that match values and slopes. Every cubic in the library is one of these."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array
from .._checks import points
from .._checks.numbers import interval, number
from .._fast.evaluate import locate_all
from .._ppform import PiecewisePolynomial
from .linear import chords

NewtonForm = tuple[Array, Array, Array, Array]


def newton_form(y: Array, s: Array, h: Array, m: Array) -> NewtonForm:
    a, b = y[:-1], s[:-1]
    c = (m - b) / h
    d = (b + s[1:] - 2.0 * m) / (h * h)
    return a, b, c, d


def from_slopes(x: Array, y: Array, s: Array, h: Array, m: Array) -> PiecewisePolynomial:
    """The same pieces in powers of ``z - x[i]``: only the square's coefficient changes."""
    a, b, c, d = newton_form(y, s, h, m)
    c -= d * h
    return PiecewisePolynomial._from_powers(x, [d, c, b, a], at_end=(y[-1], s[-1]))


def pwc(x: ArrayLike, y: ArrayLike, s: ArrayLike) -> NewtonForm:
    """Coefficients a, b, c, d of the cubic pieces with values y and slopes s at increasing x.

    Piece i is ``a + b (z - x[i]) + c (z - x[i])**2 + d (z - x[i])**2 (z - x[i+1])``.

    Returns
    -------
    a, b, c, d : ndarray
        One entry for each piece: shape (n - 1,) or (n - 1, k).

    Examples
    --------
    >>> pwc([0, 1], [0, 1], [0, 0])
    (array([0.]), array([0.]), array([1.]), array([-2.]))
    """
    x, y, s = points.increasing_points(x, y=y, s=s)
    points.require_cubic_steps(x)
    return newton_form(y.copy(), s.copy(), *chords(x, y))


def hcubic(
    xl: float, yl: float, sl: float, xr: float, yr: float, sr: float
) -> tuple[float, float, float, float]:
    """One piece of `pwc`: value yl and slope sl at xl, value yr and slope sr at xr.

    Returns
    -------
    a, b, c, d : float

    Examples
    --------
    >>> hcubic(0, 0, 0, 1, 1, 0)
    (0.0, 0.0, 1.0, -2.0)
    """
    y = np.array([number("yl", yl), number("yr", yr)])
    s = np.array([number("sl", sl), number("sr", sr)])
    x = np.array(interval(xl=xl, xr=xr))
    points.require_cubic_steps(x)
    a, b, c, d = newton_form(y, s, *chords(x, y))
    return a.item(), b.item(), c.item(), d.item()


def pwc_eval(
    a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike, x: ArrayLike, z: ArrayLike
) -> Array:
    """Values at z, inside ``[x[0], x[-1]]``, of the pieces from `pwc` or `cubic_spline`.

    Returns
    -------
    ndarray
        In the shape of z, with one more axis for values with k components.

    Examples
    --------
    >>> pwc_eval([0], [0], [1], [-2], [0, 1], [0.5, 1])
    array([0.5, 1. ])
    """
    x, a, b, c, d = points.pieces(x, a=a, b=b, c=c, d=d)
    z = points.inside(x, z)
    i = locate_all(x, z)
    from_left = points.beside(z - x[i], a)
    from_right = points.beside(z - x[i + 1], a)
    return a[i] + from_left * (b[i] + from_left * (c[i] + from_right * d[i]))


def hermite(x: ArrayLike, y: ArrayLike, s: ArrayLike) -> PiecewisePolynomial:
    """The piecewise cubic with values y and slopes s, of shape (n,) or (n, k), at x in any order.

    Returns
    -------
    PiecewisePolynomial

    Examples
    --------
    >>> hermite([0, 1], [0, 1], [0, 0]).coefs
    array([[-2.,  3.,  0.,  0.]])
    """
    x, y, s = points.sorted_points(x, y=y, s=s)
    points.require_cubic_steps(x)
    return from_slopes(x, y, s, *chords(x, y))
