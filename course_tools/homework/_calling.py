"""Calls a student's function, and reads what came of it as plain data. Nothing is judged here.

In grading, this runs in the student's process, and `_judge` in the grader's.
"""

import os
import traceback
import warnings
from typing import Any

import numpy as np

from ._allowance import Allowance, processor_time
from ._problem import MOST_NUMBERS, Inputs, Problem, TooLarge, Trial
from ._replica import Replica
from ._watch import MOST_LINES, Delegated, Endless, NotFinite, attempt

# Outcomes
CORRECT = "correct"
NOT_DEFINED = "not defined"
NOT_ATTEMPTED = "not attempted yet"
NOT_RIGHT = "not right yet"
DELEGATED = "handed to a library"
ENDLESS = "does not finish"

LONGEST_RESULT = 200_000
_STANDARD_LIBRARY = os.path.dirname(traceback.__file__)
_LIBRARY_FOLDERS = {"numpy", "scipy", "course_lib", "course_tools", "site-packages"}
BLANK_STEPS = 3  # what the tracer counts in a blank answer: its line, its error and its exit

# Processor time for all of a problem's inputs in `check`. It is below the grader's 30 seconds, so
# that what is correct here is correct there.
PROBLEM_SECONDS = 20

# Limits for a function that has failed once, and is only called again to count what passes
SUSPECT_NUMBERS = 5 * MOST_NUMBERS
SUSPECT_SECONDS = 1.0  # or, if that is more,
SUSPECT_SLOWDOWN = 20  # so many times its slowest call so far
# Once it has been endless, it will probably be so again, for input after input.
LINES_AFTER_ENDLESS = 50_000
SECONDS_AFTER_ENDLESS = 0.02  # in place of SUSPECT_SECONDS


class Caller:
    """Calls one answer with one input after another.

    The grader watches time and memory from outside, so it needs no limit on a sound answer here.
    """

    def __init__(self, problem: Problem, function: Any, is_watched: bool = False) -> None:
        self.problem = problem
        self.function = function
        self.allowance = None if is_watched else Allowance(PROBLEM_SECONDS)
        self.replica: Any = None
        self.was_endless = False
        self.slowest = 0.0

    def __call__(self, inputs: Inputs, is_suspect: bool) -> Trial:
        """A suspect's wrong formula could make the next result enormous, so it is run with care."""
        if not callable(self.function):
            trial = Trial(inputs)
            trial.outcome = NOT_DEFINED
            trial.fault = f"Run the cell that defines {self.problem.name}; keep its name."
            return trial

        function = self.function
        if is_suspect:
            self.replica = self.replica or Replica(self.function, SUSPECT_NUMBERS).fresh()
            function = self.replica
        most_lines = LINES_AFTER_ENDLESS if self.was_endless else MOST_LINES
        most_bytes = self.problem.most_bytes(inputs)
        allowance = self._allowance_for_a_call(is_suspect)
        start = processor_time()
        limits = (self.problem.banned, most_lines, most_bytes, allowance)
        trial = attempt(function, inputs, *limits)
        if most_bytes and isinstance(trial.error, TooLarge):
            # The measurement includes a kernel's other threads, so it must be seen twice.
            trial = attempt(function, inputs, *limits)
        if isinstance(trial.error, Endless):
            self.was_endless = True
        elif trial.error is None:
            self.slowest = max(self.slowest, processor_time() - start)
        return read_result(trial)

    def _allowance_for_a_call(self, is_suspect: bool) -> Allowance | None:
        if is_suspect:
            least = SECONDS_AFTER_ENDLESS if self.was_endless else SUSPECT_SECONDS
            return Allowance(max(least, SUSPECT_SLOWDOWN * self.slowest), self.allowance)
        return self.allowance


def read_result(trial: Trial) -> Trial:
    """The trial with `got` filled in; or, if there are no numbers, with `outcome` and `fault`."""
    if trial.error is not None:
        trial.outcome, trial.fault = _about_error(trial, trial.error)
    elif fault := _read_numbers(trial):
        trial.outcome, trial.fault = NOT_RIGHT, fault
    return trial


def _about_error(trial: Trial, error: BaseException) -> tuple[str, str]:
    if isinstance(error, NotImplementedError) and trial.lines <= BLANK_STEPS:
        return NOT_ATTEMPTED, "It is blank."
    if isinstance(error, Delegated):
        return DELEGATED, f"It uses {error}."
    if isinstance(error, Endless):
        return ENDLESS, f"Your function was stopped {error}."
    if isinstance(error, TooLarge):
        return NOT_RIGHT, f"Your function was stopped, because {error}."

    line = failing_line(error)
    place = f"\n    in the line: {line}" if line else ""
    if isinstance(error, NotFinite):
        return NOT_RIGHT, f"It gave NaN or infinity to a solver{place}"
    kind = type(error).__name__
    return f"raises {kind}", f"It raised {kind}: {error!s:.200}{place}"


def _read_numbers(trial: Trial) -> str:
    """Fills in `got`, or says why that cannot be done."""
    if trial.returned is None:
        return "It returned None."
    try:
        got = _as_array(trial.returned)
    except (TypeError, ValueError, OverflowError, RuntimeWarning):
        return f"It returned {trial.returned!r:.100}, which is not in the form that was asked for."
    if got.size > LONGEST_RESULT:
        return f"It returned {got.size:,} numbers, far more than the answer has."
    trial.got = got
    trial.is_system = _is_system(trial.returned)
    return ""


def failing_line(error: BaseException) -> str:
    """The last line of the student's own code in the traceback."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame.line for frame in frames if frame.line and is_own(frame.filename)]
    return own[-1] if own else ""


def is_own(file: str) -> bool:
    """Whether code from this file is the student's, and not a library's."""
    folders = set(file.replace("\\", "/").split("/"))
    is_standard = file.startswith((_STANDARD_LIBRARY, "<frozen"))
    return not is_standard and not folders & _LIBRARY_FOLDERS


def _is_system(returned: Any) -> bool:
    return isinstance(returned, tuple | list) and len(returned) == 2 and np.ndim(returned[0]) == 2


def _is_shallow(value: Any, depth: int = 4) -> bool:
    """Whether its lists end. NumPy would follow a list that holds itself until memory ran out."""
    if not isinstance(value, list | tuple):
        return True
    return depth > 0 and all(_is_shallow(item, depth - 1) for item in value)


def _as_array(returned: Any) -> Any:
    if not _is_shallow(returned):
        raise ValueError("too deep")
    with warnings.catch_warnings(action="error"):  # such as dropping an imaginary part
        # A matrix together with its right-hand side becomes the augmented matrix.
        if _is_system(returned):
            returned = np.column_stack(returned)
        return np.array(returned, dtype=float)
