"""Chapters 1, 3 and 4: the reader's own code under the slider."""

import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from course_lib import hermite
from course_lib._arrays import Array
from course_lib._checks.functions import Function
from course_lib._checks.numbers import floats

from ...drawing.scene import INK, Line, Panel, Scene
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
    """The y of the x that is nearest to each z."""
    midpoints = (x[:-1] + x[1:]) / 2
    return y[np.searchsorted(midpoints, z)]


def your_method(
    method: Method = nearest,
    f: Function | None = None,
    interval: Interval | None = None,
    **start: Any,
) -> Explorer:
    """Your ``method(x, y, z)`` beside one of the library's.

    Controls: function, n, library, uneven.

    The method is given increasing x, y = f(x), and increasing z from x[0] to x[-1], as
    one-dimensional arrays of its own. It returns one value for each z. The default takes the
    nearest point's value.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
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
            # The square root's slope at 0 is infinite, and `hermite` would refuse it.
            slopes = np.nan_to_num(subject.derivative(1, x), posinf=0)
            return hermite(x, y, slopes)
        return BUILDERS[name](x, y)

    @cache
    def measured(name: str, function: str, uneven: bool) -> Array:
        subject = subjects[function]
        errors = []
        for n in DOUBLINGS:
            x = _knots(subject, n, uneven)
            errors.append(profile(subject, x, build(name, subject, x)).largest)
        return np.array(errors)

    def draw(function: str, n: int, library: str, uneven: bool) -> Scene:
        subject = subjects[function]
        x = _knots(subject, n, uneven)
        h, h_axis = steps(subject)
        curves = [subject.graph]
        errors = []
        falls = []
        largest = {}
        order = {}
        for name, style in [(library, METHOD[library].wide(5)), (YOURS, INK)]:
            found = profile(subject, x, build(name, subject, x))
            sweep = measured(name, function, uneven)
            dotted = replace(style, marker="o", markersize=2.5 * style.linewidth)
            curves.append(found.curve(style, name))
            errors.append(Line(found.z.ravel(), found.errors.ravel(), style))
            falls.append(Line(h, sweep, dotted))
            largest[name] = found.text
            order[name] = _order_text(subject, sweep)
        panels = [
            Panel(subject.x_axis, subject.y_axis(0.2), [*curves, data_dots(x, subject(x))]),
            Panel(subject.x_axis, subject.error_axis(9, 1), errors),
            Panel(
                replace(h_axis, label="mean step h"),
                replace(subject.error_axis(14, 10), label="largest error"),
                falls,
                f"order: yours {order[YOURS]}, library {order[library]}",
            ),
        ]
        scores = f"yours {largest[YOURS]}, {library} {largest[library]}"
        return Scene(f"{function}, n = {n}. Largest error: {scores}", panels, "ABC")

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
    if uneven:
        x[1:-1:2] += (x[1] - x[0]) / 3
    return x


def _order_text(subject: Subject, errors: Array) -> str:
    """The order over the last two doublings that rounding has not reached; "–" without any."""
    above_rounding = errors[errors > ROUNDING * subject.size]
    if len(above_rounding) < 2:
        return "–"
    order = round(observed_order(above_rounding[-3:]), 1)
    return f"{order + 0.0:.1f}"  # adding 0.0 turns -0.0 into 0.0


def _values(method: Method, x: Array, y: Array, z: Array) -> Array:
    """The reader's method at z of any shape. Raises ValueError, with advice, if it misbehaves."""
    # The method is promised increasing z in one dimension, from x[0] to x[-1].
    with_ends = np.append(z, [x[0], x[-1]])
    points, places = np.unique(with_ends, return_inverse=True)
    call = f"With {len(x)} points and {len(points)} z from {x[0]:g} to {x[-1]:g}, your method"
    try:
        returned = method(x.copy(), y.copy(), points.copy())
    except Exception as error:
        fault = f"{type(error).__name__}: {error!s:.150}"
        raise ValueError(f"{call} raised {fault}. {_where_raised(error)}") from error
    values = _checked_result(returned, points, call)
    return values[places[: z.size]].reshape(z.shape)


def _where_raised(error: Exception) -> str:
    """The reader's last line in the traceback; without one, the call itself must have failed."""
    _our_call, *frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.line for frame in frames if frame.line and "numpy" not in frame.filename]
    if lines:
        return f"The line was: {lines[-1]}"
    return "It is called as method(x, y, z)."


def _checked_result(returned: Any, z: Array, call: str) -> Array:
    """One finite value for each z, or a ValueError whose message begins with `call`."""
    rule = "It must give one value for each z"
    if returned is None:
        raise ValueError(f"{call} returned None. Does it end with return? {rule}.")
    if callable(returned):
        raise ValueError(f"{call} returned a function. Call it at z. {rule}.")
    values = floats("The result", returned)
    if values.shape != z.shape:
        raise ValueError(f"{call} returned shape {values.shape}. {rule}: shape {z.shape}.")
    if not np.isfinite(values).all():
        i = np.isfinite(values).argmin()
        raise ValueError(f"{call} gave {values[i]} at z = {z[i]:g}. Does it divide by 0 there?")
    return values
