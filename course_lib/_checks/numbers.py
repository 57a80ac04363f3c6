"""Single numbers and arrays of them."""

import datetime
import decimal
import itertools
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import Array

LAST_SURE_INTEGER = 2**53  # float64 skips whole numbers beyond this


def entry(name: str, values: NDArray[Any], flat_index: int | np.integer[Any]) -> str:
    """How the caller would write one entry: ``y``, ``y[3]`` or ``y[3, 1]``."""
    index = np.unravel_index(flat_index, values.shape)
    return f"{name}[{', '.join(map(str, index))}]" if index else name


def floats(name: str, values: Any) -> Array:
    """Values as float64, with NaN for masked or missing ones. May share memory with its input."""
    if type(values) is np.ndarray and values.dtype == np.float64:
        return values
    if isinstance(values, float) or (type(values) is int and abs(values) < LAST_SURE_INTEGER):
        return np.array(float(values))
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, floats(name, values.filled(0)))
    is_list = isinstance(values, list | tuple)
    if is_list and _holds_masks(values):
        values = [floats(name, item) for item in values]  # asarray would forget the masks
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal lengths; make them equally long.") from None
    if array.dtype.kind in "biuf":
        result = array.astype(np.float64)
        may_hold_integers = array.dtype.kind in "iu" or is_list
        if not (may_hold_integers and (np.abs(result) >= LAST_SURE_INTEGER).any()):
            return result
    if is_list or array.dtype.kind in "iu":
        array = np.array(values, dtype=object)  # keeps each entry as it was given
    return np.array([_real(name, array, i) for i in range(array.size)]).reshape(array.shape)


def _holds_masks(items: Iterable[Any]) -> bool:
    kinds = set(map(type, items))
    if kinds and kinds <= {list, tuple}:
        return _holds_masks(list(itertools.chain.from_iterable(items)))
    return any(issubclass(kind, np.ma.MaskedArray) for kind in kinds)


def _real(name: str, array: NDArray[Any], i: int) -> float:
    """Entry i as a float, or an error that says what it is instead."""
    value = array.flat[i]
    problem: type[Exception] = TypeError
    if value is None or type(value).__name__ == "NAType":  # pandas' missing value
        return np.nan
    if isinstance(value, np.datetime64 | np.timedelta64 | datetime.date | datetime.timedelta):
        fix = "Convert times to numbers, as in (t - t0) / np.timedelta64(1, 'D') for days since t0"
    elif isinstance(value, numbers.Integral):
        if int(value).bit_length() < 1024 and int(float(value)) == int(value):
            return float(value)
        problem = ValueError
        fix = (
            "It is too large for float64 to tell from its neighbours: subtract an offset first, "
            "or convert to float yourself if rounding does no harm"
        )
    elif isinstance(value, numbers.Real | decimal.Decimal | np.bool_):
        return float(value)
    elif isinstance(value, numbers.Complex):
        fix = "It is complex: pass the real and imaginary parts separately, or as two columns of y"
    elif isinstance(value, str | bytes):
        fix = "It is text: convert it with float(), or read the file with read_points"
    else:
        fix = "Pass real numbers: one number, a list or an array"
    raise problem(f"{entry(name, array, i)} is {value!r:.60}. {fix}.")


def finite(name: str, values: ArrayLike) -> Array:
    """Like `floats`, but every entry must be there and be finite."""
    array = floats(name, values)
    good = np.isfinite(array)
    if np.count_nonzero(good) < good.size:
        i = good.argmin()
        what = "NaN, masked or missing" if np.isnan(array.flat[i]) else array.flat[i]
        fix = "Leave that point out, or give it a finite value" if array.ndim else "Pass a number"
        raise ValueError(f"{entry(name, array, i)} is {what}, but must be finite. {fix}.")
    return array


def number(name: str, value: ArrayLike) -> float:
    array = finite(name, value)
    if array.size != 1:
        raise ValueError(f"{name} has shape {array.shape}; pass a single number.")
    return array.item()


def positive(name: str, value: ArrayLike) -> float:
    result = number(name, value)
    if result <= 0:
        raise ValueError(f"{name} is {result:g}; it must be positive ({name} > 0).")
    return result


def whole(name: str, value: Any, highest: float = np.inf) -> int:
    result = number(name, value)
    if not (result.is_integer() and 0 <= result <= highest):
        allowed = "0 or more" if highest == np.inf else f"from 0 to {highest}"
        raise ValueError(f"{name} is {result:g}; it must be a whole number, {allowed}.")
    return int(result)


def interval(**ends: ArrayLike) -> tuple[float, float]:
    """The two ends of an interval, passed under the names that the caller knows them by."""
    left, right = (number(name, value) for name, value in ends.items())
    if not 0 < right - left < np.inf:
        first, second = ends
        raise ValueError(
            f"{first} is {left!r} and {second} is {right!r}; "
            f"they must satisfy {first} < {second}, a finite distance apart."
        )
    return left, right
