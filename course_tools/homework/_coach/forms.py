"""Results that are missing, or that have the right numbers in the wrong form."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._calling import read_result
from .._judge import examined
from .._problem import Hint, Problem, Trial
from .words import described_with_items

# Each completes "The right result is ...".
CONVERSIONS: dict[str, Callable[[Any], Any]] = {
    "the first item of that": lambda returned: returned[0],
    "the second item of that": lambda returned: returned[1],
    "the first two items of that": lambda returned: returned[:2],
    "that with its two items exchanged": lambda returned: (returned[1], returned[0], *returned[2:]),
    "that transposed, with its rows and columns exchanged": lambda returned: np.transpose(returned),
    "that as one flat array": lambda returned: np.hstack([np.ravel(item) for item in returned]),
    "that in a list": lambda returned: [returned],
    "that as a sorted list": sorted,
    "its coefs": lambda returned: getattr(returned, "coefs", None),
}


def about_form(problem: Problem, failed: Trial, trials: list[Trial]) -> Hint | None:
    """If one conversion of the result mends every trial."""
    if failed.returned is None or failed.changed:
        return None
    for words, convert in CONVERSIONS.items():
        if len(trials) > 1 and all(_passes(problem, trial, convert) for trial in trials):
            text = (
                "Your numbers are right, but their form is not. You return "
                f"{described_with_items(failed.returned)}. The right result is {words}."
            )
            return Hint("wrong form", text)
    return None


def _passes(problem: Problem, trial: Trial, convert: Callable[[Any], Any]) -> bool:
    converted = Trial(trial.inputs)
    converted.evaluations = trial.evaluations
    converted.distinct_points = trial.distinct_points
    try:
        converted.returned = convert(trial.returned)
    except (TypeError, ValueError, LookupError):  # the result is not of that kind
        return False
    return not examined(problem, read_result(converted)).fault


def about_no_result(trial: Trial) -> Hint | None:
    """For a call that raised no error, and yet gave nothing to judge."""
    if trial.error is not None:
        return None
    if trial.returned is None:
        text = (
            "For this input the result is None. A function gives None if it ends without return, "
            "or if it returns the result of print, or of a method such as sort."
        )
        return Hint("returns None", text)
    if trial.changed:
        text = (
            f"Your function changes the caller's {trial.changed[0]}. `b = a`, slices and "
            "np.asarray share memory with a, and `a -= c` works in place. Work on a copy."
        )
        return Hint("changed input", text)
    if trial.got is None:
        text = (
            f"You return {described_with_items(trial.returned)}. That makes no array of numbers "
            "with equally long rows. Read again what the problem asks you to return."
        )
        return Hint("wrong form", text)
    return None
