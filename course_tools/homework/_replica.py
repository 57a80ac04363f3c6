"""A copy of a student's functions and names, which can be run without doing harm.

It changes no list in the notebook, opens no file, and refuses to make a huge array.
"""

import builtins
import contextlib
import copy
import math
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from ._borrowing import uses_scipy
from ._problem import TooLarge


def _span(start: Any, stop: Any = None, step: Any = 1, *_: Any, **__: Any) -> Any:
    return start if stop is None else (stop - start) / step


def _product(shape: Any, *_: Any, **__: Any) -> Any:
    return math.prod(map(float, shape)) if isinstance(shape, tuple | list) else shape


# How many numbers each of NumPy's makers would make, given the same arguments.
_SIZES: dict[str, Callable[..., Any]] = {
    "arange": _span,
    "linspace": lambda start, stop, num=50, *_, **__: num,
    "eye": lambda n, *_, **__: n * n,
    **dict.fromkeys(["zeros", "ones", "empty", "full"], _product),
}


def _limited(make: Callable[..., Any], size: Callable[..., Any], most: int) -> Callable[..., Any]:
    """Wrong code can ask for any amount of memory, in one step that nothing could interrupt."""

    def make_if_small(*given: Any, **named: Any) -> Any:
        with contextlib.suppress(TypeError, ValueError, ArithmeticError):  # `make` will complain
            count = size(*given, **named)
            if count > most:
                raise TooLarge(f"it asked for {count:,.0f} numbers")
        return make(*given, **named)

    return make_if_small


class _SmallNumPy:
    def __init__(self, most_numbers: int) -> None:
        for name, size in _SIZES.items():
            setattr(self, name, _limited(getattr(np, name), size, most_numbers))

    def __getattr__(self, name: str) -> Any:
        return getattr(np, name)


def _refuse(*_: Any, **__: Any) -> None:
    raise OSError("experiments use no files and no keyboard")


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


class Replica:
    def __init__(self, function: Any, most_numbers: int) -> None:
        self.function = function
        self.functions: list[FunctionType] = []  # the answer, then its helpers in the notebook
        self.names: dict[str, Any] = {}  # what they take from the notebook
        if isinstance(function, FunctionType):
            self.functions.append(function)
        for each in self.functions:  # the list grows as helpers are found
            self._collect_names(each)

        self._numpy = _SmallNumPy(most_numbers)
        self._builtins = vars(builtins) | {
            "range": _limited(range, _span, most_numbers),
            "__import__": self._import,
            "open": _refuse,
            "input": _refuse,
            "display": lambda *_, **__: None,
        }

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

    def fresh(
        self, edited: dict[FunctionType, CodeType] | None = None, more: dict[str, Any] | None = None
    ) -> Callable[..., Any]:
        """The answer in a namespace of its own, with any code replaced and any names added."""
        namespace = {"__builtins__": self._builtins, "__name__": "student"} | (more or {})
        copies = {}
        for each in self.functions:
            code = (edited or {}).get(each, each.__code__)
            defaults = each.__defaults__ and tuple(map(self._own_copy, each.__defaults__))
            copies[each] = FunctionType(code, namespace, None, defaults, each.__closure__)
            copies[each].__kwdefaults__ = each.__kwdefaults__
        for name, value in self.names.items():
            if isinstance(value, FunctionType) and value in copies:
                namespace[name] = copies[value]
            else:
                namespace[name] = self._own_copy(value)
        return copies[self.function] if copies else self.function

    def _import(self, name: str, *given: Any, **named: Any) -> Any:
        return self._numpy if name == "numpy" else __import__(name, *given, **named)

    def _own_copy(self, value: Any) -> Any:
        """What the copied functions get in place of a value from the notebook."""
        if value is np:
            return self._numpy
        if isinstance(value, list | dict | set | np.ndarray):
            return copy.copy(value)
        for name in _SIZES:
            if value is getattr(np, name):  # after `from numpy import zeros`
                return getattr(self._numpy, name)
        return value
