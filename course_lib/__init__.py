"""Piecewise polynomial interpolation, written to be read.

The names in ``__all__`` are the public interface. Indices start at 0, and throughout
``h[i] = x[i+1] - x[i]`` is a step and ``m[i] = (y[i+1] - y[i]) / h[i]`` the slope of a chord.
"""

from ._breakpoints import pwl_adapt, pwl_static
from ._cubic_hermite import hcubic, hermite, pwc, pwc_eval
from ._curves import curve
from ._examples import humps, sample_path
from ._greedy import pwl_greedy
from ._intervals import locate
from ._monotone import pchip
from ._piecewise_linear import linear, pwl, pwl_eval
from ._ppform import PiecewisePolynomial, mkpp, ppval, unmkpp
from ._splines import cubic_spline, spline
from ._tables import read_points

__all__ = [
    "PiecewisePolynomial",
    "cubic_spline",
    "curve",
    "hcubic",
    "hermite",
    "humps",
    "linear",
    "locate",
    "mkpp",
    "pchip",
    "ppval",
    "pwc",
    "pwc_eval",
    "pwl",
    "pwl_adapt",
    "pwl_eval",
    "pwl_greedy",
    "pwl_static",
    "read_points",
    "sample_path",
    "spline",
    "unmkpp",
]
