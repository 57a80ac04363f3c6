"""Chapter 6: a polynomial curve that is steered by control points."""

from math import comb

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array
from .._checks.numbers import finite
from .._ppform import PiecewisePolynomial

MOST_POINTS = 100
HIGHEST_DEGREE_IN_ONE_PIECE = 10  # beyond it, high powers of t cancel badly


def de_casteljau(points: Array, t: float) -> Array:
    while len(points) > 1:
        points = (1 - t) * points[:-1] + t * points[1:]
    return points[0]


def bezier(points: ArrayLike) -> PiecewisePolynomial:
    """The Bézier curve on [0, 1] with control points of shape (n,) or (n, k); its degree is n - 1.

    Above degree 10 it comes in several pieces, since high powers of t would cancel badly.

    Returns
    -------
    PiecewisePolynomial
        The curve as a function of t.

    Examples
    --------
    >>> bezier([(0, 0), (1, 2), (2, 0)])(0.5)
    array([1., 1.])
    """
    points = finite("points", points)
    if points.ndim not in (1, 2) or points.size == 0 or len(points) > MOST_POINTS:
        raise ValueError(
            f"points has shape {points.shape}; pass 1 to {MOST_POINTS} control points, one in "
            "each row, as np.column_stack([x, y]) does."
        )
    degree = len(points) - 1
    pieces = 1 if degree <= HIGHEST_DEGREE_IN_ONE_PIECE else degree // 2 - 1
    breaks = np.linspace(0, 1, pieces + 1)
    # Taylor coefficients: the k-th derivative is a Bézier curve of the points' k-th differences.
    powers = []
    for k in range(degree, -1, -1):
        differences = np.diff(points, k, axis=0)
        powers.append([comb(degree, k) * de_casteljau(differences, t) for t in breaks[:-1]])
    return PiecewisePolynomial._from_powers(breaks, np.array(powers, float), at_end=[points[-1]])
