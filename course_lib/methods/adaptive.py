"""Chapter 2: breakpoints found by halving wherever f strays from its chord."""

import warnings

import numpy as np

from .._arrays import Array
from .._checks.functions import Function, refuse_beyond, require_callable, value_at
from .._checks.numbers import interval, number, positive

ADAPTIVE_LIMIT = 250_000


@np.errstate(all="ignore")
def pwl_adapt(
    f: Function, xl: float, fl: float, xr: float, fr: float, delta: float, hmin: float
) -> tuple[Array, Array]:
    """Breakpoints x on [xl, xr], and y = f(x), found by halving wherever f strays from its chord.

    The test looks at midpoints only, so the true error can exceed delta.
    More than 250,000 breakpoints are refused.

    Parameters
    ----------
    f : callable
        Called with one number at a time, and never twice with the same one.
    xl, fl, xr, fr : float
        The ends of the interval, and the values of f there.
    delta : float
        An interval is kept if f is within delta of the chord at the midpoint.
    hmin : float
        An interval no longer than this is kept untested, with a warning.

    Returns
    -------
    x, y : ndarray
        The breakpoints in order, both ends included, and the values of f there.

    Examples
    --------
    >>> x, y = pwl_adapt(np.sqrt, 0, 0, 1, 1, 0.06, 0.001)
    >>> x.tolist()
    [0.0, 0.0625, 0.125, 0.25, 0.5, 1.0]
    """
    require_callable(f)
    xl, xr = interval(xl=xl, xr=xr)
    delta, hmin = positive("delta", delta), positive("hmin", hmin)
    done = [(xl, number("fl", fl))]  # breakpoints so far, from the left
    waiting = [(xr, number("fr", fr))]  # right ends still to reach, the nearest last
    untested = []
    while waiting:
        (xl, fl), (xr, fr) = done[-1], waiting[-1]
        mid = xl + (xr - xl) / 2
        if xr - xl <= hmin or not xl < mid < xr:  # too short to halve
            untested.append(xl)
        else:
            fmid = value_at(f, mid)
            if abs(fmid - (fl + fr) / 2) > delta:
                waiting.append((mid, fmid))  # the left half comes next
                refuse_beyond(ADAPTIVE_LIMIT, len(done) + len(waiting), delta)
                continue
        done.append(waiting.pop())
    if untested:
        warnings.warn(
            f"hmin = {hmin:g} (or the spacing of float64), not delta, stopped the halving of "
            f"{len(untested)} interval(s), the first at x = {untested[0]:g}. The error there may "
            "exceed delta: lower hmin, unless f jumps there.",
            stacklevel=3,
        )
    x, y = np.transpose(done).copy()
    return x, y
