"""The playground: points to drag, and every method through them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib import spline
from course_lib._arrays import Array
from course_lib._checks.points import sorted_points

from ...drawing.scene import DATA, Axis, Line, Panel, Points, Scene, around, short
from .._common.colours import METHOD
from .._common.interpolants import BUILDERS, one_polynomial
from .._engine.controls import amount, draggable, switch
from .._engine.explorer import Explorer

MOST_POINTS = 25  # more would be too crowded to drag
CURVES = (
    "polynomial",
    "linear",
    "pchip",
    "not-a-knot",
    "natural",
    "complete",
    "second",
    "periodic",
)
SHOWN_AT_FIRST = ("polynomial", "linear", "not-a-knot")


class Playground(Explorer):
    """An explorer whose points can be read back."""

    @property
    def points(self) -> tuple[Array, Array]:
        """The present x and y, from left to right."""
        x, y = np.array(self.values["points"], dtype=float).T
        return x, y


def _switch_name(curve: str) -> str:
    """A control's name is a keyword argument, so it cannot hold a hyphen."""
    return curve.replace("-", "_")


def _curve(name: str, x: Array, y: Array, end_values: tuple[float, float], axis: Axis) -> Line:
    """One interpolant through the points. The periodic one runs right across the axis."""
    z = np.union1d(np.linspace(x[0], x[-1], 400), x)
    if name == "periodic":
        left, right = axis.limits
        period = right - left
        z = np.linspace(left, right, 500)
        values = spline([*x, x[0] + period], [*y, y[0]], z, end=name)
    elif name == "polynomial":
        values = one_polynomial(x, y)(z)
    elif name in BUILDERS:
        values = BUILDERS[name](x, y)(z)
    else:
        values = spline(x, y, z, end=name, end_values=end_values)
    return Line(z, values, METHOD[name], name)


def _unused(values: dict[str, Any]) -> list[str]:
    if values["complete"] or values["second"]:
        return []
    return ["mu_l", "mu_r"]


def playground(x: ArrayLike | None = None, y: ArrayLike | None = None, **start: Any) -> Playground:
    """Drag, add and remove points; read them back from ``.points``.

    Controls: polynomial, linear, pchip, not_a_knot, natural, complete, second, periodic (each on
    or off), and mu_l, mu_r. The periodic spline's period is the width of the picture.

    Returns
    -------
    Playground
        An Explorer whose ``points`` are the x and y on show.
    """
    if (x is None) != (y is None):
        raise TypeError("Pass both x and y, or neither.")
    if x is None or y is None:
        x, y = [0.5, 2, 3.5, 4.5, 5.5, 7.5, 9.5], [1, 1.2, 1.5, 4, 4.3, 4.5, 3]
        x_axis, y_axis = Axis("x", (0, 10)), Axis("y", (-2, 8))
        x, y = sorted_points(x, y=y)
    else:
        x, y = sorted_points(x, y=y)
        if y.ndim > 1 or len(x) > MOST_POINTS:
            raise ValueError(f"y has shape {y.shape}; pass at most {MOST_POINTS} single values.")
        x_axis, y_axis = around("x", x, 0.06), around("y", y, 0.6)
    left, right = x_axis.limits

    def draw(points: Points, mu_l: float, mu_r: float, **shown: bool) -> Scene:
        x, y = sorted_points([x for x, _y in points], y=[y for _x, y in points])
        marks = []
        for name in CURVES:
            if shown[_switch_name(name)]:
                marks.append(_curve(name, x, y, (mu_l, mu_r), x_axis))
        title = f"{len(x)} points"
        if shown["complete"] or shown["second"]:
            title += f", μL = {short(mu_l)}, μR = {short(mu_r)}"
        title += ". Drag one, click to add, double-click to remove"
        return Scene(title, [Panel(x_axis, y_axis, [*marks, Line(x, y, DATA)])], "A", points)

    switches = {_switch_name(name): switch(name, name in SHOWN_AT_FIRST) for name in CURVES}
    controls = switches | {
        "mu_l": amount("μL", -5, 5, 0),
        "mu_r": amount("μR", -5, 5, 0),
        "points": draggable(zip(x.tolist(), y.tolist(), strict=True)),
    }
    return Playground(
        draw,
        controls,
        start,
        "Data points that can be dragged, with several interpolants through them.",
        unused=_unused,
        on_drag=lambda points: {"points": tuple(map(tuple, points))},
        drag_rules={"free": True, "gap": (right - left) / 50, "most": MOST_POINTS},
    )
