"""What can be read off a function's results, and the names that it uses."""

import dis
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType
from typing import Any

import numpy as np

from .._problem import Hint, Problem, Trial, close, shown
from .bench import FEW_LINES, Bench

MEANING = "what the result means"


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
    if not _fails_more_than_once(trials) or not all(trial.is_finite for trial in trials):
        return None
    for mistake in problem.mistakes:
        if all(_holds(mistake.explains, trial) for trial in trials):
            return Hint(mistake.name, mistake.hint)
    return None


def _fails_more_than_once(trials: list[Trial]) -> bool:
    """One failure would fit almost any pattern."""
    return len([trial for trial in trials if trial.fault]) > 1


def meaning(problem: Problem, failed: Trial) -> Hint | None:
    if not failed.is_finite:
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
    "with one more entry at each end": lambda got, want: close(got[1:-1], want),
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
    if not want.any():
        return None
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
        if all(_holds(_same_without, part, *pair) for pair in pairs) and _leaves_some(part, pairs):
            return Hint(f"only {name}", f"For every input, everything is right except {name}.")
    return None


def _leaves_some(part: tuple[Any, int], pairs: list[tuple[Any, Any]]) -> bool:
    return any(np.delete(want, *part).size for _, want in pairs)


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


def sizes(trials: list[Trial]) -> Hint | None:
    """If the length of the first input alone decides whether the answer is right."""
    if not trials:
        return None
    name = next(iter(trials[0].inputs))
    if not all(isinstance(trial.inputs[name], np.ndarray) for trial in trials):
        return None
    right = {len(trial.inputs[name]) for trial in trials if not trial.fault}
    wrong = {len(trial.inputs[name]) for trial in trials if trial.fault}
    if right & wrong or not right or not wrong:
        return None
    if right == {min(right | wrong)}:
        text = (
            f"Your answer is right whenever {name} has only {min(right)} entries, and wrong "
            "whenever it has more."
        )
    elif len(right) == 1:
        text = (
            f"Your answer is right when {name} has {min(right)} entries, and for no other length."
        )
    elif wrong == {min(right | wrong)}:
        text = f"Your answer is right except when {name} has only {min(wrong)} entries."
    else:
        return None
    return Hint("depends on the length", text)
