"""The course's interactive figures. End a notebook cell with one to show it.

Keyword arguments set the controls' starting values, as in ``linear_error(n=17)``. An explorer
that studies a function also takes yours: ``linear_error(math.exp, (0, 2))``.
"""

from ._chapters.bezier_and_bsplines import bsplines, de_casteljau, least_squares, local_control
from ._chapters.diagrams import diagram
from ._chapters.hermite import (
    hermite_basis,
    hermite_convergence,
    hermite_error,
    hermite_smoothness,
    one_cubic,
    overshoot,
)
from ._chapters.linear import hat_functions, linear_convergence, linear_error, locating, why_pieces
from ._chapters.splines import (
    bending_energy,
    end_conditions,
    influence,
    spline_convergence,
    spline_system,
)
from ._chapters.splines_at_work import enlarging, monthly_means, smoothing, waypoints
from ._chapters.start_here import playground
from ._chapters.static_vs_adaptive import (
    adaptive_miss,
    cost,
    refinement,
    static_miss,
    static_vs_adaptive,
)
from ._chapters.your_file import your_data
from ._chapters.your_method import your_method
from ._chapters.your_own_data import extrapolation, gap_filling, noise, outline, periodic_year
from ._engine.explorer import Explorer
from ._source import show_source

__all__ = [
    "Explorer",
    "adaptive_miss",
    "bending_energy",
    "bsplines",
    "cost",
    "de_casteljau",
    "diagram",
    "end_conditions",
    "enlarging",
    "extrapolation",
    "gap_filling",
    "hat_functions",
    "hermite_basis",
    "hermite_convergence",
    "hermite_error",
    "hermite_smoothness",
    "influence",
    "least_squares",
    "linear_convergence",
    "linear_error",
    "local_control",
    "locating",
    "monthly_means",
    "noise",
    "one_cubic",
    "outline",
    "overshoot",
    "periodic_year",
    "playground",
    "refinement",
    "show_source",
    "smoothing",
    "spline_convergence",
    "spline_system",
    "static_miss",
    "static_vs_adaptive",
    "waypoints",
    "why_pieces",
    "your_data",
    "your_method",
]
