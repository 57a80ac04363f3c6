"""Chapter 6: B-splines, and the least-squares spline in that basis."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from .. import _rounding
from .._arrays import Array
from .._checks.fits import breakpoints, fitting_points, require_enough_data, require_room_for_basis
from .._checks.numbers import whole
from .._polynomial import horner
from .._ppform import PiecewisePolynomial

HIGHEST_DEGREE = 10
# A fit that magnifies noise more than this gets a warning. Where data are ample, the gain is below
# 1; at 30, a scatter of 3% of the data's range can throw the curve as far again as that range.
WILD_GAIN = 30


def local_bsplines(breaks: Array, degree: int) -> Array:
    """The ``degree + 1`` B-splines that are not zero on each piece, in powers of ``z - breaks[i]``.

    With knots t, the recurrence of Cox and de Boor builds degree k from degree k - 1::

        B[j, k] = w[j] B[j, k-1] + (1 - w[j+1]) B[j+1, k-1],   w[j] = (z - t[j]) / (t[j+k] - t[j])

    So each B-spline gives the share w of itself to one of the next degree, and the share 1 - w
    to that one's left neighbour.

    Returns
    -------
    ndarray, shape (degree + 1, pieces, degree + 1)
        Entry [p, i, j] is coefficient p, highest power first, of B-spline i + j on piece i.

    References
    ----------
    C. de Boor, A Practical Guide to Splines, revised edition, chapters IX and X.
    """
    pieces = len(breaks) - 1
    knots = np.pad(breaks, degree, "edge")
    piece_start = breaks[:-1, None]
    knot_of_piece = np.arange(pieces)[:, None] + degree

    local = np.zeros((degree + 1, pieces, 1))
    local[-1] = 1  # degree 0: on each piece, the constant 1
    for k in range(1, degree + 1):
        # The k B-splines that we have on each piece reach from `left` to `right`.
        first_knot = knot_of_piece + np.arange(1 - k, 1)
        left, right = knots[first_knot], knots[first_knot + k]
        times_t = np.roll(local, -1, axis=0)  # times z - piece_start: each power goes up by one
        times_w = (times_t + (piece_start - left) * local) / (right - left)
        times_1_minus_w = ((right - piece_start) * local - times_t) / (right - left)
        local = np.zeros((degree + 1, pieces, k + 1))
        local[..., 1:] += times_w
        local[..., :-1] += times_1_minus_w
    return local


def bspline_basis(breaks: ArrayLike, degree: int = 3) -> PiecewisePolynomial:
    """The ``len(breaks) + degree - 1`` B-splines, as columns; the end knots are repeated.

    Returns
    -------
    PiecewisePolynomial
        Its value at z has one component for each B-spline, from left to right.

    Examples
    --------
    >>> bspline_basis([0, 1, 3], degree=1)(2)
    array([0. , 0.5, 0.5])
    """
    breaks = breakpoints(breaks)
    degree = whole("degree", degree, HIGHEST_DEGREE)
    require_room_for_basis(breaks, degree)
    pieces = len(breaks) - 1
    count = pieces + degree
    powers = np.zeros((degree + 1, pieces, count))
    piece = np.arange(pieces)[:, None]
    powers[:, piece, piece + np.arange(degree + 1)] = local_bsplines(breaks, degree)
    last_values = np.zeros(count)
    last_values[-1] = 1
    return PiecewisePolynomial._from_powers(breaks, powers, at_end=[last_values])


def fit_spline(x: ArrayLike, y: ArrayLike, breaks: ArrayLike) -> PiecewisePolynomial:
    """The cubic spline on `breaks` with the least sum of squared errors at the points (x, y).

    x lies within the breaks, in any order, and may repeat; y has shape (n,) or (n, k).
    Once x is sorted, it takes O(n) time and memory. It warns if, anywhere from the first to the
    last break, the fit magnifies independent errors in y more than 30 times.

    Returns
    -------
    PiecewisePolynomial

    References
    ----------
    C. L. Lawson and R. J. Hanson, Solving Least Squares Problems, chapter 27.

    Examples
    --------
    >>> print(fit_spline([0, 1, 1, 2, 3], [0, 0, 2, 8, 27], [0, 3])(1.5).round(9))
    3.375
    """
    x, y, breaks = fitting_points(x, y, breaks)
    require_enough_data(x, breaks)
    local = local_bsplines(breaks, 3)
    bands, sides = triangular_system(x, y.reshape(len(x), -1), breaks, local)
    weights = back_substitute(bands, sides)

    t = np.diff(breaks)[:, None] * np.linspace(0, 1, 9)
    gain = noise_gain(bands, local, t)
    _warn_if_wild(gain, breaks[:-1, None] + t)

    # Piece i is the weighted sum of B-splines i to i + 3.
    on_each_piece = np.arange(len(breaks) - 1)[:, None] + np.arange(4)
    powers = np.einsum("pij,ijk->pik", local, weights[on_each_piece])
    if y.ndim == 1:
        powers = powers[..., 0]
    return PiecewisePolynomial._from_powers(breaks, powers, inherited=_rounding.of_fit(y, gain))


def triangular_system(x: Array, y: Array, breaks: Array, local: Array) -> tuple[Array, Array]:
    """Reduce the least-squares problem to ``R weights = sides`` by QR, one piece at a time.

    Returns
    -------
    bands : ndarray, shape (pieces + 3, 4)
        Row j of R from its diagonal on. The rest of the row is zero.
    sides : ndarray, shape (pieces + 3, k)
    """
    pieces = len(breaks) - 1
    first_point = [0, *x.searchsorted(breaks[1:-1]), len(x)]
    finished = []
    carried = np.zeros((4, 4 + y.shape[1]))  # the rows for B-splines i to i + 3, and their sides
    for i in range(pieces + 3):
        # 1. Take in the points of piece i.
        if i < pieces:
            here = slice(first_point[i], first_point[i + 1])
            values = np.vander(x[here] - breaks[i], 4) @ local[:, i]
            stacked = np.vstack([carried, np.hstack([values, y[here]])])
            carried = np.asarray(np.linalg.qr(stacked, "r"))[:4]
        # 2. No later piece involves B-spline i, so its row is finished.
        finished.append(carried[0])
        # 3. The other three rows move up and to the left, to make room for B-spline i + 4.
        rest = carried[1:]
        carried = np.zeros_like(carried)
        carried[:3, :3] = rest[:, 1:4]
        carried[:3, 4:] = rest[:, 4:]
    rows = np.array(finished)
    return rows[:, :4], rows[:, 4:]


def back_substitute(bands: Array, sides: Array) -> Array:
    """Solve the system from `triangular_system`, from the last row upwards."""
    count = len(bands)
    weights = np.zeros((count + 3, *sides.shape[1:]))  # the last rows' bands reach past the end
    for j in reversed(range(count)):
        weights[j] = (sides[j] - bands[j, 1:] @ weights[j + 1 : j + 4]) / bands[j, 0]
    return weights[:count]


@np.errstate(over="ignore", invalid="ignore")
def noise_gain(bands: Array, local: Array, t: Array) -> Array:
    """The fit's standard deviation, if each y has an independent error of standard deviation 1.

    With the B-splines' values at a point in the vector b, its square is ``b C b``, where C is the
    inverse of ``R^T R``. Piece i needs only the 4 by 4 block of C for B-splines i to i + 3, and
    each block follows from the next one and a row of R.

    Returns
    -------
    ndarray
        In the shape of t, whose row i holds distances from the start of piece i.

    References
    ----------
    M. F. Hutchinson and F. R. de Hoog, Numerische Mathematik 47 (1985), 99-106.
    """
    blocks = np.zeros((len(bands) + 1, 4, 4))
    for j in reversed(range(len(bands))):
        diagonal, rest = bands[j, 0], bands[j, 1:] / bands[j, 0]
        shared = blocks[j + 1, :3, :3]
        edge = -shared @ rest
        blocks[j, 1:, 1:] = shared
        blocks[j, 0, 1:] = blocks[j, 1:, 0] = edge
        blocks[j, 0, 0] = diagonal**-2 - edge @ rest
    b = horner(local[:, :, None, :], t[:, :, None])
    squares = np.einsum("itj,ijk,itk->it", b, blocks[: len(t)], b)
    return np.sqrt(abs(np.nan_to_num(squares, nan=np.inf)))


def _warn_if_wild(gain: Array, z: Array) -> None:
    if gain.max() > WILD_GAIN:
        two_digits = float(f"{gain.max():.2g}")
        warnings.warn(
            f"The data near x = {z.flat[gain.argmax()]:g} are barely enough: the fit magnifies "
            f"errors in y by a factor of {two_digits:g} there, and may swing "
            "wildly. Remove a break nearby, or add data there.",
            stacklevel=3,
        )
