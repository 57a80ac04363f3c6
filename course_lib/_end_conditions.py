"""Checking the ways in which a caller can ask for a spline's end conditions."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._numbers import Array, finite
from ._spline_slopes import EndValue

ENDS = ("not-a-knot", "natural", "complete", "clamped", "second", "periodic")
NEED_VALUES = ("complete", "clamped", "second")


def end_value(name: str, value: ArrayLike, y: Array) -> EndValue:
    """One number, or one for each column of y."""
    mu = finite(name, value)
    if mu.size == 1:
        return mu.item()
    if mu.shape != y.shape[1:]:
        raise ValueError(
            f"{name} has shape {mu.shape}; pass a number, or one for each column of y."
        )
    return mu


def named_ends(end: str, end_values: Any, y: Array) -> tuple[str, EndValue, EndValue]:
    """The arguments of `spline` as a condition that `spline_slopes` knows, and its two values."""
    if not isinstance(end, str) or end not in ENDS:
        raise ValueError(f"end is {end!r}; choose one of {', '.join(map(repr, ENDS))}.")
    if end not in NEED_VALUES:
        if end_values is not None:
            raise ValueError(
                f"end={end!r} takes no end_values. Leave them out, or choose one of "
                f"{', '.join(map(repr, NEED_VALUES))}."
            )
        return "second" if end == "natural" else end, 0, 0
    try:
        left, right = end_values
    except (TypeError, ValueError):
        meaning = "second derivatives" if end == "second" else "slopes"
        raise ValueError(
            f"end={end!r} needs end_values=(left, right), the {meaning} at the smallest and the "
            f"largest x, but got {end_values!r:.60}. 'not-a-knot', 'natural' and 'periodic' "
            "need none."
        ) from None
    mu_l, mu_r = end_value("end_values[0]", left, y), end_value("end_values[1]", right, y)
    return "complete" if end == "clamped" else end, mu_l, mu_r


def numbered_ends(
    derivative: int | None, mu_l: ArrayLike | None, mu_r: ArrayLike | None, y: Array
) -> tuple[str, EndValue, EndValue]:
    """Like `named_ends`, for the arguments of `cubic_spline`."""
    if derivative is None and mu_l is None and mu_r is None:
        return "not-a-knot", 0, 0
    if derivative not in (1, 2) or mu_l is None or mu_r is None:
        raise ValueError(
            f"Got derivative={derivative!r}, mu_l={mu_l!r}, mu_r={mu_r!r}. Pass derivative=1 "
            "(end slopes) or 2 (end second derivatives) with both mu_l and mu_r, or none of "
            "the three for not-a-knot."
        )
    end = "complete" if derivative == 1 else "second"
    return end, end_value("mu_l", mu_l, y), end_value("mu_r", mu_r, y)


def rounding_level(values: ArrayLike) -> float:
    """The relative difference that rounding can explain, in the precision the values came in."""
    dtype = np.asarray(values).dtype
    return max(1e-13, 4 * float(np.finfo(dtype).eps) if dtype.kind == "f" else 0)


def closed_up(y: Array, tolerance: float) -> Array:
    """Periodic data, with the last value made exactly equal to the first."""
    if (np.abs(y[-1] - y[0]) > tolerance * np.abs(y).max(axis=0)).any():
        raise ValueError(
            f"A periodic spline needs equal y at both ends, but the first is {y[0].tolist()} and "
            f"the last {y[-1].tolist()}. Add a point one period after the first, with the same y."
        )
    return np.concatenate([y[:-1], y[:1]])
