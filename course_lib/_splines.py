"""Chapter 4: cubic splines, by the lecture's interface and by MATLAB's."""

from typing import Any, overload

from numpy.typing import ArrayLike

from ._cubic_hermite import NewtonForm, from_slopes, pwc
from ._end_conditions import closed_up, named_ends, numbered_ends, rounding_level
from ._inputs import abscissae, chords, increasing_points, sorted_points, warn_of_near_repeats
from ._numbers import Array, finite
from ._ppform import PiecewisePolynomial
from ._spline_slopes import spline_slopes


def cubic_spline(
    x: ArrayLike,
    y: ArrayLike,
    derivative: int | None = None,
    mu_l: ArrayLike | None = None,
    mu_r: ArrayLike | None = None,
) -> NewtonForm:
    """Coefficients a, b, c, d, as from `pwc`, of the cubic spline through (x, y); x must increase.

    With `derivative` 1 or 2, that derivative is `mu_l` at the left end and `mu_r` at the right.
    Without it, the spline is not-a-knot.

    Examples
    --------
    >>> a, b, c, d = cubic_spline([0, 1, 2], [0, 1, 0], 2, 0, 0)
    >>> b
    array([1.5, 0. ])
    """
    x, y = increasing_points(x, y=y)
    h, m = chords(x, y)
    warn_of_near_repeats(x, h)
    s = spline_slopes(h, m, *numbered_ends(derivative, mu_l, mu_r, y))
    return pwc(x, y, s)


@overload
def spline(
    x: ArrayLike, y: ArrayLike, z: None = None, *, end: str = ..., end_values: Any = None
) -> PiecewisePolynomial: ...
@overload
def spline(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, *, end: str = ..., end_values: Any = None
) -> Array: ...
def spline(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike | None = None,
    *,
    end: str = "not-a-knot",
    end_values: Any = None,
) -> PiecewisePolynomial | Array:
    """The cubic spline through the points (x, y), or its values at z. O(n) time and memory.

    Parameters
    ----------
    x : array_like, shape (n,)
        Distinct points, in any order.
    y : array_like, shape (n,) or (n, k)
        As in MATLAB, two extra entries, first and last, are a complete spline's end slopes.
    z : array_like, optional
        If given, the values at z are returned instead of the spline.
    end : {"not-a-knot", "natural", "complete", "clamped", "second", "periodic"}
        "complete" and "clamped" are the same. Not-a-knot gives a line for 2 points and a
        parabola for 3.
    end_values : (left, right), optional
        S' ("complete") or S'' ("second") at the smallest and the largest x.

    Examples
    --------
    >>> print(spline([2, 0, 1], [4, 0, 1], 1.5))
    2.25
    >>> print(spline([0, 1], [0, 1], end="complete", end_values=(0, 0))(0.25))
    0.15625
    """
    if isinstance(z, str):
        raise TypeError(f"z is {z!r}, but must be numbers. For an end condition, write end={z!r}.")
    x, values = abscissae("x", x), finite("y", y)
    if values.shape[:1] == (len(x) + 2,):
        if end not in ("not-a-knot", "complete", "clamped") or end_values is not None:
            raise ValueError(
                f"y has length {len(values)} and x length {len(x)}, so y carries the end slopes. "
                "Leave out end and end_values, or pass one y for each x."
            )
        end, end_values, values = "complete", (values[0], values[-1]), values[1:-1]
    x, values = sorted_points(x, y=values)
    end, mu_l, mu_r = named_ends(end, end_values, values)
    if end == "periodic":
        values = closed_up(values, rounding_level(y))
    h, m = chords(x, values)
    warn_of_near_repeats(x, h)
    pp = from_slopes(x, values, spline_slopes(h, m, end, mu_l, mu_r), end == "periodic")
    return pp if z is None else pp(z)
