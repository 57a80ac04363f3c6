"""Arithmetic on polynomials that are given by their coefficients, highest power first.

The first axis of `powers` runs over the powers. Any further axes hold many polynomials at once.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arrays import Array


def horner(powers: Array | Sequence[float], t: Array | float) -> Any:
    """The value at t by Horner's rule: ``((c0 t + c1) t + c2) t + c3`` for a cubic.

    A constant is returned as it is, and does not take the shape of t.
    """
    if len(powers) == 1:
        return powers[0]
    value = powers[0] * t  # a new array, so the steps below may work in place
    for k in range(1, len(powers) - 1):
        value += powers[k]
        value *= t
    value += powers[-1]
    return value


def differentiated(powers: Array) -> Array:
    """The derivative's coefficients: one fewer, but a constant gives the constant 0."""
    if len(powers) == 1:
        return np.zeros_like(powers)
    exponents = np.arange(len(powers) - 1, 0, -1)
    return (powers[:-1].T * exponents).T


def integrated(powers: Array) -> Array:
    """The coefficients of the integral from 0 to t: one more, and the last is 0."""
    new_exponents = np.arange(len(powers), 0, -1)
    divided = (powers.T / new_exponents).T
    return np.concatenate([divided, np.zeros_like(powers[:1])])


@np.errstate(over="ignore", invalid="ignore")
def shifted(powers: Array, origin: float) -> Array:
    """The same polynomial in powers of ``t - origin``.

    Each pass divides by ``t - origin``, and leaves the remainder as one more finished coefficient.

    References
    ----------
    D. E. Knuth, The Art of Computer Programming, volume 2, section 4.6.4.
    """
    result = powers.copy()
    for unfinished in range(len(result), 1, -1):
        for k in range(1, unfinished):
            result[k] += origin * result[k - 1]
    return result
