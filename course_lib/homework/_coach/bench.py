"""A copy of a student's functions and names, on which experiments can do no harm."""

import builtins
import contextlib
import copy
import math
import time
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from .._judge import LONGEST_RESULT, examined
from .._problem import Inputs, Problem, TooLarge, Trial
from .._watch import Endless, attempt, uses_scipy

MOST_LINES = 300_000
FEW_LINES = 20_000  # enough for the smallest input that fails


class OutOfTime(Exception):
    pass


def _small(make: Callable[..., Any], size: Callable[..., Any]) -> Callable[..., Any]:
    """`make`, but it refuses where `size`, given the same arguments, finds the result too long.

    An edit can ask for any amount of memory, in one step that nothing could interrupt.
    """

    def guarded(*given: Any, **named: Any) -> Any:
        with contextlib.suppress(TypeError, ValueError, ZeroDivisionError):  # `make` will complain
            if (count := size(*given, **named)) > 3 * LONGEST_RESULT:
                raise TooLarge(f"it asked for {count:,.0f} numbers")
        return make(*given, **named)

    return guarded


def _span(start: Any, stop: Any = None, step: Any = 1, *_: Any, **__: Any) -> Any:
    return start if stop is None else (stop - start) / step


def _product(shape: Any, *_: Any, **__: Any) -> Any:
    return math.prod(shape) if isinstance(shape, tuple | list) else shape


_SIZES: dict[str, Callable[..., Any]] = {
    "arange": _span,
    "linspace": lambda start, stop, num=50, *_, **__: num,
    "eye": lambda n, *_, **__: n * n,
    **dict.fromkeys(["zeros", "ones", "empty", "full"], _product),
}
_GUARDED = {name: _small(getattr(np, name), size) for name, size in _SIZES.items()}


@np.errstate(all="raise")
def _quiet_polyfit(x: Any, y: Any, *given: Any, **named: Any) -> Any:
    """LAPACK complains of NaN in a way that no redirection from Python can catch."""
    return np.polyfit(np.asarray_chkfinite(x), np.asarray_chkfinite(y), *given, **named)


_GUARDED["polyfit"] = _quiet_polyfit


class _SmallNumPy:
    def __getattr__(self, name: str) -> Any:
        return _GUARDED.get(name) or getattr(np, name)


def _import(name: str, *given: Any, **named: Any) -> Any:
    return _SmallNumPy() if name == "numpy" else __import__(name, *given, **named)


def _refuse(*_: Any, **__: Any) -> None:
    raise OSError("experiments use no files and no keyboard")


_BUILTINS = vars(builtins) | {
    "range": _small(range, _span),
    "__import__": _import,
    "open": _refuse,
    "input": _refuse,
    "display": lambda *_, **__: None,
}


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


class Bench:
    def __init__(self, problem: Problem, function: Any, deadline: float) -> None:
        self.problem, self.function, self.deadline = problem, function, deadline
        self.functions: list[FunctionType] = []  # the answer, then its helpers in the notebook
        self.names: dict[str, Any] = {}  # what they take from the notebook
        if isinstance(function, FunctionType):
            self.functions.append(function)
        for each in self.functions:  # the list grows as helpers are found
            self._collect_names(each)

    def _collect_names(self, user: FunctionType) -> None:
        """Note what a function takes from the notebook, and which of those are its helpers."""
        notebook = user.__globals__
        for name in _names_in(user.__code__):
            if name not in notebook or name in self.names:
                continue
            value = self.names[name] = notebook[name]
            is_helper = isinstance(value, FunctionType) and value.__globals__ is notebook
            if is_helper and value not in self.functions:
                self.functions.append(value)

    def needs_scipy(self) -> bool:
        names = (name for each in self.functions for name in _names_in(each.__code__))
        return uses_scipy(tuple(names), self.names)

    def fresh(self, edited: dict[FunctionType, CodeType] | None = None) -> Callable[..., Any]:
        """The answer in a namespace of its own, with any functions' code replaced."""
        namespace: dict[str, Any] = {"__builtins__": _BUILTINS, "__name__": "student"}
        copies = {}
        for each in self.functions:
            code = (edited or {}).get(each, each.__code__)
            defaults = each.__defaults__ and tuple(map(_own_copy, each.__defaults__))
            copies[each] = FunctionType(code, namespace, None, defaults, each.__closure__)
            copies[each].__kwdefaults__ = each.__kwdefaults__
        for name, value in self.names.items():
            if isinstance(value, FunctionType) and value in copies:
                namespace[name] = copies[value]
            else:
                namespace[name] = _own_copy(value)
        return copies[self.function] if copies else self.function

    def run(
        self,
        inputs: Inputs,
        function: Any = None,
        most_lines: int = MOST_LINES,
        seconds: float = 0.5,
    ) -> Trial:
        """Time is limited too, since a number or a list can double in size at every line."""
        deadline = min(self.deadline, time.monotonic() + seconds)
        most_bytes = self.problem.most_bytes(inputs)
        trial = attempt(function or self.fresh(), inputs, (), most_lines, most_bytes, deadline)
        if time.monotonic() > self.deadline:
            raise OutOfTime
        return examined(self.problem, trial)

    def survey(self, cases: list[Inputs]) -> list[Trial]:
        """A trial for every case, or none at all if some would be too long or too large."""
        trials = []
        for inputs in cases:
            trial = self.run(inputs)
            trials.append(trial)
            if isinstance(trial.error, Endless | TooLarge | RecursionError | MemoryError):
                return []
        return trials


def _own_copy(value: Any) -> Any:
    """What the copied functions get in place of a value from the notebook."""
    if value is np:
        return _SmallNumPy()
    if isinstance(value, list | dict | set | np.ndarray):
        return copy.copy(value)
    name = getattr(value, "__name__", None) if callable(value) else None
    return _GUARDED[name] if name in _GUARDED and value is getattr(np, name) else value
