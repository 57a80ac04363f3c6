"""Data points, coefficients and queries."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, Indices
from .numbers import entry, finite, floats


def abscissae(name: str, x: ArrayLike) -> Array:
    x = floats(name, x)
    if x.ndim == 2 and 1 in x.shape:
        x = x.ravel()
    if x.ndim > 1:
        raise ValueError(f"{name} has shape {x.shape}; pass one row or one column of numbers.")
    if x.size < 2:
        raise ValueError(f"{name} has length {x.size}; at least 2 points are needed.")
    return x


def alike(count: int, per: str, columns: dict[str, ArrayLike]) -> list[Array]:
    """Finite arrays, all of shape (count,) or all of shape (count, k)."""
    arrays: list[Array] = []
    for name, given in columns.items():
        array = finite(name, given)
        if array.ndim == 0 and count == 1:
            array = array.reshape(1)
        if array.ndim not in (1, 2) or array.size == 0:
            raise ValueError(f"{name} has shape {array.shape}; pass ({count},) or ({count}, k).")
        if len(array) != count:
            fix = f"Pass {name}.T." if array.shape[-1] == count else f"Pass one for each {per}."
            raise ValueError(f"{name} has length {len(array)}, but length {count} is needed. {fix}")
        if arrays and array.shape != arrays[0].shape:
            shapes = f"{next(iter(columns))} {arrays[0].shape}, {name} {array.shape}"
            raise ValueError(f"The shapes differ: {shapes}. Give them the same number of columns.")
        arrays.append(array)
    return arrays


def _rises(x: Array) -> bool:
    """Whether x is finite and increasing: NaN fails a comparison, and infinity the span."""
    return np.count_nonzero(x[1:] > x[:-1]) == len(x) - 1 and x.item(-1) - x.item(0) < math.inf


def increasing(name: str, x: ArrayLike) -> Array:
    x = abscissae(name, x)
    if _rises(x):
        return x
    finite(name, x)
    i = (x[1:] > x[:-1]).argmin()
    if x[i] == x[i + 1]:
        raise ValueError(
            f"{name} repeats the value {x[i]:.16g}, but a function has one value at each "
            "point. Drop or average the repeats; for a path that doubles back, use curve."
        )
    if x[i] > x[i + 1]:
        raise ValueError(
            f"{name} must be increasing, but {name}[{i}] = {x[i]:.16g} is followed by "
            f"{x[i + 1]:.16g}. Sort the points first (linear, hermite, pchip and spline do)."
        )
    raise ValueError(f"{name} spans more than float64 can hold; rescale it.")


def increasing_points(x: ArrayLike, **columns: ArrayLike) -> list[Array]:
    """x, which must increase, and the named values that go with it."""
    x = increasing("x", x)
    return [x, *alike(len(x), "entry of x", columns)]


def sorted_points(x: ArrayLike, **columns: ArrayLike) -> list[Array]:
    """Like `increasing_points`, but puts the points in order."""
    x = abscissae("x", x)
    order: Indices | slice = slice(None)
    if not _rises(x):
        order = np.argsort(finite("x", x))
        x = increasing("x", x[order])
    return [x, *(array[order] for array in alike(len(x), "entry of x", columns))]


def pieces(x: ArrayLike, **coefficients: ArrayLike) -> list[Array]:
    """x, which must increase, and coefficients with one entry for each of its intervals."""
    x = increasing("x", x)
    return [x, *alike(len(x) - 1, "interval of x", coefficients)]


def inside(x: Array, z: ArrayLike) -> Array:
    """Queries in [x[0], x[-1]], give or take rounding. NaN passes."""
    z = floats("z", z)
    slack = 4 * np.spacing(max(abs(x[0]), abs(x[-1])))
    outside = (z < x[0] - slack) | (z > x[-1] + slack)
    if outside.any():
        i = outside.argmax()
        raise ValueError(
            f"{entry('z', z, i)} = {z.flat[i]:.16g} is outside [{x[0]:.16g}, {x[-1]:.16g}]. "
            "Keep z inside, or extrapolate with linear, hermite, pchip or spline."
        )
    return z


def beside(values: Array, table: Array) -> Array:
    """`values`, shaped to act on every column of `table` if that has several."""
    return values[..., None] if table.ndim == 2 else values


def require_cubic_steps(x: Array, spline: bool = False) -> None:
    """A cubic's coefficients scale like 1 / h**3, and a spline spreads a bad chord's slope."""
    h = x[1:] - x[:-1]
    i = h.argmin()
    shortest, longest = h.item(i), h.item(h.argmax())
    for step in (shortest, longest):
        if not 1e-75 < step < 1e75:
            raise ValueError(
                f"x has a step of {step:.3g}; a cubic needs steps between 1e-75 and 1e75 to "
                "fit in float64. Rescale x."
            )
    stands_out = shortest < 1e-6 * longest
    if spline and stands_out and shortest <= 4 * math.ulp(x[i]):
        warnings.warn(  # 0.3 and 0.1 + 0.2 pass for distinct, but their chord's slope is noise
            f"x has two entries near {x[i]:.15g} that differ only by rounding, so the spline may "
            "swing wildly. Drop or average one of them.",
            stacklevel=4,
        )
