"""Explorers for chapter 2."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from ..._checks.functions import Function
from ..._checks.numbers import Array
from ..._drawing.scene import (
    BOUND,
    CURSOR,
    DATA,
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
from .._common.runs import MOST_EVALUATIONS, SURVEY, Run, run, second_differences
from .._common.subjects import Interval, Subject, Subjects
from .._engine.controls import count, logarithmic, rungs, switch
from .._engine.explorer import Explorer

FUNCTIONS = ("humps", "sine", "Runge", "square root", "abs")
STATIC, ADAPTIVE = METHOD["static"], METHOD["adaptive"]


def _delta(value: float) -> dict[str, Any]:
    return {"delta": logarithmic("δ", -3, 1, value)}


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
    """The two methods side by side. Controls: function, delta, hmin."""
    subjects = Subjects(f, interval, FUNCTIONS)

    def draw(function: str, delta: float, hmin: float) -> Scene:
        subject, panels, verdicts = subjects[function], [], []
        for method in ("static", "adaptive"):
            found, style = run(method, subject, delta, hmin), METHOD[method]
            title = f"{method}: n = {len(found.x)}, {found.evaluations} evaluations"
            title += ", hmin hit" * found.hit_hmin
            axis = subject.x_axis
            panels.append(Panel(axis, subject.y_axis(0.2), _pieces(found, style, method), title))
            errors = [found.piece_errors(style), level(axis, delta, "δ")]
            panels.append(Panel(axis, _error_axis(subject), errors))
            verdicts.append(f"{method} {found.verdict(delta)}")
        title = (
            f"{function}, δ = {short(delta)}, hmin = {short(hmin)}. Error: {', '.join(verdicts)}"
        )
        return Scene(title, panels, "AC;BD")

    controls = subjects.control() | _delta(0.5) | {"hmin": logarithmic("hmin", -4, 0, 0.001)}
    alt = "Static and adaptive breakpoints for one function, above the largest error of each piece."
    return Explorer(draw, controls, start, alt)


def refinement(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The adaptive method, one round of halving at a time. Controls: function, delta, level."""
    subjects = Subjects(f, interval, FUNCTIONS)
    deepest = 10

    def draw(function: str, delta: float, level: int) -> Scene:
        subject = subjects[function]
        length = subject.beta - subject.alpha
        found = run("adaptive", subject, delta, hmin=1.01 * length / 2**level)
        x, y = found.x, found.y
        mid, chord = (x[:-1] + x[1:]) / 2, (y[:-1] + y[1:]) / 2
        depth, heights = np.log2(length / np.diff(x)).round(), subject(mid)
        fails = abs(heights - chord) > delta
        gaps = segments(mid[fails], chord[fails], mid[fails], heights[fails])
        halve, keep = (
            Style("#000000", linewidth=2.5),
            Style(ADAPTIVE.color, linewidth=2.5, marker="|"),
        )
        curves = [*_pieces(found, ADAPTIVE, "adaptive"), Line(*gaps, halve, "fails the test")]
        bars = [
            Line(*segments(x[:-1][which], depth[which], x[1:][which], depth[which]), style)
            for which, style in ((~fails, keep), (fails, replace(halve, marker="|")))
        ]
        state = f"{fails.sum()} to be halved" if fails.any() else "all pass"
        return Scene(
            f"{function}, δ = {short(delta)}, level {level}: n = {len(x)}; intervals: {state}",
            [
                Panel(subject.x_axis, subject.y_axis(0.2), curves),
                Panel(subject.x_axis, Axis("times halved", (deepest + 0.5, -0.5)), bars),
            ],
        )

    controls = subjects.control() | _delta(1) | {"level": count("level", 0, deepest, 3)}
    alt = "The adaptive interpolant partway through, and how often each interval has been halved."
    return Explorer(draw, controls, start, alt)


def static_miss(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """An estimate of M2 is no bound. Controls: function, delta, samples."""
    subjects = Subjects(f, interval, ("humps", "Runge", "sine"))

    def draw(function: str, delta: float, samples: int) -> Scene:
        subject = subjects[function]
        found, z, m2 = (
            run("static", subject, delta, samples=samples),
            subject.even(601),
            subject.bound(2),
        )
        where, estimates = second_differences(subject, samples)
        curvature = [
            Line(z, abs(subject.derivative(2, z)), TRUTH, "|f″|"),
            Line(where, estimates, DATA.dots(size=7), "second differences"),
        ]
        errors = found.piece_errors(STATIC, "static")
        relative = [replace(errors, y=np.divide(errors.y, delta)), level(subject.x_axis, 1, "δ")]
        truth = f"{'true' if subject.exact_derivative else 'finer'} {short(m2, 6)}"
        estimate = f"M₂: estimate {short(estimates.max(), 5)}, {truth}"
        return Scene(
            f"{function}, δ = {short(delta)}, {samples} samples: n = {len(found.x)}",
            [
                Panel(subject.x_axis, Axis("|f″|", (0, 1.1 * m2 or 1)), curvature, estimate),
                Panel(
                    subject.x_axis,
                    Axis("|error| / δ", (0, 2.5)),
                    relative,
                    f"true error {found.verdict(delta)}",
                ),
            ],
        )

    samples = rungs("samples", (11, 16, 21, 26, 31, 41, 51, 76, 101, 201, 401), SURVEY)
    alt = "Second differences against the true second derivative, beside the static method's error."
    return Explorer(draw, subjects.control() | _delta(0.05) | {"samples": samples}, start, alt)


def adaptive_miss(
    f: Function | None = None, interval: Interval | None = None, **start: Any
) -> Explorer:
    """The piece on which the midpoint test was most wrong. Controls: function, delta."""
    subjects = Subjects(f, interval, FUNCTIONS)

    def draw(function: str, delta: float) -> Scene:
        subject = subjects[function]
        hmin = (subject.beta - subject.alpha) / 1000
        found = run("adaptive", subject, delta, hmin)
        peaks = found.error.errors.max(axis=1)
        i = (peaks >= peaks.max() * (1 - 1e-9)).argmax()  # of equals, the first on every machine
        ends, values, t = found.x[i : i + 2], found.y[i : i + 2], np.linspace(0, 1, 201)
        gap = subject(np.linspace(ends[0], ends[1], 201)) - np.interp(t, [0, 1], values)
        unit = max(delta, abs(gap).max())
        gap, band = gap / unit, np.array([-delta, delta]) / unit
        marks = [*_pieces(found, ADAPTIVE, "adaptive"), Line(ends, values, DATA, "worst piece")]
        close_up = [
            Line(*segments(0, band, 1, band), BOUND, "±δ"),
            Line(t, gap, Style(ADAPTIVE.color)),
            Line([0.5], [gap[100]], CURSOR, "midpoint"),
        ]
        return Scene(
            f"{function}, δ = {short(delta)}: n = {len(found.x)}, true error "
            f"{found.verdict(delta)}",
            [
                Panel(subject.x_axis, subject.y_axis(0.2), marks),
                Panel(
                    Axis("fraction of the way across", (-0.02, 1.02)),
                    Axis("f − L, scaled to fit", (-1.15, 1.15), ticks=((0, "0"),)),
                    close_up,
                    f"on [{short(ends[0], 4)}, {short(ends[1], 4)}]"
                    + ", stopped by hmin" * bool(np.ptp(ends) <= hmin),
                ),
            ],
        )

    alt = "The adaptive interpolant, and a close-up of the error across its worst piece."
    return Explorer(draw, subjects.control() | _delta(0.05), start, alt)


def cost(f: Function | None = None, interval: Interval | None = None, **start: Any) -> Explorer:
    """Breakpoints, evaluations and true error of three methods. Controls: delta, reveal."""
    (subject,) = Subjects(f, interval, ["humps"]).values()
    try:
        size = subject.size
    except Exception:  # `draw` meets the same fault, and shows it
        size = 1
    deltas = [
        float(f"{size * k:.1g}") for k in (1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05)
    ]

    @cache
    def sweep() -> dict[str, Array] | ValueError:
        hmin = (subject.beta - subject.alpha) / 1000
        table = {}
        for method in MOST_EVALUATIONS:
            try:
                runs = list(map(partial(run, method, subject, hmin=hmin), deltas))
            except ValueError as error:  # kept, so that the slider does not repeat the work
                return error
            table[method] = np.array([(len(r.x), r.evaluations, r.error.largest) for r in runs])
            table[method][:, 2] /= deltas
        return table

    def draw(delta: float, reveal: bool) -> Scene:
        if isinstance(table := sweep(), ValueError):
            raise ValueError(str(table))
        i, axis = deltas.index(delta), Axis("δ", (deltas[0] / 1.5, deltas[-1] * 1.5), log=True)
        columns = [
            Axis("breakpoints", (1, 3e3), log=True),
            Axis("evaluations of f", (1, 1e6), log=True),
            Axis("true error / δ", (0, 2.5)),
        ]
        panels = []
        for k, column in enumerate(columns):
            if k and not reveal:
                panels.append(Panel(axis, column, [], "?"))
                continue
            marks = [Line(deltas, rows[:, k], METHOD[name], name) for name, rows in table.items()]
            marks += [
                Line([delta], [rows[i, k]], METHOD[m].dots(size=12)) for m, rows in table.items()
            ]
            numbers = [f"{rows[i, k]:.{3 * (k == 2)}f}" for rows in table.values()]
            panels.append(Panel(axis, column, marks, " | ".join(numbers)))
        return Scene(
            f"{subject.name}, δ = {short(delta)}: static | adaptive | greedy", panels, "ABC"
        )

    alt = "Breakpoints, evaluations and true error of three methods, against the tolerance."
    controls = {"delta": rungs("δ", deltas, deltas[3]), "reveal": switch("cost and error", True)}
    return Explorer(draw, controls, start, alt)
