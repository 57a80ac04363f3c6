"""Breaks for B-splines, and data to fit with them."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array
from .numbers import finite
from .points import abscissae, alike, increasing, require_cubic_steps

MOST_COEFFICIENTS = 50_000_000
MOST_DECADES = 225  # how far step**degree may be from 1, and leave room for y in float64


def breakpoints(breaks: ArrayLike) -> Array:
    """Increasing breaks. Other libraries take a knot vector here, in which knots may repeat."""
    breaks = finite("breaks", abscissae("breaks", breaks))
    repeats = breaks[1:] == breaks[:-1]
    if repeats.any():
        raise ValueError(
            f"breaks repeats the knot {breaks[repeats.argmax()]:.16g}. Pass each knot once, as "
            "np.unique(breaks) does. B-splines get their repeated end knots by themselves, and "
            "have no multiple knots inside: for a sharp bend, put distinct knots close together."
        )
    return increasing("breaks", breaks)


def require_room_for_basis(breaks: Array, degree: int) -> None:
    if (degree + 1) * len(breaks) ** 2 > MOST_COEFFICIENTS:
        raise ValueError(
            f"breaks has {len(breaks)} entries: too many to store a column for each B-spline. "
            "Pass fewer; fit_spline has no such limit."
        )
    if degree * abs(np.log10(np.diff(breaks))).max() > MOST_DECADES:
        raise ValueError(f"The steps of breaks, to the power {degree}, exceed float64. Rescale.")


def fitting_points(x: ArrayLike, y: ArrayLike, breaks: ArrayLike) -> tuple[Array, Array, Array]:
    """The points in order, and the breaks."""
    if np.ndim(breaks) == 0:
        raise ValueError(f"breaks is {breaks!r}; pass points, as np.linspace(min(x), max(x), n).")
    x, breaks = finite("x", abscissae("x", x)), breakpoints(breaks)
    (y,) = alike(len(x), "entry of x", {"y": y})
    require_cubic_steps(breaks)
    slack = 4 * np.spacing(abs(breaks).max())
    outside = (x < breaks[0] - slack) | (x > breaks[-1] + slack)
    if outside.any():
        raise ValueError(
            f"x[{outside.argmax()}] = {x[outside.argmax()]:.16g} is outside the breaks. Let them "
            f"reach from {x.min():.16g} to {x.max():.16g}, or leave that point out."
        )
    order = np.argsort(x, kind="stable")
    return x[order].clip(breaks[0], breaks[-1]), y[order], breaks


def require_enough_data(x: Array, breaks: Array) -> None:
    """Each B-spline needs an x of its own at which it is not zero. x is sorted.

    References
    ----------
    The theorem of Schoenberg and Whitney: C. de Boor, A Practical Guide to Splines, chapter XIII.
    """
    sites = x[np.diff(x, prepend=-np.inf) > 0]
    knots = np.pad(breaks, 3, "edge")

    # 1. B-spline j is not zero at sites[first[j] : end[j]].
    first = sites.searchsorted(knots[:-4], "right")
    end = sites.searchsorted(knots[4:], "left")
    first[0], end[-1] = 0, len(sites)  # these two are not zero at the end points

    # 2. From the left, each takes the first site that is free. For B-spline j, that is the
    #    largest of first[i] + (j - i), over all i up to j.
    j = np.arange(len(first))
    taken = j + np.maximum.accumulate(first - j)
    left_without = taken >= end
    if not left_without.any():
        return

    # 3. Name the run of B-splines that compete for too few sites.
    last = left_without.argmax()
    start = last - (first - j)[last::-1].argmax()
    fix = "Remove a break there, or add data." if len(sites) > 3 else "A cubic needs 4."
    raise ValueError(
        f"The data are too few between {knots[start]:g} and {knots[last + 4]:g}: "
        f"{last - start + 1} B-spline(s) must share {end[last] - first[start]} distinct x. {fix}"
    )
