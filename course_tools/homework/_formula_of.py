"""A lecturer's function of x as a Formula, which is text and can therefore travel to a student.

The function is called once with a stand-in for x, which writes down what is done to it. So any
numbers that the function takes from outside itself, such as a drawn frequency, end up in the text.
"""

import ast
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

import course_lib

from ._problem import Formula

HUMPS = "1 / ((x - 0.3) ** 2 + 0.01) + 1 / ((x - 0.9) ** 2 + 0.04) - 6"
OPERATORS = {
    "add": "+",
    "subtract": "-",
    "multiply": "*",
    "divide": "/",
    "power": "**",
    "less": "<",
    "less_equal": "<=",
    "greater": ">",
    "greater_equal": ">=",
}


def formula_of(function: Callable[[Any], Any]) -> Formula:
    if function is course_lib.humps:  # it insists on numbers
        return Formula(HUMPS)
    try:
        result = function(_Expression("x"))
        text = result.text if isinstance(result, _Expression) else f"{_text(result)} + 0 * x"
    except (TypeError, ValueError, AttributeError):
        raise ValueError(
            "a function among the inputs cannot be written down as a formula. It must take one "
            "argument, and use arithmetic and NumPy's functions only: np.sin in place of math.sin, "
            "and np.where in place of if."
        ) from None
    return Formula(ast.unparse(ast.parse(text)))  # which drops the needless parentheses


def _text(value: Any) -> str:
    if isinstance(value, _Expression):
        return f"({value.text})"
    numbers = np.asarray(value)
    if numbers.dtype.kind not in "biuf" or not np.isfinite(numbers).all():
        raise TypeError("a formula holds finite numbers only")
    return f"np.array({numbers.tolist()})" if numbers.ndim else f"({numbers.item()!r})"


class _Expression(np.lib.mixins.NDArrayOperatorsMixin):
    """The mixin turns each of Python's operators into a call of __array_ufunc__."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        options.pop("out", None)  # as in y += 1, which gives y a new value all the same
        if method != "__call__":
            return NotImplemented
        if operator := OPERATORS.get(ufunc.__name__):
            return _Expression(f" {operator} ".join(map(_text, operands)))
        if ufunc is np.negative:
            return _Expression(f"-{_text(*operands)}")
        return self.__array_function__(ufunc, (), operands, options)

    def __array_function__(self, function: Any, _: Any, arguments: Any, options: Any) -> Any:
        name = function.__name__
        if options or getattr(np, name, None) is not function:
            return NotImplemented
        return _Expression(f"np.{name}({', '.join(map(_text, arguments))})")

    def __bool__(self) -> NoReturn:
        raise TypeError("a formula has no branches")

    def __array__(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("x has no values here")
