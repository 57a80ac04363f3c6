"""The weekly carbon dioxide record of chapters 5 to 7."""

import warnings
from typing import TypeVar

import numpy as np

from course_lib._arrays import Array

from ...drawing.scene import DATA, FAINT, INK, Axis, Line, Mark, Panel, Style
from ...tables import read_points, sample_path

WEEKS_LABEL = "weeks since 6 January 1962"
PPM_LABEL = "CO₂ (ppm)"

Record = tuple[Array, Array]  # weeks and ppm
Setting = TypeVar("Setting", int, float)


def read_co2() -> Record:
    """The weeks that have a measurement, counted from the first, and the measurements in ppm."""
    with warnings.catch_warnings(action="ignore"):  # the record's own gaps are expected
        days, ppm = read_points(sample_path("co2"))
    return days / 7, ppm


def split_co2() -> tuple[Record, Record]:
    """The weeks and ppm to fit, and those held back: every other one, but neither end."""
    weeks, ppm = read_co2()
    hidden = np.arange(1, len(weeks) - 1, 2)
    return (np.delete(weeks, hidden), np.delete(ppm, hidden)), (weeks[hidden], ppm[hidden])


def record_panel(fitted: Record, held: Record, curves: list[Line]) -> Panel:
    """Both halves of the record, under the curves that were fitted to one of them."""
    points = [
        Line(*held, FAINT.dots("x", 6), "held back"),
        Line(*fitted, DATA.dots(size=4.5), "fitted"),
    ]
    return Panel(Axis(WEEKS_LABEL, (-3, 210)), Axis(PPM_LABEL, (313, 326)), [*points, *curves])


def score_lines(
    fitted: dict[Setting, float], held: dict[Setting, float], chosen: Setting, style: Style
) -> list[Mark]:
    """The error on each half against a control's settings, and a marker at the chosen one."""
    return [
        Line(list(fitted), list(fitted.values()), INK),
        Line(list(held), list(held.values()), Style(FAINT.color, (4, 1.5))),
        Line([chosen, chosen], [fitted[chosen], held[chosen]], style.dots("D", 11)),
    ]
