"""Explorers for chapter 2."""

from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from course_lib._arrays import Array
from course_lib._checks.functions import Function

from ...drawing.scene import (
    BOUND,
    CURSOR,
    DATA,
    INK,
    TRUTH,
    Axis,
    Line,
    Panel,
    Scene,
    Style,
    level,
    segments,
    short,
)
from .._common.colours import METHOD
from .._common.runs import SURVEY, Run, run, second_differences
from .._common.subjects import Interval, Subject, Subjects
from .._engine.controls import Control, count, logarithmic, rungs, switch
from .._engine.explorer import Explorer

FUNCTIONS = ("humps", "sine", "Runge", "square root", "abs")
STATIC, ADAPTIVE = METHOD["static"], METHOD["adaptive"]
TIE = 1e-9  # errors that differ by less than this fraction differ only by rounding


def _delta_control(value: float) -> dict[str, Control]:
    return {"delta": logarithmic("δ", -3, 1, value)}


def _usual_hmin(subject: Subject) -> float:
    """The lecture's hmin = 0.001 on [0, 1], scaled to the subject's interval."""
    return (subject.beta - subject.alpha) / 1000


def _error_axis(subject: Subject) -> Axis:
    return Axis("|error|", (1e-4, max(30, subject.size)), log=True)


def _pieces(found: Run, style: Style, label: str) -> list[Line]:
    """The graph of f, its interpolant, and a tick along the bottom for each breakpoint."""
    low, high = found.subject.y_axis(0.2).limits
    ticks = Line(found.x, np.full(len(found.x), low + 0.05 * (high - low)), style.dots("|", 12))
    return [found.subject.graph, Line(found.x, found.y, style, label), ticks]


def static_vs_adaptive(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The two methods side by side.

    Controls: function, delta, hmin.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, FUNCTIONS)

    def draw(function: str, delta: float, hmin: float) -> Scene:
        subject = subjects[function]
        panels = []
        verdicts = []
        for method in ("static", "adaptive"):
            found, style = run(method, subject, delta, hmin), METHOD[method]
            title = f"{method}: n = {len(found.x)}, {found.evaluations} evaluations"
            if found.hit_hmin:
                title += ", hmin hit"
            axis = subject.x_axis
            panels.append(Panel(axis, subject.y_axis(0.2), _pieces(found, style, method), title))
            errors = [found.piece_errors(style), level(axis, delta, "δ")]
            panels.append(Panel(axis, _error_axis(subject), errors))
            verdicts.append(f"{method} {found.verdict(delta)}")
        title = (
            f"{function}, δ = {short(delta)}, hmin = {short(hmin)}. Error: {', '.join(verdicts)}"
        )
        return Scene(title, panels, "AC;BD")

    controls = (
        subjects.control() | _delta_control(0.5) | {"hmin": logarithmic("hmin", -4, 0, 0.001)}
    )
    alt = "Static and adaptive breakpoints for one function, above the largest error of each piece."
    return Explorer(draw, controls, start, alt)


def refinement(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The adaptive method, one round of halving at a time.

    Controls: function, delta, level.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, FUNCTIONS)
    deepest = 10

    def draw(function: str, delta: float, level: int) -> Scene:
        subject = subjects[function]
        length = subject.beta - subject.alpha
        # An hmin just over this level's width stops the halving there, whatever the rounding.
        found = run("adaptive", subject, delta, hmin=1.01 * length / 2**level)
        x, y = found.x, found.y
        left, right = x[:-1], x[1:]
        mid = (left + right) / 2
        on_chord = (y[:-1] + y[1:]) / 2
        on_graph = subject(mid)
        fails = abs(on_graph - on_chord) > delta
        depth = np.log2(length / (right - left)).round()

        def bars_of(chosen: NDArray[np.bool_], color: str) -> Line:
            bars = segments(left[chosen], depth[chosen], right[chosen], depth[chosen])
            return Line(*bars, Style(color, linewidth=2.5, marker="|"))

        gaps = segments(mid[fails], on_chord[fails], mid[fails], on_graph[fails])
        curves = _pieces(found, ADAPTIVE, "adaptive")
        curves.append(Line(*gaps, INK.wide(2.5), "fails the test"))
        bars = [bars_of(~fails, ADAPTIVE.color), bars_of(fails, INK.color)]
        state = f"{fails.sum()} to be halved" if fails.any() else "all pass"
        return Scene(
            f"{function}, δ = {short(delta)}, level {level}: n = {len(x)}; intervals: {state}",
            [
                Panel(subject.x_axis, subject.y_axis(0.2), curves),
                Panel(subject.x_axis, Axis("times halved", (deepest + 0.5, -0.5)), bars),
            ],
        )

    controls = subjects.control() | _delta_control(1) | {"level": count("level", 0, deepest, 3)}
    alt = "The adaptive interpolant partway through, and how often each interval has been halved."
    return Explorer(draw, controls, start, alt)


def static_miss(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """An estimate of M2 is no bound.

    Controls: function, delta, samples.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, ("humps", "Runge", "sine"))

    def draw(function: str, delta: float, samples: int) -> Scene:
        subject = subjects[function]
        found = run("static", subject, delta, samples=samples)
        z = subject.even(601)
        m2 = subject.bound(2)
        where, estimates = second_differences(subject, samples)
        curvature = [
            Line(z, abs(subject.derivative(2, z)), TRUTH, "|f″|"),
            Line(where, estimates, DATA.dots(size=7), "second differences"),
        ]
        errors = found.piece_errors(STATIC, "static")
        relative = [replace(errors, y=np.divide(errors.y, delta)), level(subject.x_axis, 1, "δ")]
        source = "true" if subject.exact_derivative else "finer"
        m2_title = f"M₂: estimate {short(estimates.max(), 5)}, {source} {short(m2, 6)}"
        error_title = f"true error {found.verdict(delta)}"
        top = 1.1 * m2 if m2 else 1  # a straight line has M2 = 0
        panels = [
            Panel(subject.x_axis, Axis("|f″|", (0, top)), curvature, m2_title),
            Panel(subject.x_axis, Axis("|error| / δ", (0, 2.5)), relative, error_title),
        ]
        title = f"{function}, δ = {short(delta)}, {samples} samples: n = {len(found.x)}"
        return Scene(title, panels)

    samples = rungs("samples", (11, 16, 21, 26, 31, 41, 51, 76, 101, 201, 401), SURVEY)
    alt = "Second differences against the true second derivative, beside the static method's error."
    return Explorer(
        draw, subjects.control() | _delta_control(0.05) | {"samples": samples}, start, alt
    )


def _worst_piece(found: Run) -> int:
    """The piece with the largest error. Of several that tie, every machine picks the first."""
    peaks = found.error.errors.max(axis=1)
    is_worst = peaks >= peaks.max() * (1 - TIE)
    return int(is_worst.argmax())


def _close_up(subject: Subject, ends: Array, values: Array, delta: float, title: str) -> Panel:
    """The error across one piece, with the band ±δ that only its midpoint was held to."""
    t = np.linspace(0, 1, 201)
    z = np.linspace(ends[0], ends[1], len(t))
    gap = subject(z) - np.interp(t, [0, 1], values)
    unit = max(delta, abs(gap).max())
    scaled_gap = gap / unit
    band = np.array([-delta, delta]) / unit
    marks = [
        Line(*segments(0, band, 1, band), BOUND, "±δ"),
        Line(t, scaled_gap, Style(ADAPTIVE.color)),
        Line([0.5], [scaled_gap[len(t) // 2]], CURSOR, "midpoint"),
    ]
    across = Axis("fraction of the way across", (-0.02, 1.02))
    up = Axis("f − L, scaled to fit", (-1.15, 1.15), ticks=((0, "0"),))
    return Panel(across, up, marks, title)


def adaptive_miss(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The piece on which the midpoint test was most wrong.

    Controls: function, delta.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    subjects = Subjects(f, interval, FUNCTIONS)

    def draw(function: str, delta: float) -> Scene:
        subject = subjects[function]
        hmin = _usual_hmin(subject)
        found = run("adaptive", subject, delta, hmin)
        i = _worst_piece(found)
        ends, values = found.x[i : i + 2], found.y[i : i + 2]
        marks = [*_pieces(found, ADAPTIVE, "adaptive"), Line(ends, values, DATA, "worst piece")]
        where = f"on [{short(ends[0], 4)}, {short(ends[1], 4)}]"
        if ends[1] - ends[0] <= hmin:
            where += ", stopped by hmin"
        panels = [
            Panel(subject.x_axis, subject.y_axis(0.2), marks),
            _close_up(subject, ends, values, delta, where),
        ]
        outcome = f"n = {len(found.x)}, true error {found.verdict(delta)}"
        return Scene(f"{function}, δ = {short(delta)}: {outcome}", panels)

    alt = "The adaptive interpolant, and a close-up of the error across its worst piece."
    return Explorer(draw, subjects.control() | _delta_control(0.05), start, alt)


class Costs(NamedTuple):
    """For each method, a number for each δ."""

    breakpoints: dict[str, list[float]]
    evaluations: dict[str, list[float]]
    error_over_delta: dict[str, list[float]]


def _costs(subject: Subject, deltas: list[float]) -> Costs:
    costs = Costs({}, {}, {})
    for method in ("static", "adaptive", "greedy"):
        runs = {delta: run(method, subject, delta, _usual_hmin(subject)) for delta in deltas}
        costs.breakpoints[method] = [len(runs[delta].x) for delta in deltas]
        costs.evaluations[method] = [runs[delta].evaluations for delta in deltas]
        costs.error_over_delta[method] = [runs[delta].error.largest / delta for delta in deltas]
    return costs


def cost(f: Function | None = None, interval: Interval | None = None, **start: Any) -> Explorer:
    """Breakpoints, evaluations and true error of three methods.

    Controls: delta, reveal.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    (subject,) = Subjects(f, interval, ["humps"]).values()
    try:
        size = subject.size
    except Exception:  # `draw` meets the same fault, and shows it
        size = 1
    fractions = (1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05)
    deltas = [float(f"{size * fraction:.1g}") for fraction in fractions]  # exactly round numbers
    across = Axis("δ", (deltas[0] / 1.5, deltas[-1] * 1.5), log=True)
    breakpoints_axis = Axis("breakpoints", (1, 3e3), log=True)
    evaluations_axis = Axis("evaluations of f", (1, 1e6), log=True)
    error_axis = Axis("true error / δ", (0, 2.5))

    @cache
    def sweep() -> Costs | ValueError:
        try:
            return _costs(subject, deltas)
        except ValueError as error:  # kept, so that the slider does not repeat the work
            return error

    def panel(up: Axis, by_method: dict[str, list[float]], delta: float, places: int) -> Panel:
        lines = []
        dots = []
        texts = []
        for method, numbers in by_method.items():
            number = numbers[deltas.index(delta)]
            lines.append(Line(deltas, numbers, METHOD[method], method))
            dots.append(Line([delta], [number], METHOD[method].dots(size=12)))
            texts.append(f"{number:.{places}f}")
        return Panel(across, up, lines + dots, " | ".join(texts))

    def draw(delta: float, reveal: bool) -> Scene:
        costs = sweep()
        if isinstance(costs, ValueError):
            raise ValueError(str(costs))
        panels = [panel(breakpoints_axis, costs.breakpoints, delta, places=0)]
        if reveal:
            panels.append(panel(evaluations_axis, costs.evaluations, delta, places=0))
            panels.append(panel(error_axis, costs.error_over_delta, delta, places=3))
        else:
            panels.append(Panel(across, evaluations_axis, [], "?"))
            panels.append(Panel(across, error_axis, [], "?"))
        title = f"{subject.name}, δ = {short(delta)}: static | adaptive | greedy"
        return Scene(title, panels, "ABC")

    alt = "Breakpoints, evaluations and true error of three methods, against the tolerance."
    controls = {"delta": rungs("δ", deltas, deltas[3]), "reveal": switch("cost and error", True)}
    return Explorer(draw, controls, start, alt)
