"""Running a method that chooses breakpoints, and counting its evaluations of f."""

import warnings
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from course_lib import linear, pwl_adapt, pwl_greedy, pwl_static
from course_lib._arrays import Array

from ...drawing.scene import Line, Style, short
from .errors import profile
from .subjects import Subject

# More would make a slider lag. The greedy method evaluates f on arrays, so it may have more.
MOST_EVALUATIONS = {"static": 20_000, "adaptive": 20_000, "greedy": 1_000_000}
SURVEY = 101  # the samples from which the static method estimates M2


class _TooMuchWork(BaseException):
    """Not an Exception, so that it passes through the library's handling of a failing f."""


@dataclass
class Run:
    """One method's breakpoints, what they cost and how good they are."""

    subject: Subject
    x: Array
    y: Array
    evaluations: int
    hit_hmin: bool

    def __post_init__(self) -> None:
        self.error = profile(self.subject, self.x, linear(self.x, self.y))

    def piece_errors(self, style: Style, label: str = "") -> Line:
        return self.error.piece_errors(Style(style.color, linewidth=2.5), label)

    def verdict(self, delta: float) -> str:
        """The true error for a title. A miss gets one more figure, as it may be a narrow one."""
        if self.error.largest > delta:
            return f"{short(self.error.largest, 4)} > δ"
        return self.error.text


class Curvature(NamedTuple):
    """Estimates of |f''| at the points z."""

    z: Array
    estimates: Array


def second_differences(subject: Subject, samples: int) -> Curvature:
    """Estimate |f''| at the interior ones of so many even points."""
    z = subject.even(samples)
    h = z[1] - z[0]
    return Curvature(z[1:-1], abs(np.diff(subject(z), 2)) / h**2)


def run(method: str, subject: Subject, delta: float, hmin: float = 0, samples: int = SURVEY) -> Run:
    """Run the "static", "adaptive" or "greedy" method. Raises ValueError if it is too much work.

    Only the adaptive method uses `hmin`, and only the static one `samples`.
    """
    alpha, beta = subject.alpha, subject.beta
    evaluations = 0

    def counted(x: Any) -> Any:
        nonlocal evaluations
        if evaluations + np.size(x) > MOST_EVALUATIONS[method]:
            raise _TooMuchWork
        values = subject(x) if isinstance(x, np.ndarray) else subject.f(x)
        evaluations += np.size(x)
        return values

    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        try:
            if method == "static":
                m2 = second_differences(subject, samples).estimates.max()
                evaluations = samples
                x, y = pwl_static(counted, m2, alpha, beta, delta)
            elif method == "adaptive":
                fl, fr = counted(subject.even(2))
                x, y = pwl_adapt(counted, alpha, fl, beta, fr, delta, hmin)
            else:
                x, y = pwl_greedy(counted, alpha, beta, delta)
        except _TooMuchWork:
            raise ValueError(
                f"At δ = {delta:g} the {method} method needs over {MOST_EVALUATIONS[method]:,} "
                "evaluations of f, too many to show live. Raise δ, or choose a shorter interval."
            ) from None
    hit_hmin = any("hmin" in str(warning.message) for warning in warned)
    return Run(subject, x, y, evaluations, hit_hmin)
