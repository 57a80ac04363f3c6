"""Values, described for a beginner."""

import numbers
from typing import Any

import numpy as np

from .._problem import shown

MOST_ITEMS = 4  # of a tuple, to describe one by one
MOST_BITS = 100  # a longer number is no use to a reader, and Python may refuse to write it out


def is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real | np.bool_)


def described(value: Any) -> str:
    """As in "x is ...": "2.5", "a list of 3", "an array of shape (2, 7)"."""
    if value is None:
        return "None"
    if isinstance(value, int) and value.bit_length() > MOST_BITS:
        return "a huge whole number"
    if is_number(value):
        return repr(float(f"{value:.8g}")) if isinstance(value, float) else str(value)
    if isinstance(value, np.ndarray):
        if value.ndim == 0:
            return shown(value)
        if value.ndim == 1:
            return f"an array of length {len(value)}"
        return f"an array of shape {value.shape}"
    if isinstance(value, list | tuple | set | dict | range):
        return f"a {type(value).__name__} of length {len(value)}"
    if isinstance(value, str):
        return "text"
    if type(value).__name__ == "PiecewisePolynomial":
        return "a piecewise polynomial"
    return "a function" if callable(value) else f"a {type(value).__name__}"


def described_with_items(value: Any) -> str:
    if isinstance(value, list | tuple) and 0 < len(value) <= MOST_ITEMS:
        return f"a {type(value).__name__} of: {'; '.join(map(described, value))}"
    return described(value)
