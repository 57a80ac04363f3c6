"""The course's standard test function."""

from numpy.typing import ArrayLike

from .._arrays import Array
from .._checks.numbers import floats


def humps(x: ArrayLike) -> Array:
    """A function with a tall, narrow peak near 0.3 and a lower one near 0.9.

    Returns
    -------
    ndarray
        The values, in the shape of x.

    Examples
    --------
    >>> humps([0.3, 0.5]).round(6)
    array([96.5, 19. ])
    """
    z = x if isinstance(x, float) else floats("x", x)
    return 1 / ((z - 0.3) ** 2 + 0.01) + 1 / ((z - 0.9) ** 2 + 0.04) - 6
