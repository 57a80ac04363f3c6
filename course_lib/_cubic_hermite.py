"""Chapter 3: cubics that match values and slopes. Every cubic in the library is one of these."""

from numpy.typing import ArrayLike

from ._fast_blocks import cubics_in_blocks
from ._inputs import beside, chords, increasing_points, inside, pieces, sorted_points
from ._intervals import locate_all
from ._numbers import Array, interval, number
from ._ppform import PiecewisePolynomial

NewtonForm = tuple[Array, Array, Array, Array]


def pwc(x: ArrayLike, y: ArrayLike, s: ArrayLike) -> NewtonForm:
    """Coefficients a, b, c, d of the cubic pieces with values y and slopes s at increasing x.

    Piece i is ``a + b (z - x[i]) + c (z - x[i])**2 + d (z - x[i])**2 (z - x[i+1])``.

    Examples
    --------
    >>> pwc([0, 1], [0, 1], [0, 0])
    (array([0.]), array([0.]), array([1.]), array([-2.]))
    """
    x, y, s = increasing_points(x, y=y, s=s)
    h, m = chords(x, y)
    a = y[:-1].copy()
    b = s[:-1].copy()
    c = (m - s[:-1]) / h
    d = (s[:-1] + s[1:] - 2 * m) / h**2
    return a, b, c, d


def hcubic(
    xl: float, yl: float, sl: float, xr: float, yr: float, sr: float
) -> tuple[float, float, float, float]:
    """One piece of `pwc`: value yl and slope sl at xl, value yr and slope sr at xr.

    Examples
    --------
    >>> hcubic(0, 0, 0, 1, 1, 0)
    (0.0, 0.0, 1.0, -2.0)
    """
    y, s = (number("yl", yl), number("yr", yr)), (number("sl", sl), number("sr", sr))
    a, b, c, d = pwc(interval(xl=xl, xr=xr), y, s)
    return a.item(), b.item(), c.item(), d.item()


def pwc_eval(
    a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike, x: ArrayLike, z: ArrayLike
) -> Array:
    """Values at z, inside ``[x[0], x[-1]]``, of the pieces from `pwc` or `cubic_spline`.

    Examples
    --------
    >>> pwc_eval([0], [0], [1], [-2], [0, 1], [0.5, 1])
    array([0.5, 1. ])
    """
    x, a, b, c, d = pieces(x, a=a, b=b, c=c, d=d)
    z = inside(x, z)
    i = locate_all(x, z)
    from_left, from_right = beside(z - x[i], a), beside(z - x[i + 1], a)
    return a[i] + from_left * (b[i] + from_left * (c[i] + from_right * d[i]))


def hermite(x: ArrayLike, y: ArrayLike, s: ArrayLike) -> PiecewisePolynomial:
    """The piecewise cubic with values y and slopes s, of shape (n,) or (n, k), at x in any order.

    Examples
    --------
    >>> hermite([0, 1], [0, 1], [0, 0]).coefs
    array([[-2.,  3.,  0.,  0.]])
    """
    x, y, s = sorted_points(x, y=y, s=s)
    return from_slopes(x, y, s)


def from_slopes(x: Array, y: Array, s: Array, periodic: bool = False) -> PiecewisePolynomial:
    return PiecewisePolynomial._from_powers(x, cubics_in_blocks(power_form, x, y, s), periodic)


def power_form(x: Array, y: Array, s: Array) -> list[Array]:
    a, b, c, d = pwc(x, y, s)
    h = beside(x[1:] - x[:-1], y)
    return [d, c - d * h, b, a]
