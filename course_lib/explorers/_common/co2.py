"""The weekly carbon dioxide record of chapters 5 and 6."""

import warnings

from ... import read_points, sample_path
from ..._checks.numbers import Array

WEEKS_LABEL = "weeks since 6 January 1962"
PPM_LABEL = "CO₂ (ppm)"


def read_co2() -> tuple[Array, Array]:
    """The weeks that have a measurement, counted from the first, and the measurements in ppm."""
    with warnings.catch_warnings(action="ignore"):  # the record's own gaps are expected
        days, ppm = read_points(sample_path("co2"))
    return days / 7, ppm
