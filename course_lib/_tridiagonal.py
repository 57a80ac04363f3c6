"""Gaussian elimination for a tridiagonal system, in O(n)."""

import numpy as np

from ._numbers import Array


def eliminate(lower: Array, diagonal: Array, upper: Array, rhs: Array) -> Array:
    """Solve ``lower[i] s[i-1] + diagonal[i] s[i] + upper[i] s[i+1] = rhs[i]`` without pivoting."""
    low, pivot, up, s = lower.tolist(), diagonal.tolist(), upper.tolist(), rhs.tolist()
    for i in range(1, len(s)):  # clear the lower diagonal
        factor = low[i] / pivot[i - 1]
        pivot[i] -= factor * up[i - 1]
        s[i] -= factor * s[i - 1]
    s[-1] /= pivot[-1]
    for i in reversed(range(len(s) - 1)):  # substitute back
        s[i] = (s[i] - up[i] * s[i + 1]) / pivot[i]
    return np.array(s)
