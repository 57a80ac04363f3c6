"""How far rounding may have moved the values of polynomial pieces.

A sum is rounded in proportion to its terms, however small the result. So a piece's own rounding
can be read from its coefficients. What it inherited cannot: a line's second derivative, computed
as 1e-16, looks as exact as any other small number. Each piecewise polynomial therefore hands on
one bound for each piece to whatever is made from it.
"""

import numpy as np

from ._arrays import Array

EPSILON = np.finfo(float).eps
# Horner's rule can lose three epsilons on a cubic, and making its coefficients as many again.
RELATIVE = 8 * EPSILON

# A break is rounded in proportion to its distance from 0. One that is more steps away than this is
# probably exact, as a time stamp is, and must not blur the values more than that.
MOST_STEPS_FROM_ZERO = 1e4

# A change in a spline's data shrinks by this factor at each knot, if the steps are equal.
RIPPLE = 2 - np.sqrt(3)


def of_terms(powers: Array, t: Array) -> Array:
    """The rounding in the value at t >= 0 that is due to the sizes of the terms."""
    total = np.zeros(t.shape)
    for coefficients in powers:  # Horner's rule, without a copy of all the coefficients
        total *= t
        total += RELATIVE * abs(coefficients)
    return total


def of_pieces(breaks: Array, powers: Array) -> Array:
    """Each piece's own rounding: that of its terms, and that of its break times the slope there.

    The second is why a table of sines has -5e-16 at 4 pi, however small the values beside it.
    """
    h = breaks[1:] - breaks[:-1]
    rounding = of_terms(powers, h)
    if len(powers) > 1:
        shift = 2 * EPSILON * np.minimum(abs(breaks[:-1]), MOST_STEPS_FROM_ZERO * h)
        rounding += shift * abs(powers[-2])
    return rounding


def of_spline(breaks: Array, powers: Array, end: str) -> Array:
    """The rounding that each piece of a spline takes from all of them, through the slopes.

    In piece i's slopes, it is the largest of ``own[j] * RIPPLE**abs(i - j)`` over all pieces j.
    In logarithms, that is a running maximum from the left, and then one from the right.
    """
    own = of_pieces(breaks, powers)
    h = breaks[1:] - breaks[:-1]
    with np.errstate(divide="ignore"):  # a piece that is 0 has no rounding
        logarithms = np.log(own / h, out=own)
    fading = np.log(RIPPLE) * np.arange(len(h))
    for _ in ("from the left", "from the right"):
        logarithms -= fading
        np.maximum.accumulate(logarithms, out=logarithms)
        logarithms += fading
        logarithms = logarithms[::-1]
    rounding = np.exp(logarithms, out=logarithms)
    rounding *= h
    if end == "not-a-knot" and len(h) >= 3:  # a long end piece extrapolates its short neighbour
        rounding[0] *= max(1, h[0] / h[1])
        rounding[-1] *= max(1, h[-1] / h[-2])
    return rounding


def of_fit(y: Array, gain: Array) -> Array:
    """The rounding in each piece of a least-squares fit to y.

    Row i of `gain` says how much the fit magnifies noise in y, at several points of piece i.
    Rounding acts like such noise, and is magnified alike.
    """
    return RELATIVE * np.hypot.reduce(y.ravel()) * gain.max(axis=1)
