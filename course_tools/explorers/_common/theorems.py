"""An error theorem, and the two explorers that put it to the test."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from course_lib import PiecewisePolynomial
from course_lib._arrays import Array

from ...drawing.scene import BOUND, CURSOR, Axis, Line, Panel, Scene, level, short
from .._engine.controls import count, rungs
from .._engine.explorer import Explorer
from .colours import METHOD
from .convergence import DOUBLINGS, error_and_order, largest_errors, steps
from .errors import profile
from .marks import data_dots
from .subjects import Subject, Subjects


@dataclass(frozen=True)
class Theorem:
    """A method on even points, and its bound: max |f^(order)| h**order / divisor."""

    method: str
    build: Callable[[Subject, Array], PiecewisePolynomial]
    order: int
    divisor: int
    formula: str
    decades: int  # how far the error falls over the range of the n slider

    def bound(self, subject: Subject, n: Any) -> Any:
        """The bound for n points, or for each of an array of n."""
        h = (subject.beta - subject.alpha) / (n - 1)
        return subject.bound(self.order) * h**self.order / self.divisor

    def label(self, subject: Subject) -> str:
        if subject.exact_derivative:
            return f"bound {self.formula}"
        return f"estimated bound {self.formula}"


def error_explorer(theorem: Theorem, subjects: Subjects, start: dict[str, Any]) -> Explorer:
    """The interpolant on n even points, beside its error and the theorem's bound."""
    style = METHOD[theorem.method]

    def draw(function: str, n: int) -> Scene:
        subject = subjects[function]
        x, bound = subject.even(n), theorem.bound(subject, n)
        found = profile(subject, x, theorem.build(subject, x))
        curves = [subject.graph, found.curve(style, theorem.method), data_dots(x, subject(x))]
        errors = [found.error_curve(style)]
        verdict = "no bound applies"
        if math.isfinite(bound):
            errors.append(level(subject.x_axis, bound, theorem.label(subject)))
            verdict = f"bound {short(bound)}"
        error_axis = subject.error_axis(theorem.decades, above=4 * 4**theorem.order)
        panels = [
            Panel(subject.x_axis, subject.y_axis(0.15), curves),
            Panel(subject.x_axis, error_axis, errors),
        ]
        return Scene(f"{function}, n = {n}: largest error {found.text}, {verdict}", panels)

    return Explorer(
        draw,
        subjects.control() | {"n": count("n", 2, 65, 9)},
        start,
        f"A function and its {theorem.method} interpolant, beside the error and its bound.",
    )


def convergence_explorer(theorem: Theorem, subjects: Subjects, start: dict[str, Any]) -> Explorer:
    """The largest error and the theorem's bound against the step, on log-log axes."""
    style = replace(METHOD[theorem.method], marker="o")

    @cache
    def measured(function: str) -> Array:
        return largest_errors(subjects[function], theorem.build)

    def draw(function: str, n: int) -> Scene:
        subject = subjects[function]
        errors = measured(function)
        i = DOUBLINGS.index(n)
        h, h_axis = steps(subject)
        bounds = theorem.bound(subject, np.array(DOUBLINGS))
        marks = [
            Line(h, errors, style, theorem.method),
            Line([h[i]], [errors[i]], CURSOR, "this n"),
        ]
        if np.isfinite(bounds).all():
            marks.append(Line(h, bounds, BOUND, theorem.label(subject)))
        floor = 1e-16 * subject.size  # a logarithmic axis cannot reach an error of exactly 0
        lowest = max(errors.min(), floor) / 10
        highest = (errors.max() + floor) * 100
        axis = Axis("largest error", (lowest, highest), log=True)
        title = f"{function}, n = {n}: {error_and_order(subject, errors, n)}"
        return Scene(title, [Panel(h_axis, axis, marks)], "A")

    return Explorer(
        draw,
        subjects.control() | {"n": rungs("n", DOUBLINGS[1:], 65)},
        start,
        f"The largest error of {theorem.method} interpolation against the step, on log-log axes.",
    )
