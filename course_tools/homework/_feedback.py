"""What a student sees in the notebook."""

import sys
import textwrap
from collections.abc import Callable
from typing import Any

import numpy as np

from ._coach import hints
from ._judge import GRADING, SELF_CHECK, Verdict, inputs_for, judge
from ._problem import Problem
from ._problems import problem_named
from ._replica import Replica


def check(problem: str, function: Callable[..., Any] | None = None) -> None:
    """Test the notebook's function named `problem`, or `function`, and say what is wrong with it.

    Returns
    -------
    None
        The verdict and any hints are printed.

    Examples
    --------
    >>> check("chord_slopes", lambda x, y: None)  # doctest: +ELLIPSIS
    chord_slopes: not right yet. It passes 0 of ... The smallest input that fails is
    ...
    Hint: For this input the result is None. ...
    """
    found = problem_named(problem)
    function = function or sys._getframe(1).f_globals.get(problem)
    verdict = judge(found, function, SELF_CHECK, count=True)
    _print(f"{problem}: {verdict}")  # at once, since the hints may take a moment
    if verdict.trial:
        for hint in hints(found, function, verdict.trial, inputs_for(found, SELF_CHECK)):
            _print(f"Hint: {hint.text}")
    if "scipy" not in found.banned and Replica(function, most_numbers=0).needs_scipy():
        _print(
            "Warning: your answer needs SciPy, which is no part of the course. If the grader's "
            "computer lacks it, the answer earns no marks. Ask your lecturer, or do without it."
        )
    _show_curves(found, verdict)


def _print(text: str) -> None:
    for line in text.splitlines():
        is_code = line.startswith("    ") and " = [" not in line
        print(line if is_code else textwrap.fill(line, 96, subsequent_indent="      "), flush=True)


def assert_correct(problem: str, function: Callable[..., Any] | None = None, seed: int = 1) -> None:
    """Raise AssertionError unless `course-lib grade` would give full marks. For nbgrader."""
    function = function or sys._getframe(1).f_globals.get(problem)
    found = problem_named(problem)
    if found.is_tabulated:
        raise ValueError(f"{problem} was made by define_problem, so use `course-lib grade` for it.")
    verdict = judge(found, function, GRADING, seed)
    if not verdict.correct:
        raise AssertionError(f"{problem}: {verdict}")


def _show_curves(problem: Problem, verdict: Verdict) -> None:
    from IPython.core.getipython import get_ipython
    from IPython.display import Image, display

    if get_ipython() and (png := curves_picture(problem, verdict)):
        display(Image(png, alt="Your curve against the expected one, and their difference."))


def curves_picture(problem: Problem, verdict: Verdict) -> bytes | None:
    trial = verdict.trial
    if problem.curves is None or trial is None or trial.got is None or trial.changed:
        return None
    try:
        z, yours, expected = problem.curves(trial)
        difference = yours.reshape(z.shape) - expected
    except (ValueError, TypeError, IndexError):  # the result makes no curve; the words say why
        return None
    if not (np.abs(difference) > 1e-9).any():
        return None

    from ..drawing.export import as_file
    from ..drawing.layout import lay_out
    from ..drawing.scene import INK, TRUTH, Line, Panel, Scene, around

    axis = around("x", z, 0.02)
    both = [Line(z, expected, TRUTH, "expected"), Line(z, expected + difference, INK, "yours")]
    panels = [
        Panel(axis, around("y", [expected, expected + difference]), both),
        Panel(
            axis, around("yours − expected", np.append(difference, 0)), [Line(z, difference, INK)]
        ),
    ]
    return as_file(lay_out(Scene(f"{problem.name}, on the input above", panels)), "png")
