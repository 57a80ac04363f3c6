"""Cyclic reduction: Gaussian elimination in an order that NumPy can vectorise.

Each round uses the even rows to remove the even unknowns, which halves the system. Spline systems
are positive definite up to scaling of the rows, so no order of elimination needs pivoting.

References
----------
G. H. Golub and C. F. Van Loan, Matrix Computations, 4th edition, section 4.5.
"""

from collections.abc import Callable

import numpy as np

from .._arrays import Array

SHORT = 64  # for fewer rows, a plain loop is quicker than another round
STRETCH = 32_768  # so many rows at a time stay in the cache
# An error in one spline slope at least halves from knot to knot (chapter 4), so whatever is
# assumed at a cut this far away has shrunk by more than the whole range of float64 below 1.
OVERLAP = 1_100
_ZERO = np.zeros(1)

Loop = Callable[..., Array]


def by_halving(loop: Loop, lower: Array, diagonal: Array, upper: Array, rhs: Array) -> Array:
    """What `loop` would give. The last axis of `rhs` runs along the system."""
    if len(diagonal) <= STRETCH:
        return _halve(loop, lower[1:], diagonal, upper[:-1], rhs)
    s = np.empty(rhs.shape)
    kept = STRETCH - 2 * OVERLAP  # so many rows of each stretch are far enough from its cuts
    for start in range(0, len(diagonal), kept):
        rows = slice(max(start - OVERLAP, 0), start + kept + OVERLAP)
        found = by_halving(loop, lower[rows], diagonal[rows], upper[rows], rhs[..., rows])
        skipped = start - rows.start
        s[..., start : start + kept] = found[..., skipped : skipped + kept]
    return s


def _halve(loop: Loop, a: Array, b: Array, c: Array, r: Array) -> Array:
    """Solve ``a[i-1] s[i-1] + b[i] s[i] + c[i] s[i+1] = r[i]``."""
    if len(b) < SHORT:
        lower, upper = np.concatenate((_ZERO, a)), np.concatenate((c, _ZERO))
        if r.ndim == 1:
            return loop(lower, b, upper, r)
        return np.array([loop(lower, b, upper, side) for side in r])

    odd = len(b) // 2  # the number of odd rows; each has an even row above it
    inner = (len(b) - 1) // 2  # so many of them have one below as well
    even_a, even_b, even_c = a[1::2], b[::2], c[::2]

    # 1. Take each odd row from the multiples of its two neighbours that cancel its even unknowns.
    above = a[::2] / even_b[:odd]
    below = c[1::2] / even_b[1:]
    new_a = above[1:] * even_a[: odd - 1]
    new_b = above * even_c - b[1::2]
    new_b[:inner] += below * even_a
    new_c = below[: odd - 1] * even_c[1:]
    new_r = above * r[..., :-1:2] - r[..., 1::2]
    new_r[..., :inner] += below * r[..., 2::2]

    # 2. What is left is a tridiagonal system for the odd unknowns.
    odd_s = _halve(loop, new_a, new_b, new_c, new_r)

    # 3. Each even row now has one unknown.
    s = r.copy()
    s[..., 1::2] = odd_s
    even_s = s[..., ::2]  # a view, so this fills in s
    even_s[..., :odd] -= even_c * odd_s
    even_s[..., 1:] -= even_a * odd_s[..., :inner]
    even_s /= even_b
    return s
