"""The ways in which a caller can ask for a spline: its points and its end conditions."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array
from .numbers import finite, floats
from .points import abscissae, increasing_points, require_cubic_steps, sorted_points

EndValue = float | Array
SplineInput = tuple[Array, Array, str, EndValue, EndValue]  # x, y, end, mu_l, mu_r

ENDS = ("not-a-knot", "natural", "complete", "clamped", "second", "periodic")
NEED_VALUES = ("complete", "clamped", "second")
COMPUTED_ROUNDING = 1e-13  # lets sin(0) and sin(20 pi) pass for equal


def points_and_named_ends(x: ArrayLike, y: ArrayLike, end: str, end_values: Any) -> SplineInput:
    """The arguments of `spline`."""
    x, values = abscissae("x", x), floats("y", y)
    if values.shape[:1] == (len(x) + 2,):
        finite("y", values)  # now, so that a hole is named by the caller's index
        if end not in ("not-a-knot", "complete", "clamped") or end_values is not None:
            raise ValueError(
                f"y has length {len(values)} and x length {len(x)}, so y carries the end slopes. "
                "Leave out end and end_values, or pass one y for each x."
            )
        end = "complete"
        end_values = (values[0], values[-1])
        values = values[1:-1]
    x, values = sorted_points(x, y=values)
    end, mu_l, mu_r = _named_ends(end, end_values, values)
    require_cubic_steps(x, spline=True)
    if end == "periodic":
        values = _closed_up(values, y)
    return x, values, end, mu_l, mu_r


def _end_value(name: str, value: ArrayLike, y: Array) -> EndValue:
    """One number, or one for each column of y."""
    mu = finite(name, value)
    if mu.size != 1 and mu.shape != y.shape[1:]:
        raise ValueError(f"{name} has shape {mu.shape}; pass one number, or one for each column.")
    return mu.item() if mu.size == 1 else mu


def _named_ends(end: str, end_values: Any, y: Array) -> tuple[str, EndValue, EndValue]:
    if not isinstance(end, str) or end not in ENDS:
        raise ValueError(f"end is {end!r}; choose one of {', '.join(map(repr, ENDS))}.")
    if end not in NEED_VALUES:
        if end_values is not None:
            raise ValueError(
                f"end={end!r} takes no end_values. Leave them out, or choose one of "
                f"{', '.join(map(repr, NEED_VALUES))}."
            )
        if end == "natural":
            end = "second"
        return end, 0, 0
    try:
        left, right = end_values
    except (TypeError, ValueError):
        meaning = "second derivatives" if end == "second" else "slopes"
        raise ValueError(
            f"end={end!r} needs end_values=(left, right), the {meaning} at the smallest and the "
            f"largest x, but got {end_values!r:.60}. 'not-a-knot', 'natural' and 'periodic' "
            "need none."
        ) from None
    end = "complete" if end == "clamped" else end
    return end, _end_value("end_values[0]", left, y), _end_value("end_values[1]", right, y)


def points_and_numbered_ends(
    x: ArrayLike, y: ArrayLike, derivative: int | None, mu_l: Any, mu_r: Any
) -> SplineInput:
    """The arguments of `cubic_spline`."""
    x, y = increasing_points(x, y=y)
    require_cubic_steps(x, spline=True)
    if derivative is None and mu_l is None and mu_r is None:
        return x, y, "not-a-knot", 0, 0
    if derivative not in (1, 2) or mu_l is None or mu_r is None:
        raise ValueError(
            f"Got derivative={derivative!r}, mu_l={mu_l!r}, mu_r={mu_r!r}. Pass derivative=1 "
            "(end slopes) or 2 (end second derivatives) with both mu_l and mu_r, or none of "
            "the three for not-a-knot."
        )
    end = "complete" if derivative == 1 else "second"
    return x, y, end, _end_value("mu_l", mu_l, y), _end_value("mu_r", mu_r, y)


def rounding_level(values: ArrayLike) -> float:
    """The relative difference that rounding can explain, in the precision the values came in."""
    dtype = np.asarray(values).dtype
    if dtype.kind != "f":
        return COMPUTED_ROUNDING
    return max(COMPUTED_ROUNDING, 4 * float(np.finfo(dtype).eps))


def _closed_up(y: Array, as_given: ArrayLike) -> Array:
    """Periodic data, with the last value made exactly equal to the first."""
    if y[-1].tolist() == y[0].tolist():
        return y
    if (np.abs(y[-1] - y[0]) > rounding_level(as_given) * np.abs(y).max(axis=0)).any():
        raise ValueError(
            f"A periodic spline needs equal y at both ends, but the first is {y[0].tolist()} and "
            f"the last {y[-1].tolist()}. Add a point one period after the first, with the same y."
        )
    return np.concatenate([y[:-1], y[:1]])
