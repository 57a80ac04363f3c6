"""Chapter 2: evenly spaced breakpoints, as many as the error bound demands."""

import math

import numpy as np

from .._arrays import Array
from .._checks.functions import Function, refuse_beyond, sample
from .._checks.numbers import interval, number, positive

STATIC_LIMIT = 10_000_000


def pwl_static(
    f: Function, m2: float, alpha: float, beta: float, delta: float
) -> tuple[Array, Array]:
    """Evenly spaced x on [alpha, beta], and y = f(x), for an error of at most delta.

    The promise holds if ``|f''| <= m2`` on the whole interval.
    More than 10,000,000 breakpoints are refused.

    Returns
    -------
    x, y : ndarray
        The breakpoints in order, both ends included, and the values of f there.

    Examples
    --------
    >>> x, y = pwl_static(math.sin, 1, 0, math.pi, 0.01)
    >>> len(x)
    13
    """
    alpha, beta = interval(alpha=alpha, beta=beta)
    m2, delta = number("m2", m2), positive("delta", delta)
    if m2 < 0:
        raise ValueError(f"m2 is {m2:g}; it bounds |f''|, so it must be 0 or more.")
    needed = 1 + (beta - alpha) * math.sqrt(m2 / (8 * delta))
    refuse_beyond(STATIC_LIMIT, needed, delta)
    n = max(2, math.ceil(needed))
    x = np.linspace(alpha, beta, n)
    if (x[1:] <= x[:-1]).any():
        raise ValueError(
            f"float64 has no {n:,} distinct points between alpha = {alpha!r} and beta = {beta!r}. "
            "Shift the interval towards 0, or choose a larger delta."
        )
    return x, sample(f, x)
