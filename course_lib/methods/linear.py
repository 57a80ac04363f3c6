"""Chapter 1: join the dots."""

from typing import overload

from numpy.typing import ArrayLike

from .._arrays import Array
from .._checks.points import beside, increasing_points, inside, pieces, sorted_points
from .._fast.evaluate import locate_all
from .._ppform import PiecewisePolynomial


def chords(x: Array, y: Array) -> tuple[Array, Array]:
    """The steps h and the chord slopes m, from which every method starts."""
    h = beside(x[1:] - x[:-1], y)
    return h, (y[1:] - y[:-1]) / h


def pwl(x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
    """Coefficients a, b of the pieces ``a[i] + b[i] (z - x[i])`` through the points (x, y).

    x must increase; y has shape (n,) or (n, k).

    Returns
    -------
    a, b : ndarray
        One entry for each piece: shape (n - 1,) or (n - 1, k).

    Examples
    --------
    >>> pwl([0, 1, 3], [1, 3, 2])
    (array([1., 3.]), array([ 2. , -0.5]))
    """
    x, y = increasing_points(x, y=y)
    a = y[:-1].copy()
    _, b = chords(x, y)
    return a, b


def pwl_eval(a: ArrayLike, b: ArrayLike, x: ArrayLike, z: ArrayLike) -> Array:
    """Values at z, inside ``[x[0], x[-1]]``, of the pieces that `pwl` returned.

    Returns
    -------
    ndarray
        In the shape of z, with one more axis for values with k components.

    Examples
    --------
    >>> pwl_eval([1, 3], [2, -0.5], [0, 1, 3], [0.5, 2])
    array([2. , 2.5])
    """
    x, a, b = pieces(x, a=a, b=b)
    z = inside(x, z)
    i = locate_all(x, z)
    return a[i] + b[i] * beside(z - x[i], a)


@overload
def linear(x: ArrayLike, y: ArrayLike, z: None = None) -> PiecewisePolynomial: ...
@overload
def linear(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array: ...
def linear(x: ArrayLike, y: ArrayLike, z: ArrayLike | None = None) -> PiecewisePolynomial | Array:
    """The piecewise linear interpolant of the points (x, y), or its values at z.

    x may be in any order; y has shape (n,) or (n, k).

    Returns
    -------
    PiecewisePolynomial or ndarray
        The interpolant, or its values if z is given.

    Examples
    --------
    >>> print(linear([1, 0], [0.3, 0.2])(0.5))
    0.25
    """
    x, y = sorted_points(x, y=y)
    _, m = chords(x, y)
    pp = PiecewisePolynomial._from_powers(x, [m, y[:-1]], at_end=y[-1:])
    return pp if z is None else pp(z)
