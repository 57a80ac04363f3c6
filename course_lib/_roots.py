"""Where polynomial pieces take a value. Row k of `t` holds a point of every piece."""

import numpy as np
from numpy.typing import NDArray

from ._checks.numbers import Array
from ._polynomial import differentiated, horner


def _bisect(powers: Array, t: Array, values: Array) -> tuple[Array, NDArray[np.bool_]]:
    """Between neighbouring rows of t: the zero where the sign changes, and whether it does."""
    changes = np.sign(values[:-1]) * np.sign(values[1:]) < 0
    low, high, zeros = t[:-1][changes], t[1:][changes], t[:-1].copy()
    rising = powers[:, changes.nonzero()[1]] * np.sign(values[1:][changes])
    for _ in range(70):
        middle = (low + high) / 2
        below = horner(rising, middle) < 0
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    zeros[changes] = high
    return zeros, changes


def _turning_points(powers: Array, h: Array) -> Array:
    """From 0 to h, such that each piece is monotone from one row to the next."""
    if len(powers) <= 2:
        return np.array([0 * h, h])
    slope = differentiated(powers)
    t = _turning_points(slope, h)
    return np.vstack([0 * h, _bisect(slope, t, horner(slope, t))[0], h])


def level_points(breaks: Array, powers: Array, level: float, last_value: float | None) -> Array:
    h = np.diff(breaks)
    rounding = 4 * len(powers) * np.finfo(float).eps * horner(abs(powers), h)
    powers = np.vstack([powers[:-1], powers[-1] - level])
    t = _turning_points(powers, h)
    gap = horner(powers, t) + np.zeros_like(t)  # a constant too, at every t
    gap[(abs(gap) <= rounding) & (t > 0)] = 0  # a curve that only touches the level

    # Where a piece joins the next, that one's constant term is the exact value.
    exact = np.append(powers[-1, 1:], gap[-1, -1] if last_value is None else last_value - level)
    joins = abs(gap[-1] - exact) <= 4 * rounding
    gap = np.where((t == h) & joins, exact, gap)
    zeros, changes = _bisect(powers, t, gap)
    crossings = np.minimum(breaks[:-1] + zeros, breaks[1:])[changes]

    # A run of zeros is one solution; or, if it holds several breaks, a flat stretch.
    is_zero = ((gap == 0) & ((t < h) | joins | ~gap.any(axis=0))).T.ravel()
    at_break, run = ((t == 0) | (t == h)).T.ravel(), np.cumsum(~is_zero)
    kept = is_zero & (at_break | ~np.isin(run, run[is_zero & at_break]))
    z, run = np.where(t == h, breaks[1:], breaks[:-1] + t).T.ravel()[kept], run[kept]
    ends = (np.diff(run, prepend=-1) > 0) | (np.diff(run, append=np.inf) > 0) & at_break[kept]
    return np.union1d(crossings, z[ends])
