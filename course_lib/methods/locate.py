"""Chapter 1: which piece does a point belong to?"""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from .._arrays import Array
from .._checks.numbers import number, whole
from .._checks.points import increasing, inside


def locate(x: ArrayLike, z: float, guess: int | None = None) -> int:
    """The index i with ``x[i] <= z < x[i+1]``; the last breakpoint belongs to the last interval.

    Parameters
    ----------
    x : array_like, shape (n,)
        Increasing breakpoints. Every call checks them, which takes O(n) time.
    z : float
        One point in ``[x[0], x[-1]]``.
    guess : int, optional
        An interval to try before bisecting. It never changes the answer.

    Returns
    -------
    int
        From 0 to n - 2.

    Examples
    --------
    >>> locate([0, 1, 2, 4], 2.5), locate([0, 1, 2, 4], 4)
    (2, 2)
    """
    x, z = increasing("x", x), number("z", z)
    inside(x, z)
    if guess is not None:
        guess = whole("guess", guess, len(x) - 2)
    return search(x, z, guess)


def search(x: Array | Sequence[float], z: float, guess: int | None = None) -> int:
    if guess is not None and x[guess] <= z < x[guess + 1]:
        return guess
    left, right = 0, len(x) - 1
    while right - left > 1:  # z stays between x[left] and x[right]
        mid = (left + right) // 2
        if z < x[mid]:
            right = mid
        else:
            left = mid
    return left
