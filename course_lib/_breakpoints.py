"""Chapter 2: choosing breakpoints so that the linear interpolant is within delta of f."""

import math
import warnings

import numpy as np

from ._numbers import Array, interval, number, positive
from ._sampling import Function, require_callable, sample, value_at

STATIC_LIMIT = 10_000_000
ADAPTIVE_LIMIT = 250_000


def refuse_beyond(limit: int, count: float, delta: float) -> None:
    if count > limit:
        raise ValueError(
            f"delta = {delta:g} needs more breakpoints than the limit of {limit:,}. "
            "Choose a larger delta or a shorter interval, and check that f has no pole in it."
        )


def pwl_static(
    f: Function, m2: float, alpha: float, beta: float, delta: float
) -> tuple[Array, Array]:
    """Evenly spaced x on [alpha, beta], and y = f(x), for an error of at most delta.

    The promise holds if ``|f''| <= m2`` on the whole interval.
    More than 10,000,000 breakpoints are refused.

    Examples
    --------
    >>> x, y = pwl_static(math.sin, 1, 0, math.pi, 0.01)
    >>> len(x)
    13
    """
    alpha, beta = interval(alpha=alpha, beta=beta)
    m2, delta = _second_derivative_bound(m2), positive("delta", delta)
    needed = 1 + (beta - alpha) * math.sqrt(m2 / (8 * delta))
    refuse_beyond(STATIC_LIMIT, needed, delta)
    x = _even_points(alpha, beta, n=max(2, math.ceil(needed)))
    return x, sample(f, x)


def _second_derivative_bound(m2: float) -> float:
    m2 = number("m2", m2)
    if m2 < 0:
        raise ValueError(f"m2 is {m2:g}; it bounds |f''|, so it must be 0 or more.")
    return m2


def _even_points(alpha: float, beta: float, n: int) -> Array:
    x = np.linspace(alpha, beta, n)
    if (x[1:] <= x[:-1]).any():
        raise ValueError(
            f"float64 has no {n:,} distinct points between alpha = {alpha!r} and beta = {beta!r}. "
            "Shift the interval towards 0, or choose a larger delta."
        )
    return x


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

    Examples
    --------
    >>> x, y = pwl_adapt(math.sqrt, 0, 0, 1, 1, 0.06, 0.001)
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
    _warn_about(untested, hmin)
    x, y = np.transpose(done).copy()
    return x, y


def _warn_about(untested: list[float], hmin: float) -> None:
    if untested:
        warnings.warn(
            f"hmin = {hmin:g} (or the spacing of float64), not delta, stopped the halving of "
            f"{len(untested)} interval(s), the first at x = {untested[0]:g}. The error there may "
            "exceed delta: lower hmin, unless f jumps there.",
            stacklevel=4,
        )
