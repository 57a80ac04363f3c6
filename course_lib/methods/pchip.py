"""Chapter 3: slopes chosen so that the cubic never overshoots its data."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array
from .._checks.points import require_cubic_steps, sorted_points
from .._ppform import PiecewisePolynomial
from .hermite import from_slopes
from .linear import chords


@overload
def pchip(x: ArrayLike, y: ArrayLike, z: None = None) -> PiecewisePolynomial: ...
@overload
def pchip(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array: ...
def pchip(x: ArrayLike, y: ArrayLike, z: ArrayLike | None = None) -> PiecewisePolynomial | Array:
    """The shape-preserving cubic, or its values at z: each piece is monotone.

    The slopes are MATLAB's and SciPy's. x may be in any order; y has shape (n,) or (n, k).

    Returns
    -------
    PiecewisePolynomial or ndarray
        The interpolant, or its values if z is given.

    References
    ----------
    F. N. Fritsch and J. Butland, A method for constructing local monotone piecewise cubic
    interpolants, SIAM J. Sci. Stat. Comput. 5 (1984), 300-304.

    Examples
    --------
    >>> pchip([0, 1, 2, 3], [0, 0, 1, 1])([0.5, 1.5, 2.5])
    array([0. , 0.5, 1. ])
    """
    x, y = sorted_points(x, y=y)
    require_cubic_steps(x)
    h, m = chords(x, y)
    pp = from_slopes(x, y, pchip_slopes(h, m), h, m)
    return pp if z is None else pp(z)


def pchip_slopes(h: Array, m: Array) -> Array:
    if len(m) == 1:
        return np.array([m[0], m[0]])
    w_left, w_right = h[:-1] + 2 * h[1:], 2 * h[:-1] + h[1:]
    with np.errstate(all="ignore"):  # a flat chord divides by 0, but is not used
        harmonic_mean = (w_left + w_right) / (w_left / m[:-1] + w_right / m[1:])
    interior = np.where(np.sign(m[:-1]) * np.sign(m[1:]) > 0, harmonic_mean, 0)
    return np.concatenate([[end_slope(h, m)], interior, [end_slope(h[::-1], m[::-1])]])


def end_slope(h: Array, m: Array) -> Array:
    """The slope of the parabola through the first three points, kept between 0 and 3 m[0]."""
    s = ((2 * h[0] + h[1]) * m[0] - h[0] * m[1]) / (h[0] + h[1])
    return np.clip(s, np.minimum(0, 3 * m[0]), np.maximum(0, 3 * m[0]))
