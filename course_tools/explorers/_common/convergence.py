"""How fast an error falls as the step is halved."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from course_lib._arrays import Array

from ...drawing.scene import Axis, short
from .errors import profile
from .subjects import Subject

DOUBLINGS = (5, 9, 17, 33, 65, 129, 257, 513)  # each n halves the step of the one before
ROUNDING = 3e-14  # an error below this, relative to the height of the graph, is only rounding


def largest_errors(subject: Subject, build: Callable[[Subject, Array], Any]) -> Array:
    """The largest error for each n in DOUBLINGS."""
    errors = []
    for n in DOUBLINGS:
        x = subject.even(n)
        errors.append(profile(subject, x, build(subject, x)).largest)
    return np.array(errors)


def steps(subject: Subject) -> tuple[Array, Axis]:
    """The step h for each n in DOUBLINGS, and a logarithmic axis that holds them all."""
    h = (subject.beta - subject.alpha) / (np.array(DOUBLINGS) - 1)
    return h, Axis("step h", (h[-1] / 2.1, h[0] * 1.5), log=True)


def observed_order(errors: Array) -> float:
    """The p for which the errors fall like h**p, given two or more whose steps halve in turn."""
    halvings = len(errors) - 1
    return math.log2(errors[0] / errors[-1]) / halvings


def error_and_order(subject: Subject, errors: Array, n: int) -> str:
    """For a title: the error at n, and the order observed since the n before it in DOUBLINGS."""
    i = DOUBLINGS.index(n)
    if errors[i] < ROUNDING * subject.size:
        return "only rounding error is left"
    order = observed_order(errors[i - 1 : i + 1])
    return f"error {short(errors[i])}, observed order {short(round(order, 1))}"
