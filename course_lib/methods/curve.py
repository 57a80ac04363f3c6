"""Chapter 5: a spline through points that are not the graph of a function."""

import warnings

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import Array
from .._checks.ends import rounding_level
from .._checks.numbers import finite
from .._ppform import PiecewisePolynomial
from .spline import spline

# A chord strays if it is short beside its longer neighbour, and adds this much turning.
DETOUR = np.pi / 3
SHORT_ENOUGH_TO_WARN = 0.05
SHORT_ENOUGH_TO_DROP = 0.01  # for a last point that was meant to repeat the first


def curve(points: ArrayLike, closed: bool = False) -> PiecewisePolynomial:
    """The spline through points of shape (n, k), in order, for t from 0 to 1 by chord length.

    A closed curve returns smoothly to its first point, which need not be repeated at the end.
    Points that nearly coincide, and would make the curve swerve, give a warning.

    Returns
    -------
    PiecewisePolynomial
        A function of t whose values have k components. Its breaks are the t of the points.

    Examples
    --------
    >>> square = curve([(0, 0), (1, 0), (1, 1), (0, 1)], closed=True)
    >>> square(0.25)
    array([1., 0.])
    """
    path = finite("points", points)
    if path.ndim != 2 or len(path) < 2 or path.size == 0:
        raise ValueError(
            f"points has shape {path.shape}; pass at least 2 points, one in each row, "
            "as np.column_stack([x, y]) does."
        )
    if len(path) <= 3 < path.shape[1]:
        warnings.warn(
            f"points is read as {len(path)} points in {path.shape[1]} dimensions. If its rows are "
            "coordinates, pass np.column_stack(points).",
            stacklevel=2,
        )
    if closed:
        path = _closed_up(path, rounding_level(points))

    t = np.concatenate([[0], _lengths(np.diff(path, axis=0)).cumsum()])
    moves = t[1:] > t[:-1]
    if not moves.all():
        i = moves.argmin()
        raise ValueError(f"points[{i}] and the next are both {path[i].tolist()}; drop one of them.")
    if len(path) > 2:
        stray = _stray_chords(path, closed, SHORT_ENOUGH_TO_WARN)
        if stray.any():
            warnings.warn(
                f"points[{stray.argmax()}] and the next nearly coincide, and the curve must "
                "swerve to pass through both. Drop one of them, or average them.",
                stacklevel=2,
            )
    return spline(t / t[-1], path, end="periodic" if closed else "not-a-knot")


def _closed_up(path: Array, rounding: float) -> Array:
    """The path with its first point at the end too, in place of one that was meant to be it."""
    gap = np.abs(path[-1] - path[0])
    repeats_first = (gap <= rounding * np.abs(path).max(axis=0)).all()
    if repeats_first:
        path = path[:-1]
    path = np.vstack([path, path[0]])
    if len(path) > 3:
        overshot_first = _stray_chords(path, closed=True, short=SHORT_ENOUGH_TO_DROP)[-1]
        if overshot_first:
            path = np.delete(path, -2, axis=0)
    return path


def _lengths(chords: Array) -> Array:
    return np.hypot.reduce(np.abs(chords), axis=1)


@np.errstate(invalid="ignore")  # a chord of length 0 is refused later
def _stray_chords(path: Array, closed: bool, short: float) -> NDArray[np.bool_]:
    """Which chords are short, and point off course. The curve takes a short chord's direction."""
    # One more chord at each end gives every chord two neighbours.
    chords = np.pad(np.diff(path, axis=0), [(1, 1), (0, 0)], "wrap" if closed else "reflect")
    lengths = _lengths(chords)
    directions = chords / lengths[:, None]
    before, own, after = directions[:-2], directions[1:-1], directions[2:]
    detour = _angles(before, own) + _angles(own, after) - _angles(before, after)
    is_short = lengths[1:-1] < short * np.maximum(lengths[:-2], lengths[2:])
    return is_short & (detour > DETOUR)


def _angles(u: Array, v: Array) -> Array:
    """Between unit vectors, row by row."""
    return np.arccos((u * v).sum(axis=1).clip(-1, 1))
