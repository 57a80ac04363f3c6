"""A fast path: long arrays are worked on in blocks, so that the temporaries stay in the cache."""

from collections.abc import Callable, Sequence

import numpy as np

from ._numbers import Array

BLOCK = 32_768
# An error in one spline slope at least halves from knot to knot (chapter 4), so whatever is
# assumed at a cut this far away has shrunk by more than the whole range of float64 below 1.
OVERLAP = 1_100


def slopes_in_blocks(slopes: Callable[[Array, Array], Array], h: Array, m: Array) -> Array:
    """``slopes(h, m)`` for a spline that is not periodic, from overlapping stretches."""
    if len(h) <= BLOCK:
        return slopes(h, m)
    s = np.empty((len(m) + 1, *m.shape[1:]))
    for start in range(0, len(s), BLOCK):
        first, last = max(start - OVERLAP, 0), start + BLOCK + OVERLAP
        s[start : start + BLOCK] = slopes(h[first:last], m[first:last])[start - first :][:BLOCK]
    return s


def cubics_in_blocks(
    powers: Callable[[Array, Array, Array], Sequence[Array]], x: Array, y: Array, s: Array
) -> Array:
    """``powers(x, y, s)`` as one array; each piece depends on its own two ends only."""
    result = np.empty((4, len(x) - 1, *y.shape[1:]))
    for start in range(0, len(x) - 1, BLOCK):
        knots = slice(start, start + BLOCK + 1)
        for row, values in zip(result, powers(x[knots], y[knots], s[knots]), strict=True):
            row[start : start + BLOCK] = values
    return result
