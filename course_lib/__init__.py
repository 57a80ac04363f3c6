"""Piecewise polynomial interpolation, written to be read.

The names in ``__all__`` are the public interface. Indices start at 0, and throughout
``h[i] = x[i+1] - x[i]`` is a step and ``m[i] = (y[i+1] - y[i]) / h[i]`` the slope of a chord.
The folder ``methods`` has a file for each method; start with ``spline.py``.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._ppform import PiecewisePolynomial, mkpp, ppval, unmkpp
from .methods.adaptive import pwl_adapt
from .methods.bezier import bezier
from .methods.bsplines import bspline_basis, fit_spline
from .methods.curve import curve
from .methods.greedy import pwl_greedy
from .methods.hermite import hcubic, hermite, pwc, pwc_eval
from .methods.humps import humps
from .methods.linear import linear, pwl, pwl_eval
from .methods.locate import locate
from .methods.pchip import pchip
from .methods.spline import cubic_spline, spline
from .methods.static import pwl_static

if TYPE_CHECKING:
    from course_tools.tables import read_points, sample_path

__all__ = [
    "PiecewisePolynomial",
    "bezier",
    "bspline_basis",
    "cubic_spline",
    "curve",
    "fit_spline",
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


def __getattr__(name: str) -> Any:
    """These released names are no mathematics. They are loaded from course_tools on first use."""
    if name in ("read_points", "sample_path"):
        from course_tools import tables

        return getattr(tables, name)
    if name in ("explorers", "homework"):
        return import_module(f"course_tools.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
