"""Explorers for chapter 5."""

from dataclasses import replace
from typing import Any

import numpy as np

from course_lib import curve, spline
from course_lib._arrays import Array
from course_lib._checks.functions import Function

from ...drawing.scene import (
    DATA,
    FAINT,
    TRUTH,
    Axis,
    Line,
    Panel,
    Scene,
    Style,
    around,
    level,
    short,
)
from ...tables import read_points, sample_path
from .._common.co2 import PPM_LABEL, WEEKS_LABEL, read_co2
from .._common.colours import METHOD
from .._common.errors import rms
from .._common.interpolants import BUILDERS
from .._common.marks import data_dots
from .._common.subjects import Interval, Subjects
from .._engine.controls import amount, choice, count, rungs, switch
from .._engine.explorer import Explorer


def gap_filling(**start: Any) -> Explorer:
    """Hide some weeks of the CO2 record and fill them in.

    Controls: first, length.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    weeks, ppm = read_co2()
    z = np.arange(0, 105.25, 0.25)
    axis = Axis(WEEKS_LABEL, (0, 105))

    def draw(first: int, length: int) -> Scene:
        hidden = (first <= weeks) & (weeks < first + length)
        if not hidden.any():
            raise ValueError("The record has no measurement in those weeks. Move the gap.")
        last_before = weeks[weeks < first].max()
        first_after = weeks[weeks >= first + length].min()
        gap = z[(last_before <= z) & (z <= first_after)]
        curves = [
            Line(weeks[~hidden], ppm[~hidden], DATA.dots(size=5.5), "data"),
            Line(weeks[hidden], ppm[hidden], FAINT.dots("x"), "held back"),
        ]
        errors = [level(axis, 0, style=FAINT)]
        scores = []
        for label, method in (("linear", "linear"), ("pchip", "pchip"), ("spline", "not-a-knot")):
            pp = BUILDERS[method](weeks[~hidden], ppm[~hidden])
            style = METHOD[method]
            misses = pp(weeks[hidden]) - ppm[hidden]
            curves.append(Line(gap, pp(gap), style, label))
            errors.append(Line(weeks[hidden], misses, replace(style, marker="o", markersize=4)))
            scores.append(f"{label} {rms(misses):.2f}")
        return Scene(
            f"weeks {first} to {first + length - 1} hidden. RMS error: {', '.join(scores)}",
            [
                Panel(axis, Axis(PPM_LABEL, (312, 326)), curves),
                Panel(axis, Axis("error (ppm)", (-5.5, 5.5)), errors),
            ],
            "A;B",
        )

    controls = {"first": count("first week", 2, 75, 60), "length": count("weeks hidden", 1, 26, 16)}
    alt = "Two years of weekly carbon dioxide with a gap filled three ways, above the errors."
    return Explorer(draw, controls, start, alt)


def periodic_year(**start: Any) -> Explorer:
    """A year of sea temperatures, repeated.

    Controls: end, every.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    month, celsius = read_points(sample_path("sea_temperature"))
    z = np.linspace(1, 13, 241)
    two_years = np.concatenate([z, [np.nan], z + 12])  # the pen lifts, so that a jump shows
    axis = Axis("month (1 and 13 are January)", (0.5, 25.5))

    def draw(end: str, every: int) -> Scene:
        x = np.append(month[::every], 13)
        y = np.append(celsius[::every], celsius[0])
        s = spline(x, y, end=end)
        slope = s.derivative()

        def twice(values: Array) -> Line:
            return Line(two_years, [*values, np.nan, *values], Style(METHOD[end].color), end)

        dots = data_dots(np.concatenate([x, x + 12]), np.concatenate([y, y]))
        panels = [
            Panel(axis, Axis("temperature (°C)", (19.5, 27.5)), [twice(s(z)), dots]),
            Panel(axis, Axis("°C per month", (-2.2, 3.4)), [twice(slope(z))]),
        ]
        slopes = f"slope {slope(13):.2f} into January, {slope(1):.2f} out of it"
        return Scene(f"{end}, {len(x) - 1} values a year: {slopes}", panels)

    controls = {
        "end": choice("end", ["not-a-knot", "natural", "periodic"]),
        "every": count("months between data", 1, 3, 2),
    }
    alt = "A spline through a year of sea temperatures, drawn twice, and its slope."
    return Explorer(draw, controls, start, alt)


def outline(**start: Any) -> Explorer:
    """A spline curve through points on a three-leaved outline.

    Controls: n, closed.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """

    def leaves(angle: Array) -> Array:
        radius = 1 + 0.45 * np.cos(3 * angle)
        return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])

    t = np.linspace(0, 1, 401)

    def draw(n: int, closed: bool) -> Scene:
        points = leaves(2 * np.pi * np.arange(n + 1) / n)
        path = curve(points, closed)
        style = METHOD["periodic" if closed else "not-a-knot"]
        x, y = path(t).T
        true_x, true_y = leaves(2 * np.pi * t).T
        shape = [Line(true_x, true_y, TRUTH, "outline"), Line(x, y, style, "spline curve")]
        parts = [
            Line(t, x, Style("#000000"), "x(t)"),
            Line(t, y, Style("#777777", (1, 1.5)), "y(t)"),
            Line(np.tile(path.breaks, 2), points.T.ravel(), DATA.dots(size=8)),
        ]
        return Scene(
            f"{n} points, closed={closed}",
            [
                Panel(
                    Axis("x", (-1.55, 1.95)),
                    Axis("y", (-1.55, 1.55)),
                    [*shape, data_dots(points[:, 0], points[:, 1])],
                    to_scale=True,
                ),
                Panel(Axis("t", (-0.02, 1.02)), Axis("coordinate", (-1.7, 1.7)), parts),
            ],
        )

    controls = {"n": count("points", 3, 30, 12), "closed": switch("closed", True)}
    alt = "A closed spline curve through points on an outline, and its two coordinates against t."
    return Explorer(draw, controls, start, alt)


def noise(f: Function | None = None, interval: Interval | None = None, **start: Any) -> Explorer:
    """A spline through noisy values, and its slope.

    Controls: function, n, sigma.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, ("sine", "Runge"))
    draws = np.random.RandomState(3).standard_normal(129)  # this generator's stream is frozen

    def draw(function: str, n: int, sigma: float) -> Scene:
        subject, style = subjects[function], Style(METHOD["not-a-knot"].color, linewidth=2.5)
        x, z = subject.even(n), subject.even(769)
        y = subject(x) + sigma * draws[:n]
        s = spline(x, y)
        panels = []
        for k, name, margin in [(0, "value", 0.2), (1, "slope", 0.8)]:
            truth = subject.derivative(k, z)
            values = s.derivative(k)(z)
            marks = [Line(z, truth, TRUTH, "f"), Line(z, values, style, "spline")]
            if k == 0:
                marks.append(Line(x, y, DATA.dots(size=5.5), "noisy data"))
            middles = (z[:-1] + z[1:]) / 2  # a mean over z would give the two ends too much weight
            error = short(rms(s.derivative(k)(middles) - subject.derivative(k, middles)), 2)
            axis = around(name, truth, margin)
            panels.append(Panel(subject.x_axis, axis, marks, f"RMS error {error}"))
        return Scene(f"{function}, n = {n}, noise σ = {short(sigma)}", panels)

    controls = {
        "n": count("n", 5, 129, 33),
        "sigma": rungs("noise σ", (0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1), 0.02),
    }
    alt = "A spline through noisy samples stays near f, while its slope swings widely."
    return Explorer(draw, subjects.control() | controls, start, alt)


def extrapolation(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """Interpolants continued beyond their last point.

    Controls: function, n, known.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, ("sine", "atan", "Runge"))

    def draw(function: str, n: int, known: float) -> Scene:
        subject = subjects[function]
        data_end = subject.alpha + known * (subject.beta - subject.alpha)
        x = np.linspace(subject.alpha, data_end, n)
        z = subject.even(601)
        curves = [subject.graph]
        errors = []
        for name, build in BUILDERS.items():
            values = build(x, subject(x))(z)
            curves.append(Line(z, values, METHOD[name], name))
            errors.append(Line(z, abs(values - subject(z)), METHOD[name].wide(2)))
        axis = subject.error_axis(5, 100)
        errors.append(Line([data_end, data_end], axis.limits, FAINT))
        return Scene(
            f"{function}, n = {n}: the data end at x = {short(round(data_end, 12))}",
            [
                Panel(subject.x_axis, subject.y_axis(0.8), [*curves, data_dots(x, subject(x))]),
                Panel(subject.x_axis, axis, errors),
            ],
        )

    controls = {
        "n": count("n", 3, 17, 7),
        "known": amount("data reach this fraction", 0.3, 1, 0.65, 0.05),
    }
    alt = "Four interpolants part ways beyond the last data point; beside them, their errors."
    return Explorer(draw, subjects.control() | controls, start, alt)
