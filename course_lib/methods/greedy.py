"""Chapter 2's yardstick: make every piece as long as the tolerance allows."""

import math
import warnings
from collections.abc import Callable

import numpy as np

from .._arrays import Array
from .._checks.functions import Function, refuse_beyond, sample
from .._checks.numbers import interval, positive

GREEDY_LIMIT = 20_000
SURVEY_POINTS = 4097  # sampled once, so that a long piece cannot step over a narrow feature
MARGIN = 0.999  # aim just under delta: the worst point may lie between two samples
FIRST_GUESS = 1 / 64  # of the interval; each later piece starts from the length of the one before
LENGTH_ACCURACY = 1e-3  # a piece may be this fraction shorter than the longest that fits
ZOOMS = 6  # each looks 16 times closer
_FRACTIONS = np.linspace(0, 1, 33)  # where a piece is sampled


def pwl_greedy(f: Function, alpha: float, beta: float, delta: float) -> tuple[Array, Array]:
    """Breakpoints x on [alpha, beta], and y = f(x), with each piece as long as delta allows.

    The error over a piece is judged from samples of f, so this proves nothing: a feature
    narrower than 1/4096 of the interval can be missed. It uses few breakpoints and very many
    evaluations. More than 20,000 breakpoints are refused.

    Returns
    -------
    x, y : ndarray
        The breakpoints in order, both ends included, and the values of f there.

    Examples
    --------
    >>> x, y = pwl_greedy(np.square, 0, 1, 0.016)
    >>> x.round(2).tolist()
    [0.0, 0.25, 0.51, 0.76, 1.0]
    """
    alpha, beta = interval(alpha=alpha, beta=beta)
    delta = positive("delta", delta)
    survey_x = np.linspace(alpha, beta, SURVEY_POINTS)
    survey_y = sample(f, survey_x)
    refuse_beyond(GREEDY_LIMIT, _forecast(survey_y, delta), delta)

    def fits(xl: float, xr: float) -> bool:
        known = slice(*survey_x.searchsorted([xl, xr]))
        return _chord_is_within(MARGIN * delta, f, xl, xr, survey_x[known], survey_y[known])

    x = [alpha]
    length = FIRST_GUESS * (beta - alpha)
    while x[-1] < beta:
        x.append(_reach(fits, x[-1], beta, length))
        length = x[-1] - x[-2]
        refuse_beyond(GREEDY_LIMIT, len(x), delta)
    return np.array(x), sample(f, np.array(x))


def _reach(fits: Callable[[float, float], bool], xl: float, beta: float, length: float) -> float:
    """How far a piece from xl can go: double its length until it fails, then bisect."""
    shortest = 2 * float(np.spacing(max(abs(xl), abs(beta))))
    good, bad = xl, min(xl + max(length, shortest), beta)
    while fits(xl, bad):
        if bad == beta:
            return beta
        good, bad = bad, min(bad + (bad - xl), beta)
    while bad - good > max(LENGTH_ACCURACY * (good - xl), shortest):
        mid = good + (bad - good) / 2
        if fits(xl, mid):
            good = mid
        else:
            bad = mid
    if good == xl:
        warnings.warn(f"f jumps near x = {xl:g}: no piece there is within delta.", stacklevel=3)
        return bad
    return good


def _chord_is_within(
    tolerance: float, f: Function, xl: float, xr: float, known_x: Array, known_y: Array
) -> bool:
    """Whether f stays within the tolerance of its chord, at the known points and at new ones."""
    z = _spread(xl, xr)
    fz = sample(f, z)
    fl, fr = fz[0], fz[-1]

    def gap(z: Array, fz: Array) -> Array:
        return np.abs(fz - fl - (fr - fl) * ((z - xl) / (xr - xl)))

    gaps = gap(z, fz)
    if gaps.max() > tolerance or (gap(known_x, known_y) > tolerance).any():
        return False
    # A cusp hides between samples: look closer at the worst one and at the sharpest bend.
    worst = int(gaps.argmax())
    sharpest = 1 + int(np.abs(np.diff(fz, 2)).argmax())
    for i in {worst, sharpest}:
        near = z
        for _ in range(ZOOMS):
            near = _spread(near[max(i - 1, 0)], near[min(i + 1, len(near) - 1)])
            near_gaps = gap(near, sample(f, near))
            i = int(near_gaps.argmax())
            if near_gaps[i] > tolerance:
                return False
            if i in (0, len(near) - 1):  # a slope, not a peak
                break
    return True


def _spread(left: float, right: float) -> Array:
    z = left + (right - left) * _FRACTIONS
    z[-1] = right
    return z


def _forecast(y: Array, delta: float) -> float:
    """About how many pieces are needed: the integral of sqrt(|f''| / (8 delta)).

    The samples y are evenly spaced, so a second difference is h**2 f'', and h cancels.
    """
    bends = np.sort(np.abs(np.diff(y, 2)))
    jumps = math.ceil(len(y) / 50)  # the largest 2% may be jumps, which cost few breakpoints
    bends = bends[:-jumps]
    rounding = 8 * np.spacing(np.abs(y).max())
    return float(np.sqrt(bends[bends > rounding]).sum()) / (8 * delta) ** 0.5
