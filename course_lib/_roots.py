"""Where polynomial pieces take a given value, the level.

One rule decides everything: **a height above the level is zero if rounding could have made it**,
and solutions are the same if the height is zero all the way between them. `_rounding` says how much
that is: a piece's own, and what it inherited.

In the tables of this file, column i belongs to piece i, and t is measured from its left break.
"""

import numpy as np

from . import _rounding
from ._arrays import Array
from ._polynomial import differentiated, horner

PIECES_AT_ONCE = 8192  # few enough for the tables to stay in the processor's cache
OVERLAP = 2  # whether a break is a solution depends on this many pieces on either side
# Beside a multiple root, a step of Newton's method gains only about a bit; float64 spans 2,098.
MOST_STEPS = 2100


def level_points(
    breaks: Array, powers: Array, inherited: Array, level: float, last_value: float | None
) -> Array:
    """The solutions, in order. `last_value` is the datum at the last break, if there is one."""
    pieces = len(breaks) - 1
    found = []
    for first in range(0, pieces, PIECES_AT_ONCE):
        end = first + PIECES_AT_ONCE
        low, high = max(first - OVERLAP, 0), min(end + OVERLAP, pieces)
        points = _solve_batch(
            breaks[low : high + 1],
            powers[:, low:high],
            inherited[low:high],
            level,
            last_value if high == pieces else None,
        )
        next_batch_starts = breaks[end] if end < pieces else np.inf
        found.append(points[(breaks[first] <= points) & (points < next_batch_starts)])
    return np.concatenate(found)


def _solve_batch(
    breaks: Array, powers: Array, inherited: Array, level: float, last_value: float | None
) -> Array:
    h = breaks[1:] - breaks[:-1]

    # 1. Judge each break once, so that the two pieces that meet there agree.
    at_breaks, break_rounding, at_ends = _heights_at_breaks(
        breaks, powers, inherited, level, last_value
    )

    # 2. Cut each piece into stretches on which it only rises or only falls, and judge the cuts.
    above_level = powers.copy()
    above_level[-1] -= level
    t = _cuts(powers, h)
    heights = horner(above_level, t) + np.zeros_like(t)  # a constant too, at every t
    is_zero = abs(heights) <= _rounding.of_terms(powers, t) + inherited + break_rounding[:-1]
    is_zero[0] = at_breaks[:-1] == 0
    heights[is_zero] = 0

    # 3. Zeros that lead up to the end of a piece are that end, whose height is known better.
    is_zero |= (t == h) & (at_ends == 0)
    is_the_end = np.logical_and.accumulate(is_zero[::-1])[::-1] | (t == h)
    heights = np.where(is_the_end, at_ends, heights)

    # 4. Inside a piece, the curve crosses the level between two cuts, or touches it at one.
    touches = is_zero[1:] & ~is_zero[:-1] & ~is_the_end[1:]
    inside = breaks[:-1] + np.where(touches, t[1:], _crossings(above_level, t, heights))
    inside = np.minimum(inside, breaks[1:])[~np.isnan(inside)]

    # 5. A break is a solution if it is at the level, but a flat stretch gives only its two ends.
    is_flat = ~heights.any(axis=0)
    flat_before, flat_after = np.append(False, is_flat), np.append(is_flat, False)
    is_solution = ((at_breaks == 0) | flat_before) & ~(flat_before & flat_after)
    return np.union1d(inside, breaks[is_solution])


def _heights_at_breaks(
    breaks: Array, powers: Array, inherited: Array, level: float, last_value: float | None
) -> tuple[Array, Array, Array]:
    """The height at each break, the rounding there, and the height at the end of each piece.

    The value at a break is a datum, and no sum. It is measured against the smaller of the pieces
    that meet there: so sin(pi) = 1e-16 between 0.7 and -0.7 is zero, but 1 between 1e20 and -1 is
    not. The first and the last datum have only themselves to be measured against.
    """
    own = _rounding.of_pieces(breaks, powers)
    end_values = horner(powers, breaks[1:] - breaks[:-1])
    values = np.append(powers[-1], end_values[-1] if last_value is None else last_value)
    before = np.append(_rounding.RELATIVE * abs(values[0]), own)
    after = np.append(own, own[-1] if last_value is None else _rounding.RELATIVE * abs(last_value))
    rounding = np.minimum(before, after) + np.append(inherited, inherited[-1])
    at_breaks = _zeroed(values - level, rounding)

    # A piece ends at the next break's height, unless the function jumps there.
    end_rounding = own + inherited
    joins = abs(end_values - values[1:]) <= end_rounding + rounding[1:]
    at_ends = np.where(joins, at_breaks[1:], _zeroed(end_values - level, end_rounding))
    return at_breaks, rounding, at_ends


def _zeroed(heights: Array, rounding: Array) -> Array:
    return np.where(abs(heights) <= rounding, 0, heights)


def _cuts(powers: Array, h: Array) -> Array:
    """Rows of t from 0 to h, such that neither p' nor p'' changes sign from one row to the next.

    A piece that needs fewer rows than the others repeats h.
    """
    if len(powers) <= 4:
        inner = _cuts_of_cubics(powers, h)
    else:
        # Between its own cuts the slope only rises or only falls, so it has at most one zero.
        slope = differentiated(powers)
        t = _cuts(slope, h)
        slopes = _zeroed(horner(slope, t), _rounding.of_terms(slope, t))
        inner = np.concatenate([t, _crossings(slope, t, slopes)])
    inner = np.where((inner > 0) & (inner < h), inner, h)  # NaN too becomes h
    t = np.sort(np.concatenate([[0 * h], inner, [h]]), axis=0)
    rows_before_h = np.count_nonzero((t < h).any(axis=1))
    return t[: rows_before_h + 1]


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def _cuts_of_cubics(powers: Array, h: Array) -> Array:
    """The inflection point and the two turning points; NaN or infinite where there is none."""
    cubic = np.concatenate([np.zeros((4 - len(powers), len(h))), powers])
    # The slope is a u**2 + 2 b u + c in u = t / h. It is scaled so that b * b cannot overflow.
    slope = np.array([3 * cubic[0] * h * h, cubic[1] * h, cubic[2]])
    a, b, c = slope / abs(slope).max(axis=0)
    discriminant = _zeroed(b * b - a * c, _rounding.RELATIVE * b * b)
    q = -b - np.copysign(np.sqrt(discriminant), b)  # the sign that does not cancel
    return h * np.array([-b / a, q / a, c / q])


def _crossings(powers: Array, t: Array, values: Array) -> Array:
    """Between each row of cuts and the next, the zero if the values change sign; else NaN."""
    signs = np.sign(values)
    crosses = signs[:-1] * signs[1:] < 0
    _, piece = crosses.nonzero()
    crossings = np.full(crosses.shape, np.nan)
    crossings[crosses] = _newton(powers[:, piece], t[:-1][crosses], t[1:][crosses])
    return crossings


@np.errstate(divide="ignore", invalid="ignore", over="ignore")  # a wild step ends at low or high
def _newton(powers: Array, low: Array, high: Array) -> Array:
    """The zero of each polynomial between low and high, where p' and p'' keep their signs.

    There, Newton's method cannot fail: after one step it nears the zero from one side.

    References
    ----------
    Fourier's conditions: P. Henrici, Elements of Numerical Analysis, chapter 4.
    """
    slope = differentiated(powers)
    rounding_terms = len(powers) * _rounding.EPSILON * abs(powers)  # the bound for Horner's rule
    t = (low + high) / 2
    for _ in range(MOST_STEPS):
        value = horner(powers, t)
        better = np.fmin(np.fmax(t - value / horner(slope, t), low), high)
        moves = (abs(value) > horner(rounding_terms, t)) & (better != t)
        if np.count_nonzero(moves) == 0:
            break
        t = np.where(moves, better, t)
    return t
