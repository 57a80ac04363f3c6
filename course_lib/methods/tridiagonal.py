"""Chapter 4: Gaussian elimination for a tridiagonal system, in O(n)."""

import numpy as np

from .._arrays import Array
from .._fast.reduction import by_halving


def eliminate(lower: Array, diagonal: Array, upper: Array, rhs: Array) -> Array:
    """Solve ``lower[i] s[i-1] + diagonal[i] s[i] + upper[i] s[i+1] = rhs[i]`` without pivoting."""
    rows, ratio, value = [], 0.0, 0.0
    given = lower.tolist(), diagonal.tolist(), upper.tolist(), rhs.tolist()
    for low, middle, up, right in zip(*given, strict=True):
        pivot = middle - low * ratio
        ratio, value = up / pivot, (right - low * value) / pivot
        rows.append((ratio, value))  # the row now says s[i] + ratio s[i+1] = value
    s, following = [], 0.0
    for ratio, value in reversed(rows):
        following = value - ratio * following
        s.append(following)
    return np.fromiter(reversed(s), float, len(s))


def solve(lower: Array, diagonal: Array, upper: Array, rhs: Array) -> Array:
    """The result of `eliminate`, sooner, for a right-hand side of shape (n,) or (n, k)."""
    return by_halving(eliminate, lower, diagonal, upper, rhs.T).T
