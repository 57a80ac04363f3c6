"""Judges a student's function by its behaviour, and names the mistake if it is a known one."""

import re
import textwrap
import traceback
import warnings
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._problem import Inputs, Mistake, Problem, Trial, shown
from ._watch import Delegated, Endless, attempt

SELF_CHECK, GRADING = 0, 1  # separate streams of inputs, whatever the seed
CORRECT, NOT_ATTEMPTED, NOT_RIGHT = "correct", "not attempted yet", "not right yet"


@dataclass
class Verdict:
    outcome: str  # CORRECT, NOT_ATTEMPTED, or a few words on what went wrong
    details: str = ""
    mistake: Mistake | None = None
    trial: Trial | None = None

    @property
    def correct(self) -> bool:
        return self.outcome == CORRECT

    def __str__(self) -> str:
        hint = f"\nHint: {self.mistake.hint}" if self.mistake else ""
        return f"{self.outcome}.{self.details}{hint}"


def inputs_for(problem: Problem, stream: int, seed: int = 1) -> list[Inputs]:
    return problem.cases(np.random.default_rng([zlib.crc32(problem.name.encode()), stream, seed]))


def judge(problem: Problem, function: Any, stream: int, seed: int = 1) -> Verdict:
    if not callable(function):
        return Verdict("not defined", f" Run the cell that defines {problem.name}; keep its name.")
    cases, trials, failures = inputs_for(problem, stream, seed), [], []
    for inputs in cases:
        trials.append(trial := attempt(function, inputs, problem.banned))
        if isinstance(trial.error, NotImplementedError):
            return Verdict(NOT_ATTEMPTED)
        if isinstance(trial.error, Delegated):
            return Verdict("handed to a library", f" It uses {trial.error}.", _DELEGATED)
        if fault := _fault(problem, trial):
            failures.append((trial, fault))
            if isinstance(trial.error, Endless | RecursionError | MemoryError):
                break
    if not failures:
        return Verdict(CORRECT, f" All {len(cases)} test inputs pass.")

    failed, (smallest, fault) = [trial for trial, _ in failures], failures[0]
    known = [*_ANYWHERE, _integer_arithmetic(problem, function), *problem.mistakes]
    mistake = next(
        (m for m in known if all(_holds(m, t) for t in (trials if m.always else failed))), None
    )
    lines = [" The smallest input that fails is"]
    lines += [f"    {name} = {shown(value)}" for name, value in smallest.inputs.items()]
    if smallest.printed:
        lines += ["Your function printed", textwrap.indent(smallest.printed, "    ")]
    if smallest.got is not None and not smallest.changed:
        parts = smallest.returned if _is_system(smallest.returned) else [smallest.got]
        lines.append(
            f"Your function returned {' and '.join(shown(np.array(p, float)) for p in parts)}."
        )
    outcome = NOT_RIGHT
    if smallest.error is not None:
        endless = isinstance(smallest.error, Endless)
        outcome = "does not finish" if endless else f"raises {type(smallest.error).__name__}"
    return Verdict(outcome, "\n".join([*lines, fault]), mistake, smallest)


def _fault(problem: Problem, trial: Trial) -> str | None:
    if isinstance(trial.error, Endless):
        return "Your function was stopped after millions of steps."
    if trial.error is not None:
        frames = traceback.extract_tb(trial.error.__traceback__)[1:]
        own = [frame.line for frame in frames if frame.filename == frames[0].filename]
        place = f"\n    in the line: {own[-1]}" if own and own[-1] else ""
        return f"It raised {type(trial.error).__name__}: {trial.error!s:.200}{place}"
    if trial.returned is None:
        return "It returned None."
    try:
        trial.got = _as_array(trial.returned)
    except (TypeError, ValueError, OverflowError, RuntimeWarning):
        return f"It returned {trial.returned!r:.100}, which is not in the form that was asked for."
    if trial.changed:
        return f"After the call, {trial.changed[0]} had changed."
    if not np.isfinite(trial.got).all():
        return "The result should be finite."
    return problem.fault(trial)


def _is_system(returned: Any) -> bool:
    return isinstance(returned, tuple | list) and len(returned) == 2 and np.ndim(returned[0]) == 2


def _as_array(returned: Any) -> Any:
    with warnings.catch_warnings(action="error"):  # such as dropping an imaginary part
        # A matrix together with its right-hand side becomes the augmented matrix.
        if _is_system(returned):
            returned = np.column_stack(returned)
        return np.array(returned, dtype=float)


def _holds(mistake: Mistake, trial: Trial) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            return bool(mistake.explains(trial))
    except (TypeError, ValueError, IndexError, AttributeError):  # the result has another form
        return False


def _integer_arithmetic(problem: Problem, function: Callable[..., Any]) -> Mistake:
    def floats_cure_it(trial: Trial) -> bool:
        as_floats = {
            name: value.astype(float)
            for name, value in trial.inputs.items()
            if isinstance(value, np.ndarray) and value.dtype.kind == "i"
        }
        return bool(as_floats) and not _fault(
            problem, attempt(function, trial.inputs | as_floats, ())
        )

    return Mistake(
        "integer array",
        "It works for floats but not for integers. A copy of an integer array, or zeros_like of "
        "one, cuts off whatever you store in it. Convert to float first.",
        floats_cure_it,
    )


_DELEGATED = Mistake(
    "delegated",
    "This problem says to write it yourself, so this earns no marks. You may compare with the "
    "library in another cell, outside your function.",
    lambda trial: isinstance(trial.error, Delegated),
)
_ANYWHERE = [
    Mistake(
        "no return",
        "A function without a return statement gives None, and printing is not returning. Does "
        "every path through yours end in return?",
        lambda trial: trial.error is None and trial.returned is None,
    ),
    Mistake(
        "changed input",
        "The caller's arrays must stay as they were. `b = a` and slices share memory with a, so "
        "work on a copy.",
        lambda trial: trial.changed,
    ),
    Mistake(
        "endless",
        "Does every pass of your loop, or every recursive call, get closer to a case that stops?",
        lambda trial: isinstance(trial.error, Endless | RecursionError),
    ),
    Mistake(
        "caret",
        "In Python a power is written **. The sign ^ means something else.",
        lambda trial: (
            isinstance(trial.error, TypeError)
            and ("for ^" in str(trial.error) or "bitwise_xor" in str(trial.error))
        ),
    ),
    Mistake(
        "float for a count",
        "A count or an index must be an int. np.ceil, np.floor and / give floats; math.ceil, "
        "math.floor and int do not.",
        lambda trial: re.search(
            "interpreted as an integer|only integers|must be int", str(trial.error)
        ),
    ),
    Mistake(
        "round brackets",
        "Index an array with square brackets, x[i]. Round ones call a function.",
        lambda trial: "ndarray' object is not callable" in str(trial.error),
    ),
]
