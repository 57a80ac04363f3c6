"""The course's interactive figures. End a notebook cell with one to show it.

Keyword arguments set the controls' starting values, as in ``linear_error(n=17)``. An explorer
that studies a function also takes yours: ``linear_error(math.exp, (0, 2))``.
"""

from ._breakpoints import adaptive_miss, cost, refinement, static_miss, static_vs_adaptive
from ._data import extrapolation, gap_filling, noise, outline, periodic_year
from ._engine import Explorer
from ._hermite import (
    hermite_basis,
    hermite_convergence,
    hermite_error,
    hermite_smoothness,
    one_cubic,
    overshoot,
)
from ._linear import hat_functions, linear_convergence, linear_error, locating, why_pieces
from ._playground import playground
from ._source import show_source
from ._splines import bending_energy, end_conditions, influence, spline_convergence, spline_system
from ._your_data import your_data

__all__ = [
    "Explorer",
    "adaptive_miss",
    "bending_energy",
    "cost",
    "end_conditions",
    "extrapolation",
    "gap_filling",
    "hat_functions",
    "hermite_basis",
    "hermite_convergence",
    "hermite_error",
    "hermite_smoothness",
    "influence",
    "linear_convergence",
    "linear_error",
    "locating",
    "noise",
    "one_cubic",
    "outline",
    "overshoot",
    "periodic_year",
    "playground",
    "refinement",
    "show_source",
    "spline_convergence",
    "spline_system",
    "static_miss",
    "static_vs_adaptive",
    "why_pieces",
    "your_data",
]
