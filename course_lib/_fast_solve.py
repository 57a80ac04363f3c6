"""A fast path: cyclic reduction, which is `eliminate` in an order that NumPy can vectorise.

Each round uses the odd rows to remove the odd unknowns, which halves the system. Spline systems
are positive definite up to scaling of the rows, so no order of elimination needs pivoting.
"""

import numpy as np

from ._numbers import Array
from ._tridiagonal import eliminate

LOOP_IS_FASTER_UP_TO = 64


def solve(lower: Array, diagonal: Array, upper: Array, rhs: Array) -> Array:
    """The result of `eliminate`, for a right-hand side of shape (n,) or (n, k)."""
    if rhs.ndim == 2:
        return np.column_stack([solve(lower, diagonal, upper, column) for column in rhs.T])
    n = len(rhs)
    if n <= LOOP_IS_FASTER_UP_TO:
        return eliminate(lower, diagonal, upper, rhs)

    # Odd row j says: s = free[j] + left[j] (even unknown j) + right[j] (even unknown j + 1).
    odd, inner = n // 2, (n - 1) // 2
    scale = -1 / diagonal[1::2]
    left, right, minus_free = lower[1::2] * scale, upper[1::2] * scale, rhs[1::2] * scale

    above, below = lower[2::2], upper[: 2 * odd : 2]
    new_lower, new_upper = np.zeros(n - odd), np.zeros(n - odd)
    new_diagonal, new_rhs = diagonal[::2].copy(), rhs[::2].copy()
    np.multiply(above, left[:inner], out=new_lower[1:])
    np.multiply(below, right, out=new_upper[:odd])
    new_diagonal[1:] += above * right[:inner]
    new_diagonal[:odd] += below * left
    new_rhs[1:] += above * minus_free[:inner]
    new_rhs[:odd] += below * minus_free

    s = np.empty(n)
    s[::2] = even = solve(new_lower, new_diagonal, new_upper, new_rhs)
    left *= even[:odd]
    left[:inner] += right[:inner] * even[1:]
    np.subtract(left, minus_free, out=s[1::2])
    return s
