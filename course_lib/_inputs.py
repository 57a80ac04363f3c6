"""The one input check that every routine shares: data points, coefficients and queries."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from ._numbers import Array, entry, finite, floats


def abscissae(name: str, x: ArrayLike) -> Array:
    x = finite(name, x)
    if x.ndim == 2 and 1 in x.shape:
        x = x.ravel()
    if x.ndim > 1:
        raise ValueError(f"{name} has shape {x.shape}; pass one row or one column of numbers.")
    if x.size < 2:
        raise ValueError(f"{name} has length {x.size}; at least 2 points are needed.")
    return x


def rows(name: str, values: ArrayLike, count: int, per: str = "entry of x") -> Array:
    """Finite values of shape (count,) or (count, k)."""
    values = finite(name, values)
    if values.ndim == 0 and count == 1:
        values = values.reshape(1)
    if values.ndim not in (1, 2) or values.size == 0:
        raise ValueError(f"{name} has shape {values.shape}; pass shape ({count},) or ({count}, k).")
    if len(values) != count:
        fix = f"Pass {name}.T" if values.shape[-1] == count else f"Pass one for each {per}"
        raise ValueError(f"{name} has length {len(values)}, but length {count} is needed. {fix}.")
    return values


def _alike(count: int, per: str, columns: dict[str, ArrayLike]) -> list[Array]:
    arrays = [rows(name, values, count, per) for name, values in columns.items()]
    if len({array.shape for array in arrays}) > 1:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in zip(columns, arrays, strict=True))
        raise ValueError(f"The shapes differ: {shapes}. Give them the same number of columns.")
    return arrays


def increasing(name: str, x: ArrayLike) -> Array:
    x = abscissae(name, x)
    rising = x[1:] > x[:-1]
    if not rising.all():
        i = rising.argmin()
        if x[i] == x[i + 1]:
            raise ValueError(
                f"{name} repeats the value {x[i]:.16g}, but a function has one value at each "
                "point. Drop or average the repeats; for a path that doubles back, use curve."
            )
        raise ValueError(
            f"{name} must be increasing, but {name}[{i}] = {x[i]:.16g} is followed by "
            f"{x[i + 1]:.16g}. Sort the points first (linear, hermite, pchip and spline do)."
        )
    if float(x[-1]) - float(x[0]) == np.inf:
        raise ValueError(f"{name} spans more than float64 can hold; rescale it.")
    return x


def increasing_points(x: ArrayLike, **columns: ArrayLike) -> list[Array]:
    """x, which must increase, and the named values that go with it."""
    x = increasing("x", x)
    return [x, *_alike(len(x), "entry of x", columns)]


def sorted_points(x: ArrayLike, **columns: ArrayLike) -> list[Array]:
    """Like `increasing_points`, but puts the points in order."""
    x = abscissae("x", x)
    arrays = _alike(len(x), "entry of x", columns)
    if (x[1:] < x[:-1]).any():
        order = np.argsort(x)
        x, arrays = x[order], [array[order] for array in arrays]
    return [increasing("x", x), *arrays]


def pieces(x: ArrayLike, **coefficients: ArrayLike) -> list[Array]:
    """x, which must increase, and coefficients with one entry for each of its intervals."""
    x = increasing("x", x)
    return [x, *_alike(len(x) - 1, "interval of x", coefficients)]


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


def chords(x: Array, y: Array) -> tuple[Array, Array]:
    """The steps h and the chord slopes m from which a piecewise cubic is built."""
    h = beside(x[1:] - x[:-1], y)
    for step in (h.min(), h.max()):  # coefficients scale like 1 / h**3
        if not 1e-75 < step < 1e75:
            raise ValueError(
                f"x has a step of {step:.3g}; a cubic needs steps between 1e-75 and 1e75 to "
                "fit in float64. Rescale x."
            )
    return h, (y[1:] - y[:-1]) / h


def warn_of_near_repeats(x: Array, h: Array) -> None:
    """Points such as 0.3 and 0.1 + 0.2 pass for distinct, but their chord's slope is noise."""
    i = h.argmin()
    if x[i + 1] - x[i] <= 4 * math.ulp(x[i]) and h.min() < 1e-6 * h.max():
        warnings.warn(
            f"x has two entries near {x[i]:.15g} that differ only by rounding, so the spline may "
            "swing wildly. Drop or average one of them.",
            stacklevel=3,
        )
