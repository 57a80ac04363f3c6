"""What can be read off a function's results, its errors and its names."""

import dis
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType
from typing import Any

import numpy as np

from .._calling import failing_line
from .._problem import Hint, Problem, TooLarge, Trial, close, shown
from .._watch import Endless
from .bench import FEW_LINES, Bench

MEANING = "what the result means"
# What Python's own messages mean. None of them says what the student meant to write.
ERRORS = {
    r"for \^|bitwise_xor": "In Python a power is written **. The sign ^ means something else.",
    "interpreted as an integer|only integers|must be int|indices must be of int": (
        "A count or an index must be an int. np.ceil, np.floor and / give floats; math.ceil, "
        "math.floor, // and int do not."
    ),
    "(ndarray|list)' object is not callable": (
        "Index with square brackets, x[i]. Round ones call a function."
    ),
    "truth value of an array": (
        "if, and, or, min and max need single values, and here one of them gets a whole array."
    ),
    r"broadcast|size \d+ and the array|same shape": (
        "Arrays of different lengths meet here. Count them: n points make n - 1 intervals."
    ),
    "^IndexError.*out of": (
        "An index goes past the end here. Indices run from 0 to the length less 1, and n points "
        "make n - 1 intervals."
    ),
    "^ZeroDivisionError|convert float (infinity|NaN)": (
        "For this input, something is divided by 0. Is it a case of its own?"
    ),
    "^(NameError|UnboundLocalError)": "For this input, that name has no value yet when it is used.",
    "'NoneType'": (
        "A value here is None. That comes from a function that ends without return, or from a "
        "method such as sort or append, which changes its list in place."
    ),
    "operand.*'list'|multiply sequence|concatenate list": (
        "This does arithmetic on a list. Only NumPy arrays work entry by entry."
    ),
    "positional argument": "A function is called here with the wrong number of arguments.",
    "^RecursionError": "Your function calls itself without end. Which case should stop it?",
    "Singular matrix": "Your system has no single solution. Is a row empty, or repeated?",
}


def about_error(trial: Trial) -> Hint | None:
    if isinstance(trial.error, Endless):
        text = (
            "Does every pass of your loop, or every recursive call, get closer to a case that "
            "stops?"
        )
        return Hint("does not finish", text)
    if isinstance(trial.error, TooLarge | MemoryError):
        return Hint(
            "too large",
            (
                "For this input it builds something far larger than the answer needs, such as a "
                "whole grid or a whole matrix. Which line decides that size?"
            ),
        )
    if trial.error is not None:
        message = f"{type(trial.error).__name__}: {trial.error}"
        line = failing_line(trial.error)
        for pattern, text in ERRORS.items():
            if re.search(pattern, message):
                return Hint(type(trial.error).__name__, f"{text}\n    {line}" if line else text)
        return None
    if trial.returned is None:
        text = (
            "For this input the result is None. A function gives None if it ends without return, "
            "or if it returns the result of print, or of a method such as sort."
        )
        return Hint("returns None", text)
    if trial.changed:
        text = (
            f"Your function changes the caller's {trial.changed[0]}. `b = a` and slices share "
            "memory with a, so work on a copy."
        )
        return Hint("changed input", text)
    return None


def about_state(bench: Bench, failed: Trial, trials: list[Trial]) -> Hint | None:
    """Whether the result depends on anything but the arguments."""
    answer = bench.fresh()
    first, second = (bench.run(failed.inputs, answer, FEW_LINES).got for _ in range(2))
    if first is not None and second is not None and not np.array_equal(first, second, True):
        text = (
            "Called twice with the same input, your function gives different results. Does it keep "
            "a list between calls, outside the function or as a default argument?"
        )
        return Hint("differs on a second call", text)
    read = {name for function in bench.functions for name in _globals_read(function.__code__)}
    for name, value in bench.names.items():
        is_data = isinstance(value, np.ndarray | list | np.number | int | float)
        if name in read and is_data and not name.isupper() and _matters(bench, name, failed):
            text = (
                f"Your result depends on {name}, which comes from outside the function, and so "
                "does not follow the arguments. Is that what you mean?"
            )
            return Hint("uses a global", text)
    return None


def _globals_read(code: CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.Bytecode(code) if step.opname == "LOAD_GLOBAL")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _globals_read(constant)


def _matters(bench: Bench, name: str, failed: Trial) -> bool:
    """Whether the result changes when the notebook's variable of that name is doubled."""
    value = bench.names[name]
    before = bench.run(failed.inputs, most_lines=FEW_LINES)
    bench.names[name] = value * 2
    try:
        after = bench.run(failed.inputs, most_lines=FEW_LINES)
    finally:
        bench.names[name] = value
    return repr((before.returned, before.error)) != repr((after.returned, after.error))


def _quietly(question: Callable[..., Any], *about: Any) -> Any:
    """The answer, or None if the result has no form that the question fits."""
    with (
        suppress(TypeError, ValueError, IndexError, ZeroDivisionError),
        warnings.catch_warnings(action="ignore"),
    ):
        return question(*about)
    return None


def _holds(question: Callable[..., Any], *about: Any) -> bool:
    return bool(_quietly(lambda: bool(question(*about))))


def lookalike(problem: Problem, trials: list[Trial]) -> Hint | None:
    """A well-known wrong answer, if the function agrees with it on every input."""
    if not _fails_more_than_once(trials) or not all(map(_has_numbers, trials)):
        return None
    for mistake in problem.mistakes:
        if all(_holds(mistake.explains, trial) for trial in trials):
            return Hint(mistake.name, mistake.hint)
    return None


def _has_numbers(trial: Trial) -> bool:
    return trial.got is not None and bool(np.isfinite(trial.got).all())


def _fails_more_than_once(trials: list[Trial]) -> bool:
    """One failure would fit almost any pattern."""
    return len([trial for trial in trials if trial.fault]) > 1


def meaning(problem: Problem, failed: Trial) -> Hint | None:
    if not _has_numbers(failed):
        return None
    text = _quietly(problem.meaning, failed)
    return Hint(MEANING, text) if text else None


RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "transposed": lambda got, want: got.ndim == 2 and close(got.T, want),
    "back to front": lambda got, want: close(got[..., ::-1], want),
    "upside down: each number is 1 over the right one": lambda got, want: close(1 / got, want),
    "in another order": lambda got, want: close(np.sort(got), np.sort(want)),
    "without its last entry": lambda got, want: close(got, want[:-1]),
    "without its first entry": lambda got, want: close(got, want[1:]),
    "without its first and last entries": lambda got, want: close(got, want[1:-1]),
    "with one more entry at the end": lambda got, want: close(got[:-1], want),
    "with one more entry at the start": lambda got, want: close(got[1:], want),
    "in another shape": lambda got, want: close(got.ravel(), want.ravel()),
    "with the signs lost": lambda got, want: close(got, abs(want)),
    "rounded down to whole numbers": lambda got, want: close(got, np.floor(want)),
}


def relation(problem: Problem, trials: list[Trial]) -> Hint | None:
    """How the result is related to the right one, if that is the same for every input."""
    if not problem.expected or not _fails_more_than_once(trials):
        return None
    if any(trial.got is None or trial.changed for trial in trials):
        return None
    pairs = [(trial.got, np.asarray(problem.expected(trial), float)) for trial in trials]

    def always(holds: Callable[[Any, Any], Any]) -> bool:
        return all(_holds(holds, *pair) for pair in pairs)

    for name, holds in RELATIONS.items():
        if always(holds):
            return Hint(name, f"For every input, your result is the right one, but {name}.")
    if not always(lambda got, want: got.shape == want.shape):
        return None
    got, want = (np.concatenate([pair[k].ravel() for pair in pairs]) for k in (0, 1))
    i = abs(want).argmax()
    factor, offset = got[i] / want[i], got[i] - want[i]
    if not close(factor, 1) and factor and always(lambda got, want: close(got, factor * want)):
        text = f"For every input, your result is {shown(factor)} times the right one."
        return Hint("constant factor", text)
    if not close(offset, 0) and always(lambda got, want: close(got - offset, want)):
        way = "large" if offset > 0 else "small"
        text = f"For every input, your result is too {way} by {shown(abs(offset))}."
        return Hint("constant offset", text)
    for name, part in _parts(problem, pairs[0][1].ndim).items():
        if all(_holds(_same_without, part, *pair) for pair in pairs):
            return Hint(f"only {name}", f"For every input, everything is right except {name}.")
    return None


def _same_without(part: tuple[Any, int], got: Any, want: Any) -> bool:
    return close(np.delete(got, *part), np.delete(want, *part))


def _parts(problem: Problem, dimensions: int) -> dict[str, tuple[Any, int]]:
    """Parts of a result, each as the indices and the axis that np.delete takes."""
    named = {name: ([k], -1) for k, name in enumerate(problem.parts)}
    unit = {1: "entry", 2: "row"}.get(dimensions)
    if unit is None or (dimensions == 1 and named):
        return dict(named)
    return named | {
        f"the last {unit}": ([-1], 0),
        f"the first {unit}": ([0], 0),
        f"the first and the last {unit}": ([0, -1], 0),
    }
