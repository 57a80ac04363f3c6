"""Calling a user's f, whether it takes arrays or single numbers, and not too often."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from .._arrays import Array
from .numbers import floats

Function = Callable[[Any], Any]


def require_callable(f: object) -> None:
    if not callable(f):
        raise TypeError(f"f is {f!r:.60}; pass the function itself, such as np.sin or humps.")


def value_at(f: Function, x: float) -> float:
    """f(x) as one finite number."""
    try:
        value = f(x)
    except (ArithmeticError, ValueError) as error:
        raise ValueError(
            f"f fails at x = {x!r} ({error}). Mend f, or choose an interval without that point."
        ) from error
    if not isinstance(value, float):
        array = floats(f"f({x!r})", value)
        if value is None or array.size != 1:
            raise ValueError(f"f({x!r}) is {value!r:.60}; f must return one number.")
        value = array.item()
    if not math.isfinite(value):
        raise ValueError(f"f is {value} at x = {x!r}. Choose an interval on which f is finite.")
    return float(value)


@np.errstate(all="ignore")  # a bad value is reported by its point instead
def sample(f: Function, x: Array) -> Array:
    """f at every point of x: in one call if f can do that, otherwise point by point."""
    require_callable(f)
    with suppress(Exception):  # a real fault in f comes up again below, with its point
        y = floats("f(x)", f(x.copy()))
        if y.shape == x.shape and np.isfinite(y).all():
            return y.copy()
    return np.array([value_at(f, point) for point in x.tolist()])


def refuse_beyond(limit: int, count: float, delta: float) -> None:
    if count > limit:
        raise ValueError(
            f"delta = {delta:g} needs more breakpoints than the limit of {limit:,}. "
            "Choose a larger delta or a shorter interval, and check that f has no pole in it."
        )
