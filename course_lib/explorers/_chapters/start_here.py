"""The playground: points to drag, and every method through them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import spline
from ..._checks.numbers import Array
from ..._checks.points import sorted_points
from ..._drawing.scene import DATA, Axis, Line, Panel, Points, Scene, around, short
from .._common.colours import METHOD
from .._common.interpolants import BUILDERS, one_polynomial
from .._engine.controls import amount, draggable, switch
from .._engine.explorer import Explorer

MOST_POINTS = 25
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


class Playground(Explorer):
    @property
    def points(self) -> tuple[Array, Array]:
        """The present x and y, from left to right."""
        x, y = np.array(self.values["points"], dtype=float).T
        return x, y


def playground(x: ArrayLike | None = None, y: ArrayLike | None = None, **start: Any) -> Playground:
    """Drag, add and remove points; read them back from ``.points``.

    Controls: polynomial, linear, pchip, not_a_knot, natural, complete, second, periodic (each on
    or off), and mu_l, mu_r. The periodic spline's period is the width of the picture.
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
    period = x_axis.limits[1] - x_axis.limits[0]

    def draw(points: Points, mu_l: float, mu_r: float, **shown: bool) -> Scene:
        x, y = sorted_points([p[0] for p in points], y=[p[1] for p in points])
        z = np.union1d(np.linspace(x[0], x[-1], 400), x)
        names, marks = [name for name in CURVES if shown[name.replace("-", "_")]], []
        for name in names:
            at = z
            if name == "periodic":
                at = np.linspace(*x_axis.limits, 500)
                values = spline([*x, x[0] + period], [*y, y[0]], at, end=name)
            elif name == "polynomial":
                values = one_polynomial(x, y)(z)
            elif name in BUILDERS:
                values = BUILDERS[name](x, y)(z)
            else:
                values = spline(x, y, z, end=name, end_values=(mu_l, mu_r))
            marks.append(Line(at, values, METHOD[name], name))
        title = f"{len(x)} points"
        if shown["complete"] or shown["second"]:
            title += f", μL = {short(mu_l)}, μR = {short(mu_r)}"
        title += ". Drag one, click to add, double-click to remove"
        return Scene(title, [Panel(x_axis, y_axis, [*marks, Line(x, y, DATA)])], "A", points)

    controls = {
        name.replace("-", "_"): switch(name, name in ("polynomial", "linear", "not-a-knot"))
        for name in CURVES
    } | {
        "mu_l": amount("μL", -5, 5, 0),
        "mu_r": amount("μR", -5, 5, 0),
        "points": draggable(zip(x.tolist(), y.tolist(), strict=True)),
    }
    return Playground(
        draw,
        controls,
        start,
        "Data points that can be dragged, with several interpolants through them.",
        unused=lambda on: () if on["complete"] or on["second"] else ("mu_l", "mu_r"),
        on_drag=lambda points: {"points": tuple(map(tuple, points))},
        drag_rules={"free": True, "gap": period / 50, "most": MOST_POINTS},
    )
