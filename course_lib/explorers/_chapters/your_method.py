"""Chapters 1, 3 and 4: the reader's own code under the slider."""

import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ... import hermite
from ..._checks.functions import Function
from ..._checks.numbers import Array, floats
from ..._drawing.scene import INK, Line, Panel, Scene
from .._common.colours import METHOD
from .._common.convergence import DOUBLINGS, ROUNDING, observed_order, steps
from .._common.errors import profile
from .._common.interpolants import BUILDERS
from .._common.marks import data_dots
from .._common.subjects import Interval, Subject, Subjects
from .._engine.controls import choice, count, switch
from .._engine.explorer import Explorer

Method = Callable[[Array, Array, Array], Any]
Interpolant = Callable[[Array], Array]

YOURS = "yours"
FUNCTIONS = ("exp", "sine", "humps", "Runge", "square root", "abs")


def nearest(x: Array, y: Array, z: Array) -> Array:
    return y[np.searchsorted((x[:-1] + x[1:]) / 2, z)]


def your_method(
    method: Method = nearest,
    f: Function | None = None,
    interval: Interval | None = None,
    **start: Any,
) -> Explorer:
    """Your ``method(x, y, z)`` beside one of the library's. Controls: function, n, library, uneven.

    It is given increasing x, y = f(x), and increasing z from x[0] to x[-1], as one-dimensional
    arrays of its own. It returns one value for each z. The default takes the nearest point's value.
    """
    if not callable(method):
        raise TypeError(
            f"method is {method!r:.60}; pass the function itself, without brackets or arguments, "
            "as in your_method(my_linear)."
        )
    subjects = Subjects(f, interval, FUNCTIONS)

    def build(name: str, subject: Subject, x: Array) -> Interpolant:
        y = subject(x)
        if name == YOURS:
            return lambda z: _values(method, x, y, z)
        if name == "Hermite":
            return hermite(x, y, np.nan_to_num(subject.derivative(1, x), posinf=0))
        return BUILDERS[name](x, y)

    @cache
    def measured(name: str, function: str, uneven: bool) -> Array:
        subject = subjects[function]
        knots = (_knots(subject, n, uneven) for n in DOUBLINGS)
        return np.array([profile(subject, x, build(name, subject, x)).largest for x in knots])

    def draw(function: str, n: int, library: str, uneven: bool) -> Scene:
        subject = subjects[function]
        x, (h, h_axis) = _knots(subject, n, uneven), steps(subject)
        curves, errors, falls, largest, order = [subject.graph], [], [], {}, {}
        for name, style in [(library, METHOD[library].wide(5)), (YOURS, INK)]:
            found = profile(subject, x, build(name, subject, x))
            sweep = measured(name, function, uneven)
            curves.append(found.curve(style, name))
            errors.append(Line(found.z.ravel(), found.errors.ravel(), style))
            falls.append(
                Line(h, sweep, replace(style, marker="o", markersize=2.5 * style.linewidth))
            )
            largest[name], order[name] = found.text, _order_text(subject, sweep)
        return Scene(
            f"{function}, n = {n}. Largest error: yours {largest[YOURS]}, "
            f"{library} {largest[library]}",
            [
                Panel(subject.x_axis, subject.y_axis(0.2), [*curves, data_dots(x, subject(x))]),
                Panel(subject.x_axis, subject.error_axis(9, 1), errors),
                Panel(
                    replace(h_axis, label="mean step h"),
                    replace(subject.error_axis(14, 10), label="largest error"),
                    falls,
                    f"order: yours {order[YOURS]}, library {order[library]}",
                ),
            ],
            "ABC",
        )

    controls = subjects.control() | {
        "n": count("n", 4, 65, 7),
        "library": choice("beside", ["linear", "Hermite", "pchip", "not-a-knot", "natural"]),
        "uneven": switch("uneven steps", False),
    }
    alt = "Your interpolant over one of the library's, their errors, and how fast these fall."
    return Explorer(draw, controls, start, alt)


def _knots(subject: Subject, n: int, uneven: bool) -> Array:
    """Uneven steps are long and short in turn, so that a slip between neighbours shows."""
    x = subject.even(n)
    x[1:-1:2] += uneven * (x[1] - x[0]) / 3
    return x


def _order_text(subject: Subject, errors: Array) -> str:
    """The order over the last two doublings that rounding has not reached; "–" without any."""
    above_rounding = errors[errors > ROUNDING * subject.size]
    if len(above_rounding) < 2:
        return "–"
    order = round(observed_order(above_rounding[-3:]), 1)
    return f"{order + 0.0:.1f}"  # adding 0.0 turns -0.0 into 0.0


def _values(method: Method, x: Array, y: Array, z: Array) -> Array:
    points, places = np.unique(np.append(z, x[[0, -1]]), return_inverse=True)
    call = f"With {len(x)} points and {len(points)} z from {x[0]:g} to {x[-1]:g}, your method"
    try:
        returned = method(x.copy(), y.copy(), points.copy())
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        own = [frame.line for frame in frames if "numpy" not in frame.filename and frame.line]
        where = f"The line was: {own[-1]}" if own else "It is called as method(x, y, z)."
        raise ValueError(
            f"{call} raised {type(error).__name__}: {error!s:.150}. {where}"
        ) from error
    if returned is None or callable(returned):
        what = "None. Does it end with return?" if returned is None else "a function. Call it at z."
        raise ValueError(f"{call} returned {what} It must give one value for each z.")
    values = floats("The result", returned)
    if values.shape != points.shape:
        raise ValueError(
            f"{call} returned shape {values.shape}. It must give one value for each z: "
            f"shape {points.shape}."
        )
    if not np.isfinite(values).all():
        i = np.isfinite(values).argmin()
        raise ValueError(
            f"{call} gave {values[i]} at z = {points[i]:g}. Does it divide by 0 there?"
        )
    return values[places[:-2]].reshape(z.shape)
